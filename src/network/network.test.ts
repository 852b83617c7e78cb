import fc from 'fast-check';
import { encode, Printer } from 'thermal-receipt';
import { network } from 'thermal-receipt/network';
import { VirtualPrinter } from 'thermal-receipt/testing';
import { render } from 'thermal-receipt/virtual';
import { describe, expect, test } from 'vitest';
import { dotsOf, fromHex, latin1, picture, SEEDED, text } from '../testing/paper.fixture.js';
import { linesOf, resultOf, ticket } from '../testing/rig.fixture.js';
import { answering, eposAnswer, MAKERS, MODELS, serve, SERVICES } from './network.fixture.js';

const receiptOf = (...content) => ({ version: 1, content });
const stripes = (height) => ({ type: 'image', pixels: picture(576, height, (x, y) => ((x + y) % 7 ? 255 : 0)) });
const dots = (paper) => dotsOf(paper.image).join('\n');
const events = (paper) => paper.events.filter(({ type }) => type !== 'setting');

describe.each(MAKERS)('%s', (maker) => {
  test('jobs print in turn, one request at a time', async () => {
    const { printer, device, service, run } = await serve(maker);
    const results = ['Soup', 'Fish', 'Cake'].map((name) => resultOf(printer.print(ticket(name))));
    expect(await run(Promise.all(results))).toEqual(['confirmed', 'confirmed', 'confirmed']);
    expect([device.paper.text.split(/\n+/), service.overlaps]).toEqual([['Soup', 'Fish', 'Cake'], 0]);
  });

  test('the status of an idle printer follows its sensors', async () => {
    const { printer, device, clock } = await serve(maker);
    expect(printer.status).toEqual({ online: true, coverOpen: false, paper: 'ok', drawerOpen: false, error: null });
    device.set({ paper: 'low', drawerOpen: true, error: 'cutter' });
    await clock.advance(3500);
    expect(printer.status).toMatchObject({ online: false, paper: 'low', drawerOpen: true, error: 'cutter' });
  });

  test.each([{ coverOpen: true }, { paper: 'out' }])('a job waits for %o, unsent', async (fault) => {
    const { printer, device, clock, jobs, run } = await serve(maker);
    device.set(fault);
    const result = resultOf(printer.print(ticket('Soup')));
    // Encoding takes real time, while simulated time races ahead.
    while (printer.status.online) await clock.advance(1000);
    await clock.advance(120_000);
    expect([jobs.length, printer.status]).toMatchObject([0, fault]);
    device.set({ coverOpen: false, paper: 'ok' });
    expect([await run(result), device.paper.text]).toEqual(['confirmed', 'Soup']);
  });

  test('a waiting job ends with its signal, with close(), and with an error that needs repair', async () => {
    const { printer, device, clock, jobs, run } = await serve(maker);
    device.set({ error: 'unrecoverable' });
    expect(await run(resultOf(printer.print(ticket('Soup'))))).toBe('printer-error/none');
    device.set({ error: null, coverOpen: true });
    const stop = new AbortController();
    const results = [{ signal: stop.signal }, {}].map((options) => resultOf(printer.print(ticket('Soup'), options)));
    await clock.advance(5000);
    stop.abort();
    await clock.advance(5000);
    await run(printer.close());
    expect([await run(Promise.all(results)), jobs]).toEqual([['aborted/none', 'disconnected/none'], []]);
  });

  test('a waiting job goes on with the printer that takes over', async () => {
    const { printer, device, clock, run } = await serve(maker);
    const spare = await VirtualPrinter.create({ profile: MODELS[maker], clock });
    device.set({ paper: 'out' });
    const result = resultOf(printer.print(ticket('Soup')));
    await clock.advance(5000);
    await run(printer.reconnect(network[maker]('127.0.0.2', { fetch: new SERVICES[maker](spare).fetch })));
    expect([await run(result), spare.paper.text]).toEqual(['confirmed', 'Soup']);
  });

  test('a busy printer is asked again, but not for ever', async () => {
    const { printer, device, service, run } = await serve(maker);
    let starts = 0;
    service.busyAnswers = 3;
    expect(await run(resultOf(printer.print(ticket('Soup'), { onStart: () => void starts++ })))).toBe('confirmed');
    service.busyAnswers = Infinity;
    expect(await run(resultOf(printer.print(ticket('Fish'))))).toBe('timeout/none');
    expect([device.paper.text, starts]).toEqual(['Soup', 1]);
  });

  test('a job whose answer is lost or never comes is partial, and is not sent again', async () => {
    const { printer, service, jobs, script, run } = await serve(maker);
    service.lostAnswers = 1;
    expect(await run(resultOf(printer.print(ticket('Soup'))))).toBe('disconnected/partial');
    script.push(() => new Promise(() => {}));
    expect(await run(resultOf(printer.print(ticket('Fish'))))).toBe('timeout/partial');
    expect([await run(resultOf(printer.print(ticket('Cake')))), jobs.length]).toEqual(['confirmed', 3]);
  });

  test('paper that ends in mid-job makes it partial, and nothing is sent again', async () => {
    const { printer, device, clock, jobs, run } = await serve(maker);
    const stop = device.observe({ change: () => device.busyTime > 200 && (stop(), device.set({ paper: 'out' })) });
    const failure = await run(printer.print(ticket('Soup', 60)).catch((error) => error));
    expect(failure).toMatchObject({ code: 'printer-error', delivery: 'partial' });
    expect(failure.message).toContain('Load a new roll');
    device.set({ paper: 'ok' });
    await clock.advance(60_000);
    expect(jobs).toHaveLength(1);
  });

  test('a job outlasts a short absence, and fails unsent after a long one', async () => {
    const { printer, device, service, clock, run } = await serve(maker);
    service.reachable = false;
    const result = resultOf(printer.print(ticket('Soup')));
    await clock.advance(8000);
    expect(printer.state).toBe('reconnecting');
    service.reachable = true;
    expect(await run(result)).toBe('confirmed');
    device.powerOff();
    expect(await run(resultOf(printer.print(ticket('Fish'))))).toBe('disconnected/none');
    expect(device.paper.text).toBe('Soup');
  });

  test.each([
    [404, 'disconnected/none'],
    [500, 'printer-error/partial'],
    [200, 'printer-error/partial'],
  ])('a web page with the status %i in place of an answer gives %s', async (status, expected) => {
    const { printer, script, run } = await serve(maker);
    script.push(answering('<html><body>Hello</body></html>', status));
    expect(await run(resultOf(printer.print(ticket('Soup'))))).toBe(expected);
  });

  test('a job in parts prints the same dots, though the printer is reset between them', async () => {
    const style = fc.record(
      { bold: fc.boolean(), invert: fc.boolean(), underline: fc.boolean(), font: fc.constantFrom('a', 'b') },
      { requiredKeys: [] },
    );
    const block = fc.oneof(
      fc
        .tuple(fc.constantFrom('Crème brûlée ', 'Борщ ', 'Soup '), style)
        .map(([words, look]) => text(words.repeat(150), look)),
      fc.constantFrom(stripes(40), { type: 'barcode', symbology: 'code128', value: 'A1' }, { type: 'cut' }),
    );
    const { printer, device, jobs, run } = await serve(maker, { options: { maxRequestSize: 4096 } });
    const property = fc.asyncProperty(fc.array(block, { minLength: 3, maxLength: 5 }), async (content) => {
      const job = await encode(receiptOf(...content), { profile: MODELS[maker] });
      expect(await run(resultOf(printer.print(job)))).toBe('confirmed');
      const [printed, meant] = [device.tearOff(), await render(job)];
      expect(printed.text).toBe(meant.text);
      expect(dots(printed) === dots(meant)).toBe(true);
    });
    await fc.assert(property, { ...SEEDED, numRuns: 4, endOnFailure: true });
    expect(jobs.length).toBeGreaterThan(8);
    expect(Math.max(...jobs.map(({ length }) => length))).toBeLessThanOrEqual(4096);
  });

  test('what cannot be divided and is too large fails before anything is sent', async () => {
    const options = { maxRequestSize: 4096, ...(maker === 'epson' && { format: 'commands' }) };
    const { printer, jobs, run } = await serve(maker, { options });
    const bytes = latin1(`First\n${'x'.repeat(5000)}\n`);
    expect([await run(resultOf(printer.print(bytes))), jobs]).toEqual(['limit-exceeded/none', []]);
  });

  test("another maker's profile is refused, and none gives the maker's generic one", async () => {
    const { service, clock } = await serve(maker);
    const connect = (profile) =>
      clock.run(Printer.connect(network[maker]('127.0.0.1', { fetch: service.fetch }), { profile, clock }));
    await expect(connect(maker === 'epson' ? MODELS.star : MODELS.epson)).rejects.toMatchObject({
      code: 'invalid-profile',
    });
    expect(await connect()).toMatchObject({
      profile: { id: maker === 'epson' ? 'generic-epson' : 'generic-star-line' },
      profileSource: 'fallback',
    });
  });
});

describe('ePOS-Print', () => {
  const NAMESPACE = 'http://www.epson-pos.com/schemas/2011/03/epos-print';

  test('a request is SOAP as in the manual, and holds no reset or status command', async () => {
    const { printer, requests, jobs, run } = await serve('epson', { options: { format: 'commands' } });
    await run(printer.print(fromHex('1b40 1d6100 4869 0a 100401 1d7201 1d4901')));
    expect(requests[0]).toMatchObject({
      url: 'https://127.0.0.1/cgi-bin/epos/service.cgi?devid=local_printer&timeout=15000',
      method: 'POST',
      body: `<?xml version="1.0" encoding="utf-8"?><s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body><epos-print xmlns="${NAMESPACE}"></epos-print></s:Body></s:Envelope>`,
    });
    expect(jobs[0]).toMatch(/<command>1b2100\w*1d480048690a<\/command>/);
    expect(jobs[0]).not.toMatch(/1b40|1d61/);
  });

  test('a job is not spoilt by the modes that the one before has left', async () => {
    const { printer, jobs, run } = await serve('epson', { options: { format: 'commands' } });
    const job = await printer.encode(ticket('Soup'));
    await run(printer.print(job));
    const left = '1b4501 1d2111 1d4201 1b2d01 1b7b01 1b6102 1b4d01 1b2005 1d4c2000 1b5601 1b3360';
    const after = await render(fromHex(left + /<command>(\w+)/.exec(jobs[0])[1]), { profile: job.profile });
    expect(dots(after)).toBe(dots(await render(job)));
  });

  test.each([
    ['success="true" code="" status="251658262"', 'confirmed'],
    ["status='251658262' success='1'", 'confirmed'],
    ['success="true" code="" status="2"', 'sent'],
    ['success="true" code="" status="2147483648"', 'sent'],
    ['success="true" code="" status=""', 'sent'],
    ['success="false" code="EPTR_REC_EMPTY" status="252641308"', 'printer-error/partial'],
    ['success="0" code="EPTR_COVER_OPEN"', 'printer-error/partial'],
    ['success="false" code="EX_TIMEOUT" status="1"', 'printer-error/partial'],
    ['success="false" code="EX_TIMEOUT" status="251658260"', 'timeout/partial'],
    ['success="false" code="SomethingNew"', 'printer-error/partial'],
    ['success="false" code="DeviceNotFound" status="0"', 'disconnected/none'],
    ['success="false" code="RequestEntityTooLarge"', 'limit-exceeded/none'],
  ])('the answer %s gives %s', async (attributes, expected) => {
    const { printer, script, jobs, run } = await serve('epson');
    script.push(eposAnswer(attributes));
    expect([await run(resultOf(printer.print(latin1('Soup\n')))), jobs.length]).toEqual([expected, 1]);
  });

  test('a spooling printer gives sent, and no status', async () => {
    const { printer, device, clock, run } = await serve('epson', { service: { spooler: true } });
    expect(await run(resultOf(printer.print(ticket('Soup'))))).toBe('sent');
    await clock.advance(5000);
    expect([device.paper.text, printer.status]).toEqual(['Soup', {}]);
  });

  test('a limit below ours is learnt from the refusal', async () => {
    const { printer, device, jobs, run } = await serve('epson', { service: { maxRequestSize: 6000 } });
    expect(await run(resultOf(printer.print(ticket('Soup', 300))))).toBe('confirmed');
    expect(device.paper.text.split('\n')).toEqual(linesOf('Soup', 300));
    jobs.length = 0;
    await run(printer.print(ticket('Fish', 300)));
    expect(jobs.filter(({ length }) => length > 6000)).toEqual([]);
  });

  test('a job that outlasts the longest time limit goes in parts', async () => {
    const { printer, jobs, run } = await serve('epson', { profile: { extends: MODELS.epson, speed: 5 } });
    expect(await run(resultOf(printer.print(ticket('Soup', 500))))).toBe('confirmed');
    expect(jobs.length).toBeGreaterThan(1);
  });

  test('the drawer opens and a jam is cleared while a job waits', async () => {
    const { printer, device, service, clock, run } = await serve('epson');
    device.set({ paper: 'out' });
    const result = resultOf(printer.print(ticket('Soup')));
    await clock.advance(2000);
    await run(printer.openDrawer());
    expect(events(device.paper)).toMatchObject([{ type: 'drawer', detail: '1' }]);
    device.set({ paper: 'ok', error: 'cutter' });
    await run(printer.recover());
    expect([await run(result), service.overlaps]).toEqual(['confirmed', 0]);
  });
});

test('a WebPRNT request is as in the manual, with an element in place of ESC @ and no status command', async () => {
  const { printer, requests, run } = await serve('star');
  await run(printer.print(fromHex('1b40 1b1e6101 4869 0a 17 1b40 1b0601 4f4b 0a')));
  const part = (data) => `&lt;initialization/&gt;&lt;rawdata&gt;${btoa(data)}&lt;/rawdata&gt;`;
  expect(requests.at(-1)).toMatchObject({
    url: 'https://127.0.0.1/StarWebPRNT/SendMessage',
    headers: { 'Content-Type': 'text/xml; charset=UTF-8' },
    body: `<StarWebPrint xmlns="http://www.star-m.jp" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"><Request>&lt;root&gt;${part('Hi\n')}${part('OK\n')}&lt;/root&gt;</Request></StarWebPrint>`,
  });
});
