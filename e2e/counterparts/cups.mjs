// The bridge against Debian's CUPS and p910nd, a terminal as a device file, systemd, and a real file system that is
// full or read-only. A virtual printer is behind each.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { bridge } from 'thermal-receipt/bridge';
import { VirtualPrinter } from 'thermal-receipt/testing';
import { rawPort, runBridge, runProgram, wire } from '../support/bridge.mjs';
import {
  assertPrinted,
  connectThroughBridge,
  orderPrints,
  PROFILE,
  putOrder,
  receiptFor,
  WITH_TOKEN,
} from './jobs.mjs';
import { eventually, outputOf, prepare, scratchFolder, start } from './system.mjs';

prepare(['cups', 'cups-client', 'p910nd', 'socat', 'systemd']);

/** A virtual printer behind a pseudo-terminal, which stands in for /dev/usb/lp0. */
async function deviceFile(context, terminalOptions = '') {
  const device = await VirtualPrinter.create({ profile: PROFILE });
  const path = join(scratchFolder(), 'lp0');
  const socat = start('socat', [`PTY,link=${path}${terminalOptions}`, 'STDIO'], { stdio: ['pipe', 'pipe', 'inherit'] });
  context.after(socat.stop);
  wire(device, socat.stdout, socat.stdin);
  await eventually(() => assert.ok(existsSync(path)));
  return { device, path };
}

async function p910nd(context) {
  const { device, path } = await deviceFile(context, ',rawer');
  mkdirSync('/var/lock/p910nd', { recursive: true });
  context.after(start('p910nd', ['-d', '-b', '-i', '127.0.0.1', '-f', path]).stop);
  await eventually(() => assert.match(outputOf('ss', ['-ltn']), /127\.0\.0\.1:9100/));
  return device;
}

/** A scheduler with a configuration and folders of its own, and one raw queue. */
async function cups(context, port) {
  const folder = scratchFolder();
  const places = ['ServerRoot', 'RequestRoot', 'CacheDir', 'StateDir', 'TempDir'].map((name) => {
    mkdirSync(join(folder, name));
    return `${name} ${join(folder, name)}`;
  });
  const logs = ['AccessLog', 'ErrorLog', 'PageLog'].map((name) => `${name} ${join(folder, name)}`);
  const [files, settings] = ['cups-files.conf', 'cupsd.conf'].map((name) => join(folder, 'ServerRoot', name));
  writeFileSync(files, [...places, ...logs, `Printcap ${join(folder, 'printcap')}`, ''].join('\n'));
  writeFileSync(
    settings,
    'Listen 127.0.0.1:631\nBrowsing No\n<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n',
  );
  context.after(start('cupsd', ['-f', '-c', settings, '-s', files]).stop);
  const env = { ...process.env, CUPS_SERVER: '127.0.0.1:631', LC_ALL: 'C' };
  const command = (program, ...args) => outputOf(program, args, { env });
  await eventually(() => command('lpadmin', '-p', 'Till', '-E', '-v', `socket://127.0.0.1:${port}/?snmp=false`));
  return { env, command };
}

async function printsAndConfirms(printer, device, name) {
  const job = await printer.encode(receiptFor(name));
  assert.equal((await printer.print(job)).outcome, 'confirmed');
  await assertPrinted(device.tearOff(), job);
}

test('a device file is two-way, and a terminal changes no byte', async (context) => {
  const { device, path } = await deviceFile(context);
  const printer = await connectThroughBridge(context, path, { options: {} });
  assert.equal(printer.profile.id, PROFILE);
  assert.match(outputOf('ss', ['-ltnH']), /^LISTEN +\d+ +\d+ +127\.0\.0\.1:\d+ .*\n$/, 'it listens on loopback alone');
  await printsAndConfirms(printer, device, 'Soup');
  device.set({ paper: 'low' });
  await eventually(() => assert.equal(printer.status.paper, 'low'));
});

test('p910nd confirms a job, which waits for the cover', async (context) => {
  const device = await p910nd(context);
  const printer = await connectThroughBridge(context, 'tcp://127.0.0.1');
  await printsAndConfirms(printer, device, 'Soup');
  device.set({ coverOpen: true });
  const printing = printsAndConfirms(printer, device, 'Fish');
  await eventually(() => assert.equal(printer.status.coverOpen, true));
  device.set({ coverOpen: false });
  await printing;
});

test('two tills share p910nd, which serves one at a time', async (context) => {
  const device = await p910nd(context);
  const tills = [];
  for (const name of ['Bar', 'Door'])
    tills.push({ name, printer: await connectThroughBridge(context, 'tcp://127.0.0.1') });
  const jobs = tills.flatMap(({ name, printer }) => [1, 2, 3].map((number) => ({ name: name + number, printer })));
  const linesOf = (name) => Array.from({ length: 30 }, (_, line) => `${name} line ${line}`);
  const print = ({ name, printer }) =>
    printer.print({ version: 1, content: linesOf(name).map((text) => ({ type: 'text', text })) });
  for (const { outcome } of await Promise.all(jobs.map(print))) assert.equal(outcome, 'confirmed');
  const lines = device.paper.text.split('\n').filter(Boolean);
  const order = [...new Set(lines.map((line) => line.split(' ')[0]))];
  assert.deepEqual([order.length, lines], [jobs.length, order.flatMap(linesOf)]);
});

test("a till waits while p910nd is held by another's job", async (context) => {
  const device = await p910nd(context);
  const options = { profile: PROFILE, timeout: 60_000 };
  const bar = await connectThroughBridge(context, 'tcp://127.0.0.1', { options });
  const door = await connectThroughBridge(context, 'tcp://127.0.0.1', { options });
  const ticket = (text) => ({ version: 1, content: [{ type: 'text', text }] });
  await door.print(ticket('Door 1'));
  const started = new Promise((resolve) => bar.addEventListener('progress', resolve));
  const first = bar.print(ticket('Bar'), { onStart: () => device.set({ paper: 'out' }) });
  await started;
  const second = door.print(ticket('Door 2'));
  await sleep(20_000);
  device.set({ paper: 'ok' });
  for (const { outcome } of await Promise.all([first, second])) assert.equal(outcome, 'confirmed');
  assert.deepEqual(device.paper.text.split(/\n+/), ['Door 1', 'Bar', 'Door 2']);
});

test('a raw queue of CUPS is listed, gets each job as one document, and can refuse one', async (context) => {
  const device = await VirtualPrinter.create({ profile: PROFILE });
  const { port, close } = await rawPort(device);
  context.after(close);
  const { env, command } = await cups(context, port);
  assert.deepEqual(await runProgram(['printers'], { env }).ended, { status: 0, output: 'queue:Till\n' });

  const printer = await connectThroughBridge(context, 'queue:Till', { env });
  const job = await printer.encode(receiptFor('Soup'));
  assert.equal((await printer.print(job)).outcome, 'sent');
  await eventually(() => assertPrinted(device.paper, job));
  assert.equal(command('lpstat', '-W', 'all', '-o').trim().split('\n').length, 1);

  command('cupsreject', 'Till');
  await assert.rejects(printer.print(job), { code: 'printer-error', delivery: 'none', message: /not accepting jobs/ });
  await assert.rejects(connectThroughBridge(context, 'queue:Other', { env }), /has no queue "Other"/);
});

function configFile(config, folder = scratchFolder()) {
  writeFileSync(join(folder, 'bridge.json'), JSON.stringify({ version: 1, ...config }));
  return join(folder, 'bridge.json');
}

async function tcpPrinter(context) {
  const device = await VirtualPrinter.create({ profile: PROFILE });
  const { port, close } = await rawPort(device);
  context.after(close);
  return { device, address: `tcp://127.0.0.1:${port}` };
}

test('a serial port gets the speed of the config file', async (context) => {
  const { device, path } = await deviceFile(context);
  const config = configFile({ printers: [{ name: 'till', address: path, baudRate: 19_200 }] });
  assert.equal((await runProgram(['test', '--config', config]).ended).status, 0);
  assert.match(device.paper.text, /Test page/);
  assert.equal(outputOf('stty', ['-F', path, 'speed']), '19200\n');
});

test('systemd-analyze accepts the unit, also with awkward paths', async () => {
  const folder = join(scratchFolder(), 'my "till" 100% $HOME');
  mkdirSync(folder);
  const config = configFile({ token: 'a-token', printers: [{ name: 'till', address: '/dev/usb/lp0' }] }, folder);
  const unit = join(scratchFolder(), 'thermal-receipt.service');
  assert.equal((await runProgram(['service', '--config', config, '--out', unit]).ended).status, 0);
  assert.doesNotMatch(readFileSync(unit, 'utf8'), /a-token/);
  const { status, stdout, stderr } = spawnSync('systemd-analyze', ['verify', unit], { encoding: 'utf8' });
  assert.deepEqual([status, stdout + stderr], [0, '']);
});

test('--listen serves an address of the network with the token, and loopback without', async (context) => {
  outputOf('ip', ['address', 'add', '192.0.2.5/32', 'dev', 'lo']);
  const { address } = await tcpPrinter(context);
  const { port, close } = await runBridge({ till: address }, { env: WITH_TOKEN, flags: ['--listen', '192.0.2.5'] });
  context.after(close);
  await assert.rejects(bridge.granted({ address: '192.0.2.5', port }), { code: 'access-denied' });
  const token = WITH_TOKEN.THERMAL_RECEIPT_TOKEN;
  assert.equal((await bridge.granted({ address: '192.0.2.5', port, token })).length, 1);
  assert.equal((await bridge.granted({ port })).length, 1);
});

/** A file system of 4 MiB, which only the trial's own namespace sees. */
function smallDisk(options = 'rw') {
  const folder = scratchFolder();
  outputOf('mount', ['-t', 'tmpfs', '-o', `size=4m,${options}`, 'tmpfs', folder]);
  process.prependListener('exit', () => spawnSync('umount', ['--lazy', folder]));
  return folder;
}

test('a full disk refuses an order, and the accepted ones print once when there is room again', async (context) => {
  const { device, address } = await tcpPrinter(context);
  const disk = smallDisk();
  const { port, close } = await runBridge({ till: address }, { env: { ...WITH_TOKEN, HOME: disk } });
  context.after(close);
  device.set({ paper: 'out' });
  assert.equal((await putOrder(port, 'Soup')).status, 202);
  assert.throws(() => writeFileSync(join(disk, 'filler'), Buffer.alloc(2 ** 23)), { code: 'ENOSPC' });
  assert.equal((await putOrder(port, 'Fish')).status, 507);
  device.set({ paper: 'ok' });
  await sleep(4000);
  assert.equal(device.paper.text, '', 'a job that cannot be marked as printing is not sent');
  rmSync(join(disk, 'filler'));
  await orderPrints(port, 'Fish');
  assert.deepEqual(device.paper.text.split(/\n+/).filter(Boolean), ['Soup', 'Fish']);
});

test('a bridge with a read-only home serves pages', async (context) => {
  const { device, address } = await tcpPrinter(context);
  const printer = await connectThroughBridge(context, address, { env: { ...WITH_TOKEN, HOME: smallDisk('ro') } });
  await printsAndConfirms(printer, device, 'Soup');
});
