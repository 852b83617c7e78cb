// A Node script stands in for PowerShell. `npm run test:wine` runs the real C# in its place.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { scratchFolder } from '../bridge.fixture.js';
import { windowsSpooler } from './windows-spooler.js';

afterEach(() => void vi.unstubAllEnvs());

function withPowerShell(code) {
  const program = join(scratchFolder(), 'powershell');
  const prelude = `const note = (line) => require('fs').appendFileSync(__filename + '.log', line + '\\n');`;
  writeFileSync(program, `#!${process.execPath}\n${prelude}\n${code}`, { mode: 0o755 });
  return { spooler: windowsSpooler(program), notes: () => readFileSync(`${program}.log`, 'utf8').trim().split('\n') };
}

const resultOf = (promise) =>
  promise.then(
    () => 'done',
    ({ reason, message }) => `${reason}: ${message}`,
  );

test('one PowerShell serves all jobs, without the modules of version 7, and is started again after it dies', async () => {
  vi.stubEnv('PSModulePath', 'C:\\Program Files\\PowerShell\\7\\Modules');
  const { spooler, notes } = withPowerShell(`
    note('started with ' + process.env.PSModulePath);
    console.log('A banner\\r\\ndone\\r');
    require('readline').createInterface({ input: process.stdin }).on('line', (line) => {
      const [queue, job] = line.split(' ').map((field) => Buffer.from(field, 'base64').toString());
      if (queue === 'Crash') process.exit();
      note(queue + ' ' + job);
      console.log(queue === 'Gone' ? 'failed 117 110 103 252 108 116 105 103' : 'done');
    });`);
  const queues = ['Küche "1"; exit', 'Gone', 'Till', 'Crash', 'Till'];
  const results = await Promise.all(queues.map((queue, i) => resultOf(spooler.submit(queue, Buffer.from(`${i}`)))));
  expect(results).toEqual(['done', 'failed: ungültig', 'done', 'interrupted: PowerShell did not finish', 'done']);
  expect(notes()).toEqual([
    'started with undefined',
    'Küche "1"; exit 0',
    'Gone 1',
    'Till 2',
    'started with undefined',
    'Till 4',
  ]);
});

test.each([
  ['is locked down', () => withPowerShell("console.log('failed 78 111')").spooler, 'failed: No'],
  ['does nothing', () => withPowerShell('').spooler, 'failed: PowerShell did not run the script'],
  ['is missing', () => windowsSpooler(join(scratchFolder(), 'none')), 'failed: PowerShell did not run the script'],
])('a PowerShell that %s has taken nothing of the job', async (_, makeSpooler, result) => {
  expect(await resultOf(makeSpooler().submit('Till', Buffer.from('a')))).toBe(result);
});

test("the queues' names come through in any script", async () => {
  const { spooler } = withPowerShell("console.log('queue 75 252 99 104 101\\r\\nqueue 21416 25151\\r\\ndone')");
  expect(await spooler.list()).toEqual(['Küche', '厨房']);
});
