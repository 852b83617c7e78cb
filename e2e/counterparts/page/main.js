// Does what the script asks over a WebSocket, so that no browser needs a driver.
import '@fontsource/noto-emoji/400.css';
import '@fontsource/noto-sans-arabic/arabic-400.css';
import '@fontsource/noto-sans-devanagari/devanagari-400.css';
import '@fontsource/noto-sans-hebrew/hebrew-400.css';
import '@fontsource/noto-sans-sc/chinese-simplified-400.css';
import '@fontsource/noto-sans-thai/thai-400.css';
import { encode, Printer } from 'thermal-receipt';
import { bridge } from 'thermal-receipt/bridge';
import 'thermal-receipt/elements';
import { fromHtml } from 'thermal-receipt/html';
import { network } from 'thermal-receipt/network';
import { Spool } from 'thermal-receipt/spool';

const main = document.querySelector('main');
const errors = [];
addEventListener('error', ({ message }) => errors.push(message));
addEventListener('unhandledrejection', ({ reason }) => errors.push(String(reason)));

const ticket = (text) => ({ version: 1, content: [{ type: 'text', text }] });
const summary = ({ bytes, warnings }) => ({ bytes: [...bytes], warnings: warnings.map(({ code }) => code).sort() });
const outcomeOf = (printing) =>
  printing.then(
    ({ outcome }) => outcome,
    ({ delivery }) => delivery,
  );

async function mount(html) {
  main.innerHTML = html;
  const sheets = [...main.querySelectorAll('link')].map((link) => new Promise((resolve) => (link.onload = resolve)));
  await Promise.all([...sheets, ...[...main.querySelectorAll('img')].map((image) => image.decode())]);
}

async function until(condition) {
  while (!condition()) await new Promise((resolve) => setTimeout(resolve, 50));
}

async function withPrinter(transport, profile, work) {
  const printer = await Printer.connect(transport, { profile });
  return work(printer).finally(() => printer.close());
}

const tasks = {
  async markup(html, profile) {
    await mount(html.includes('<thermal-receipt') ? html : `<thermal-receipt>${html}</thermal-receipt>`);
    const receipt = main.querySelector('thermal-receipt');
    receipt.profile = profile;
    const job = await receipt.encode({ profile });
    const hasInk = ({ width, height }, context) => height && context.getImageData(0, 0, width, height).data.includes(0);
    const canvases = (root) =>
      [...root.querySelectorAll('*')].flatMap((node) =>
        node.localName === 'canvas' ? node : node.shadowRoot ? canvases(node.shadowRoot) : [],
      );
    await until(() => canvases(receipt.shadowRoot).some((canvas) => hasInk(canvas, canvas.getContext('2d'))));
    return summary(job);
  },

  async html(html, profile, look, via) {
    await mount({ string: '', element: html, tag: `<thermal-receipt look="${look}">${html}</thermal-receipt>` }[via]);
    if (via === 'tag') return summary(await main.firstElementChild.encode({ profile }));
    const source = via === 'string' ? html : (main.querySelector('#receipt') ?? main);
    return summary(await encode(await fromHtml(source, { look }), { profile }));
  },

  async printWithElements(device, profile) {
    await mount(`<thermal-printer id="till" device="${device}" profile="${profile}"></thermal-printer>
      <thermal-receipt printer="till"><h1>Soup</h1></thermal-receipt>`);
    const [element, receipt] = main.children;
    const { outcome } = await element.print(receipt);
    await element.updateComplete;
    const status = element.shadowRoot.querySelector('[part=status]').textContent;
    await element.disconnect();
    return { outcome, status };
  },

  print: (maker, address, profile) =>
    withPrinter(network[maker](address), profile, (printer) => outcomeOf(printer.print(ticket('Soup')))),

  async printThroughSpool(address, profile) {
    const spool = await Spool.open({
      name: 'trial',
      connect: () => Printer.connect(network.epson(address), { profile }),
    });
    const { outcome } = await spool.settled((await spool.submit(ticket('Soup'))).id);
    await spool.close();
    return outcome;
  },

  listBridge: async (port) => (await bridge.granted({ port })).map(({ info }) => info.name),
};

const socket = new WebSocket(`ws://127.0.0.1:${new URLSearchParams(location.search).get('port')}`);
socket.onmessage = async ({ data }) => {
  const [id, name, ...args] = JSON.parse(data);
  const answer = await tasks[name](...args).then(
    (result) => ({ result }),
    (error) => ({ failure: `${error.message}\n${error.stack}` }),
  );
  socket.send(JSON.stringify({ id, ...answer, errors: errors.splice(0) }));
};
