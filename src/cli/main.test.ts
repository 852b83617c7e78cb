// The built program.
import { once } from 'node:events';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ticket } from '../testing/rig.fixture.js';
import { backEnd, eventually, linesOn, networkPrinter, scratchFolder, TOKEN } from './bridge.fixture.js';
import { runBridge, runProgram } from './harness.fixture.mjs';

test('it prints its help', async () => {
  const { status, output } = await runProgram(['--help']).ended;
  expect([status, output]).toEqual([0, expect.stringContaining('--printer NAME=ADDRESS')]);
});

test('a mistake ends it with the remedy, and no stack', async () => {
  expect(await runProgram(['bridge']).ended).toEqual({
    status: 2,
    output:
      'Name the site that may print, for example: --allow https://pos.example\nThe option --help lists the commands and their options.\n',
  });
});

test('it says what is missing where CUPS is not installed', async () => {
  const { status, output } = await runProgram(['printers'], { env: { PATH: '/nonexistent' } }).ended;
  expect([status, output]).toEqual([1, expect.stringContaining('lpstat is not installed')]);
});

test('it starts without its printer, and listens until it is stopped', async () => {
  const { port, close } = await runBridge({ till: '/nonexistent/lp0' });
  const ask = () =>
    fetch(`http://127.0.0.1:${port}`).then(
      ({ status }) => status,
      () => 'refused',
    );
  const running = await ask();
  await close();
  expect([running, await ask()]).toEqual([401, 'refused']);
});

test('it prints its version', async () => {
  const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
  expect(await runProgram(['--version']).ended).toEqual({ status: 0, output: `${version}\n` });
});

/** The one file, in a folder with no node_modules. */
function copiedProgram() {
  const program = join(scratchFolder(), 'thermal-receipt.mjs');
  copyFileSync('dist/thermal-receipt.mjs', program);
  return program;
}

test('the one file prints a receipt, text, commands and a test page', async () => {
  const { device, address } = await networkPrinter();
  const program = copiedProgram();
  const symbol = { type: 'barcode', symbology: 'aztec', value: '42' };
  const files = {
    'a.json': JSON.stringify({ version: 1, content: [{ type: 'text', text: 'Soup' }, symbol] }),
    'b.TXT': 'Käse\r\nBrot\r\n',
    'c.prn': '\x1b@Fish\n',
  };
  const run = (...words) => runProgram([...words, '--printer', address, '--profile', 'volcora-80'], { program }).ended;
  for (const [name, content] of Object.entries(files)) {
    writeFileSync(join(program, '..', name), content);
    expect(await run('print', join(program, '..', name))).toEqual({
      status: 0,
      output: 'confirmed, with the profile volcora-80\n',
    });
  }
  await run('test');
  expect(
    linesOn(device)
      .filter((line) => /^[A-Z]/.test(line))
      .slice(0, 5),
  ).toEqual(['Soup', 'Käse', 'Brot', 'Fish', 'Test page']);
});

test('after kill -9, a job that was cut off is unsure, and the jobs behind it print once', async () => {
  const { device, address } = await networkPrinter();
  const [program, data] = [copiedProgram(), scratchFolder()];
  const start = async () => {
    const settings = { program, flags: ['--data', data], env: { THERMAL_RECEIPT_TOKEN: TOKEN } };
    const running = await runBridge({ kitchen: address }, settings);
    onTestFinished(running.close);
    return { ...running, ...backEnd(running.port) };
  };
  const first = await start();
  const stopObserving = device.observe({
    change() {
      if (!device.paper.text) return;
      stopObserving();
      device.set({ paper: 'out' });
    },
  });
  await first.put('long', ticket('Stew', 100));
  await first.put('next', ticket('Soup'));
  await eventually(() => expect(device.paper.text).toContain('Stew'));
  expect(first.output()).toMatch(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[+-]\d\d:\d\d kitchen: job "next" is queued\.$/m);
  first.child.kill('SIGKILL');
  await once(first.child, 'exit');
  device.set({ paper: 'ok' });

  const second = await start();
  await second.reaches('next', 'printed');
  expect((await second.job('long')).state).toBe('unsure');
  expect(new Set(linesOn(device)).size).toBe(linesOn(device).length);
  device.tearOff();
  await second.call('POST', '/printers/kitchen/jobs/long/reprint');
  await second.reaches('long', 'printed');
  expect(linesOn(device)).toHaveLength(100);

  const refusal = await second.put('drawn', ticket('ก๋วยเตี๋ยว 🍜'));
  expect(refusal).toEqual({
    status: 400,
    body: { code: 'needs-canvas', message: expect.stringContaining('npm install @napi-rs/canvas') },
  });
});
