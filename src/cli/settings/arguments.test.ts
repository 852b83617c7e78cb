import { expect, test } from 'vitest';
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
])('%j is refused with its remedy', (line, remedy) => {
  expect(() => parse(line)).toThrow(remedy);
});
