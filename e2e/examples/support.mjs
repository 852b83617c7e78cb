import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { freePort } from '../support/bridge.mjs';
import { expect, test as base } from '../support/test.mjs';

export { expect };

const IS_WINDOWS = process.platform === 'win32';

/** Runs `npm start` in an example's copy. `stop()` also ends the programs that npm has started. */
function npmStart(name, args, env) {
  const child = spawn('npm', ['start', '--', ...args], {
    cwd: join(process.env.EXAMPLES, name),
    // The example must not use a bridge of the person who runs the tests.
    env: { ...process.env, BRIDGE_URL: '', NO_COLOR: '1', FORCE_COLOR: undefined, NODE_ENV: undefined, ...env },
    detached: !IS_WINDOWS,
    shell: IS_WINDOWS,
  });
  const app = { output: '', ended: once(child, 'close').then(([status]) => (app.status = status ?? 'stopped')) };
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text) => (app.output += text));
  app.stop = async () => {
    if (app.status !== undefined) return;
    if (IS_WINDOWS) spawnSync('taskkill', ['/pid', String(child.pid), '/t', '/f']);
    else process.kill(-child.pid);
    await app.ended;
  };
  return app;
}

export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern
  start: async ({}, use) => {
    const apps = [];
    await use((name, args = [], env = {}) => apps[apps.push(npmStart(name, args, env)) - 1]);
    await Promise.all(apps.map((app) => app.stop()));
  },

  /** Starts an example on a free port, and resolves once it shows its address. Vite takes a flag, and the others PORT. */
  serve: ({ start }, use) =>
    use(async (name, env) => {
      const port = String(await freePort());
      const app = start(name, ['--port', port], { PORT: port, ...env });
      app.url = `http://127.0.0.1:${port}/`;
      await expect.poll(() => app.output, { timeout: 90_000 }).toContain(app.url);
      return app;
    }),
});

/** Keeps a picture of the page in test-results/, for a person to look at. */
export const screenshot = (page) => page.screenshot({ path: test.info().outputPath('page.png'), fullPage: true });

/** The text of the paper that a page shows, with single spaces. */
export const textOn = async (scope) =>
  (await scope.locator('thermal-paper').evaluateAll((views) => views[0]?.paper?.text ?? ''))
    .replace(/\s+/g, ' ')
    .trim();

export const cutsOn = (paper) => paper.events.filter(({ type }) => type === 'cut');
