import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { scratchFolder } from '../bridge.fixture.js';
import { parseCommand } from './arguments.js';

const here = (path) => fileURLToPath(new URL(path, import.meta.url));
const FIXTURE = here('config-v1.fixture.json');
const till = { name: 'till', address: 'queue:Till' };
const MINIMAL = { version: 1, allow: ['https://pos.example'], printers: [till] };

function withConfig(content) {
  const file = join(scratchFolder(), 'bridge.json');
  writeFileSync(file, typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  return parseCommand(['bridge', '--config', file], {});
}

test('a config file of version 1 opens whole, with its paths beside it', () => {
  const { printers, ...settings } = parseCommand(['bridge', '--config', FIXTURE], {});
  expect(settings).toEqual({
    name: 'bridge',
    origins: new Set(['https://pos.example']),
    port: 9181,
    token: 'a-token-that-is-only-an-example',
    listen: '192.0.2.5',
    hostnames: ['till.example'],
    tls: { cert: here('tls/cert.pem'), key: here('tls/key.pem') },
    dataFolder: here('data'),
    logFile: here('bridge.log'),
  });
  expect([...printers].map(([name, { target, profile }]) => [name, target.address, profile?.width])).toEqual([
    ['till', '/dev/ttyUSB0', 576],
    ['kitchen', 'tcp://192.0.2.10:9100', 512],
    ['office', 'queue:office', undefined],
  ]);
});

test('flags and the environment replace its values, and add to its lists', () => {
  const flags = ['--config', FIXTURE, '--port', '1', '--allow', 'https://b.example', '--printer', 'bar=queue:Bar'];
  const { port, token, origins, printers } = parseCommand(['bridge', ...flags], {
    THERMAL_RECEIPT_TOKEN: 'x'.repeat(16),
  });
  expect([port, token, origins.size, printers.size]).toEqual([1, 'x'.repeat(16), 2, 4]);
});

test('print and test take a printer from it by name', () => {
  const command = parseCommand(['test', '--config', FIXTURE, '--printer', 'till'], {});
  expect([command.target.address, command.profile.id]).toEqual(['/dev/ttyUSB0', 'epson-tm-t20']);
  expect(() => parseCommand(['test', '--config', FIXTURE], {})).toThrow('--printer: till, kitchen, office');
});

test.each(['utf8', 'utf16le'])('it may be saved by Windows, as %s with a byte order mark', (encoding) => {
  expect(withConfig(Buffer.from(`\ufeff${JSON.stringify(MINIMAL)}`, encoding)).printers.has('till')).toBe(true);
});

test.each([
  [{ ...MINIMAL, version: undefined }, 'config.version is missing'],
  [{ colour: 'red', version: 2 }, 'the only version that this bridge reads'],
  [{ ...MINIMAL, prot: 1 }, 'config.prot is not known'],
  [{ ...MINIMAL, printers: [{ ...till, baudRate: '9600' }] }, 'config.printers[0].baudRate must be a whole number'],
  [{ ...MINIMAL, printers: [{ ...till, baudRate: 9600 }] }, 'is not a serial port'],
  [{ ...MINIMAL, printers: [{ ...till, profile: 'epsom' }] }, 'The profile of "till"'],
  [{ ...MINIMAL, printers: [till, { ...till, name: 'b', profile: 'generic-58' }] }, 'the same profile'],
  [[], 'must be an object'],
  ['{"token": s3cret-s3cret-s3cret}', /cannot be read as JSON \((?!.*s3cret)/],
])('%j is refused', (config, message) => {
  expect(() => withConfig(config)).toThrow(message);
});
