import { preload, Printer } from 'thermal-receipt';
import { network } from 'thermal-receipt/network';
import { FakeEposPrint, FakeWebPrnt, SimulatedClock, VirtualPrinter } from 'thermal-receipt/testing';

export const MAKERS = ['epson', 'star'];
export const SERVICES = { epson: FakeEposPrint, star: FakeWebPrnt };
export const MODELS = { epson: 'epson-tm-m30ii', star: 'star-mc-print3' };

/**
 * A virtual printer behind a maker's service, in simulated time. No socket is opened. `script` holds functions that
 * answer the next jobs in the service's place.
 */
export async function serve(maker, { service: settings = {}, options = {}, profile = MODELS[maker] } = {}) {
  await preload();
  const clock = new SimulatedClock();
  const device = await VirtualPrinter.create({ profile, clock });
  const service = new SERVICES[maker](device, settings);
  const [requests, jobs, script] = [[], [], []];
  const fetch = async (url, init) => {
    requests.push({ url, ...init });
    if (!/<command|<text|<image|<pulse|rawdata/.test(init.body)) return service.fetch(url, init);
    jobs.push(init.body);
    return (script.shift() ?? service.fetch)(url, init);
  };
  const transport = network[maker]('https://127.0.0.1', { fetch, ...options });
  const printer = await clock.run(Printer.connect(transport, { profile, clock }));
  return { clock, device, service, printer, requests, jobs, script, run: (work) => clock.run(work) };
}

export const answering =
  (text, status = 200) =>
  async () => ({ status, text: async () => text });

export const eposAnswer = (attributes) => answering(`<response ${attributes}/>`);
