import { expect, onTestFinished, test, vi } from 'vitest';
import { parseCommand } from './arguments.js';

const parse = (line, env = {}) => parseCommand(line.split(' ').filter(Boolean), env);
const ALLOW = 'bridge --allow https://pos.example';
const PRINTER = 'bridge --printer till=queue:Till';

test.each(['', 'help', '-h', 'bridge --help'])('%j asks for help', (line) => {
  expect(parse(line)).toEqual({ name: 'help' });
});

test('origins and addresses are brought to one spelling', () => {
  const { port, origins, printers } = parse(
    'bridge --allow HTTPS://Pos.example:443/ --allow isolated-app://abc --printer a=tcp://LocalHost --printer Küche=tcp://localhost:9100/ --printer c=tcp://[::1]:9101 --printer d=queue:A=B',
  );
  expect([port, [...origins]]).toEqual([9180, ['https://pos.example', 'isolated-app://abc']]);
  expect(printers.get('a').target.address).toBe(printers.get('Küche').target.address);
  expect([...printers.values()].map(({ target }) => target.address).slice(1)).toEqual([
    'tcp://localhost:9100',
    'tcp://::1:9101',
    'queue:a=b',
  ]);
});

test.each([
  ['start', 'must be a command'],
  ['--port 1', 'must be a command'],
  ['bridge --host localhost', "Unknown option '--host'"],
  [PRINTER, '--allow https://pos.example'],
  [ALLOW, 'Name a printer'],
  [`${PRINTER} --allow *`, 'origin of one site'],
  [`${PRINTER} --allow https://*.example`, 'origin of one site'],
  [`${PRINTER} --allow null`, 'origin of one site'],
  [`${PRINTER} --allow localhost:5173`, 'origin of one site'],
  [`${PRINTER} --allow https://pos.example/till`, 'write it as https://pos.example'],
  [`${ALLOW} --printer tcp://localhost`, 'NAME=ADDRESS'],
  [`${ALLOW} --printer a=localhost`, 'Use tcp://HOST'],
  [`${ALLOW} --printer a=tcp://localhost:99999`, 'tcp://HOST:PORT'],
  [`${ALLOW} --printer a=queue:My Till`, 'Put quotes'],
  [`${ALLOW} --printer a=queue:A --printer A=queue:B`, 'Two printers'],
  [`${ALLOW} --printer a=queue:A --port 1e3`, '--port takes a number'],
  [`${ALLOW} --printer a=COM3`, 'a port of Windows'],
  [`${ALLOW} --printer a=queue:A --listen 127.0.0.1`, 'needs a token'],
  [`${ALLOW} --printer a=queue:A --listen till.example`, 'takes an IP address'],
  [`${ALLOW} --printer a=queue:A --cert cert.pem`, 'both --cert and --key'],
  [`${ALLOW} --printer a=queue:A --profile generic-80`, 'does not take --profile'],
  ['print --printer queue:A', 'Name the file'],
  ['test', 'Choose the printer'],
  ['test --printer /dev/ttyS0 --baud-rate fast', '--baud-rate must be a whole number'],
  ['service', '--config'],
  ['service upstart', 'systemd, launchd, windows'],
])('%j is refused with its remedy', (line, remedy) => {
  expect(() => parse(line)).toThrow(remedy);
});

test('a token makes --allow optional, and must be long on a network', () => {
  expect(parse(PRINTER, { THERMAL_RECEIPT_TOKEN: 'short' }).origins.size).toBe(0);
  expect(() => parse(`${PRINTER} --listen 127.0.0.1`, { THERMAL_RECEIPT_TOKEN: 'short' })).toThrow('at least 16');
  expect(() => parse(PRINTER, { THERMAL_RECEIPT_TOKEN: 'two words' })).toThrow('without spaces');
});

test.each(['COM3', 'com3:', '\\\\.\\COM3'])('on Windows, %s is a serial port', async (address) => {
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  onTestFinished(() => platform.mockRestore());
  const { target } = parse(`test --printer ${address} --baud-rate 19200`);
  expect([target.address, await target.inspect()]).toEqual(['\\\\.\\COM3', { twoWay: false, serial: true }]);
});
