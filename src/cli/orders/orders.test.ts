// Orders from a back end, over real sockets on loopback and a real folder.
import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { createServer } from 'node:http';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createCanvas } from '@napi-rs/canvas';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { rawPdf } from '../../pdf/pdf.fixture.js';
import { inkOf } from '../../testing/paper.fixture.js';
import { resultOf, ticket } from '../../testing/rig.fixture.js';
import { backEnd, bridgeTo, eventually, linesOn, networkPrinter, scratchFolder, TOKEN } from '../bridge.fixture.js';
import DATA_V1 from '../data/data-v1.fixture.json';
import { diskKeyValueStore } from '../data/disk-key-value-store.js';
import { freePort, listen } from '../harness.fixture.mjs';

vi.mock('node:fs/promises', { spy: true });

const RAW = 'application/octet-stream';
const refusal = (status, code, text) => ({ status, body: { code, message: expect.stringContaining(text) } });
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

async function shop(options) {
  const printer = await networkPrinter({ profile: { extends: 'epson-tm-t20', speed: 1000 } });
  const running = await bridgeTo(printer.address, { token: TOKEN, ...options });
  return { ...printer, ...running, ...backEnd(running.port) };
}

test('orders that arrive together print once each, beside a page, and leave no content behind', async () => {
  const { put, job, reaches, call, connect, device, data } = await shop();
  const ids = ['../../outside', 'CON', 'con', '注文 1', 'a?b#c%'];
  const page = connect({ profile: 'epson-tm-t20' }).then((printer) => resultOf(printer.print(ticket('Page'))));
  const answers = await Promise.all([...ids, ...ids].map((id) => put(id, ticket(`Secret${ids.indexOf(id)}`))));
  expect(answers.map(({ status, body }) => [status, body.id])).toEqual([...ids, ...ids].map((id) => [202, id]));
  for (const id of ids) await reaches(id, 'printed');
  expect((await put('CON', '{')).body).toEqual(await job('CON'));
  expect([await page, (await job('con')).outcome]).toEqual(['confirmed', 'confirmed']);
  expect(linesOn(device).sort()).toEqual(['Page', ...ids.map((_, i) => `Secret${i}`)]);
  expect((await call('GET', '/printers/kitchen/page-jobs')).body).toMatchObject([{ state: 'printed' }]);

  await eventually(() => expect(filesIn(data).filter((path) => path.includes('/open/'))).toEqual([]));
  for (const path of filesIn(data).filter((path) => !statSync(path).isSocket())) {
    expect([path, statSync(path).mode & 0o077]).toEqual([path, 0]);
    expect(path.slice(data.length)).toMatch(/^(\/(lock|devices|printers|open|finished|queue|[\da-f]{64})(\.json)?)+$/);
    if (statSync(path).isFile()) expect(readFileSync(path, 'utf8')).not.toContain('Secret');
  }
});

test('a PDF prints, and a damaged one is refused', async () => {
  const { put, reaches, device } = await shop();
  const file = Buffer.from(rawPdf('20 20 100 10 re f'));
  expect(await put('half', file.subarray(0, 200), 'application/pdf')).toEqual(
    refusal(400, 'invalid-receipt', 'damaged'),
  );
  expect((await put('bill', file, 'application/pdf')).status).toBe(202);
  await reaches('bill', 'printed');
  expect(inkOf(device.paper.image).count / (282 * 28)).toBeCloseTo(1, 1);
});

test('a job that waits for paper is queued, and can be discarded', async () => {
  const { put, reaches, call, device } = await shop();
  device.set({ paper: 'out' });
  for (const name of ['Soup', 'Fish']) await put(name, Buffer.from(`${name}\n`), RAW);
  await eventually(async () =>
    expect((await call('GET', '/printers')).body).toMatchObject([
      { name: 'kitchen', profile: null, state: 'connected', status: { paper: 'out' } },
    ]),
  );
  expect(await call('POST', '/printers/kitchen/jobs/Soup/reprint')).toEqual(
    refusal(409, 'invalid-argument', 'is queued'),
  );
  expect((await call('POST', '/printers/kitchen/jobs/Soup/discard')).body.state).toBe('discarded');
  device.set({ paper: 'ok' });
  await reaches('Fish', 'printed');
  expect((await call('GET', '/printers')).body[0].profile).toBe('epson-tm-t20');
  const states = (await call('GET', '/printers/kitchen/jobs')).body.map(({ id, state }) => `${id} ${state}`);
  expect([states, linesOn(device)]).toEqual([['Soup discarded', 'Fish printed'], ['Fish']]);
});

test('a bridge sends the device nothing until it has an order, and takes orders while the device is off', async () => {
  const { port, shared, close, data } = await bridgeTo(`tcp://127.0.0.1:${await freePort()}`, { token: TOKEN });
  const connect = vi.spyOn(shared.target, 'connect');
  await backEnd(port).call('GET', '/printers/kitchen/jobs');
  expect([connect.mock.calls, shared.port.isInUse]).toEqual([[], false]);
  expect((await backEnd(port).put('a', Buffer.from('Soup\n'), RAW)).body.state).toBe('queued');
  await close();
  const { device, reaches } = await shop({ data });
  await reaches('a', 'printed');
  expect(linesOn(device)).toEqual(['Soup']);
});

test('a bad request is refused with its cause, and leaves the id free', async () => {
  const { put, call, reaches, device } = await shop();
  const tooLarge = Buffer.alloc(16 * 2 ** 20 + 1, 'a');
  const tooWide = { version: 1, content: [{ type: 'barcode', symbology: 'code39', value: 'A'.repeat(80) }] };
  for (const [request, expected] of [
    [() => put('a', '{"version":'), refusal(400, 'invalid-receipt', 'not JSON')],
    [() => put('a', Buffer.from(JSON.stringify(ticket('Käse')), 'latin1')), refusal(400, 'invalid-receipt', 'UTF-8')],
    [() => put('a', '{"version":1,"content":[{"type":"txt"}]}'), refusal(400, 'invalid-receipt', 'content[0]')],
    [() => put('a', tooWide), refusal(400, 'does-not-fit', '')],
    [() => put('a', '', RAW), refusal(400, 'invalid-receipt', 'empty')],
    [() => put('a', '<html><p>Soup', RAW), refusal(400, 'invalid-receipt', 'HTML')],
    [() => put('a', ticket('Soup'), 'text/plain'), refusal(415, 'unsupported', 'application/json')],
    [() => put('a', tooLarge, RAW), refusal(413, 'limit-exceeded', '16 MiB')],
    [() => put('a', new Blob([tooLarge]).stream(), RAW), refusal(413, 'limit-exceeded', '16 MiB')],
    [() => put('a'.repeat(201), ticket('Soup')), refusal(400, 'invalid-argument', '200 characters')],
    [() => call('GET', '/printers/kitchen/jobs/%ff'), refusal(400, 'invalid-argument', 'percent-encoded')],
    [() => call('GET', '/printers/kitchen/jobs/a'), refusal(404, 'invalid-argument', 'no job "a"')],
    [() => call('GET', '/printers/constructor/jobs/a'), refusal(404, 'invalid-argument', 'It has "kitchen"')],
    [() => call('GET', '/jobs'), refusal(404, 'invalid-argument', 'no such route')],
    [() => call('POST', '/printers/kitchen/jobs/a'), refusal(405, 'invalid-argument', 'GET, PUT')],
  ])
    expect(await request()).toEqual(expected);
  statfs.mockResolvedValueOnce({ blocks: 1000, bavail: 10, bsize: 4096 });
  expect(await put('a', ticket('Soup'))).toEqual(refusal(507, 'storage-failed', 'is full'));
  await put('a', ticket('Fish'), 'Application/JSON; charset=utf-8');
  await reaches('a', 'printed');
  expect(linesOn(device)).toEqual(['Fish']);
});

test('an order reads no file and fetches no address, but prints a picture that it carries', async () => {
  const { put, reaches, device } = await shop();
  const canvas = createCanvas(64, 64);
  canvas.getContext('2d').fillRect(0, 0, 64, 64);
  const file = join(scratchFolder(), 'private.png');
  writeFileSync(file, canvas.toBuffer('image/png'));
  const onRequest = vi.fn((_, response) => response.end(readFileSync(file)));
  const server = createServer(onRequest);
  const url = `http://127.0.0.1:${await listen(server)}/a.png`;
  onTestFinished(() => server.close());
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><image href="${file}"/></svg>`;
  const embedded = canvas.toDataURL('image/png');
  const places = [
    (image) => image,
    (image) => ({ type: 'group', content: [{ type: 'table', rows: [[{ content: [image] }]] }] }),
    (image) => ({ type: 'page', height: 100, areas: [{ content: [image] }] }),
  ];
  const sources = [file, pathToFileURL(file).href, url, `${url}#${embedded}`, `data:image/svg+xml,${svg}`];
  for (const src of [...sources, ...['svg+xml', 'png'].map((type) => `data:image/${type};base64,${btoa(svg)}`)])
    for (const place of places)
      expect(await put('a', { version: 1, content: [place({ type: 'image', src })] })).toEqual(
        refusal(400, 'invalid-receipt', 'reads no file'),
      );
  await put('a', { version: 1, content: [{ type: 'image', src: embedded }] });
  await reaches('a', 'printed');
  expect([onRequest.mock.calls, device.paper.length >= 64]).toEqual([[], true]);
});

describe('the data folder', () => {
  function folderOfVersion1() {
    const data = scratchFolder();
    for (const [path, content] of Object.entries(DATA_V1)) {
      mkdirSync(dirname(join(data, path)), { recursive: true });
      writeFileSync(join(data, path), content);
    }
    return data;
  }

  test('of version 1 opens whole', async () => {
    const { device, address } = await networkPrinter();
    const data = folderOfVersion1();
    const { port } = await bridgeTo(address, { token: TOKEN, data, flags: ['--printer', `Küche=${address}`] });
    const { call } = backEnd(port);
    const states = async () =>
      (await call('GET', '/printers/Küche/jobs')).body.map(({ id, state }) => `${id} ${state}`).join(', ');
    await eventually(async () =>
      expect(await states()).toBe(
        'done printed, dropped discarded, doubtful unsure, unprintable failed, cut off unsure, order/7 printed, raw printed',
      ),
    );
    await call('POST', '/printers/Küche/jobs/doubtful/reprint');
    await eventually(() => expect(linesOn(device)).toEqual(['Käse', 'Fish', 'Rice']));
    expect(diskKeyValueStore(data).getItem('thermal-receipt:device:example')).toBe('{"version":1}');
  });

  test('with jobs for a printer that is no longer named says so', async () => {
    const { log } = await shop({ data: folderOfVersion1() });
    expect(log).toContainEqual(expect.stringContaining('Jobs wait for "Küche"'));
  });

  test.each([1, 150])('is not shared by two bridges, with a name of %i characters', async (length) => {
    const data = join(scratchFolder(), 'd'.repeat(length));
    const first = await shop({ data });
    await expect(shop({ data })).rejects.toThrow(`Another bridge keeps its data in ${data}`);
    await first.close();
    await shop({ data });
  });

  test('that cannot be written stops orders until it is mended, but never pages', async () => {
    const obstacle = join(scratchFolder(), 'file');
    writeFileSync(obstacle, '');
    const { put, connect, log } = await shop({ data: join(obstacle, 'data') });
    expect(log).toContainEqual(expect.stringContaining('orders are refused'));
    expect(await put('a', ticket('Soup'))).toEqual(refusal(503, 'storage-failed', '--data'));
    expect(await resultOf((await connect({})).print(ticket('Fish')))).toBe('confirmed');
    rmSync(obstacle);
    expect((await put('a', ticket('Soup'))).status).toBe(202);
  });
});
