// The built program.
import { expect, test } from 'vitest';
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
