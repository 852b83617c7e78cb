// Starts each browser on the trial page, and passes tasks to it.
import assert from 'node:assert/strict';
import { on, once } from 'node:events';
import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { WebSocketServer } from 'ws';
import { launchOptions } from '../../tools/chromium.mjs';
import { scratchFolder, start } from './system.mjs';

const LIMIT_MS = { start: 90_000, task: 30_000 };

const miniBrowser = () =>
  readdirSync('/usr/lib')
    .flatMap((system) => ['4.1', '4.0'].map((version) => `/usr/lib/${system}/webkit2gtk-${version}/MiniBrowser`))
    .find(existsSync);

/** Each gives the command that shows `url`, with its profile in `home`. */
export const ENGINES = {
  async chromium(url, home) {
    const { executablePath, args } = await launchOptions();
    return [
      executablePath,
      '--headless',
      '--no-sandbox',
      '--remote-debugging-port=0',
      `--user-data-dir=${home}`,
      ...args,
      url,
    ];
  },
  firefox(url, home) {
    // With loopback alone, it would take itself for offline.
    writeFileSync(join(home, 'user.js'), 'user_pref("network.manage-offline-status", false);\n');
    return ['firefox-esr', '--headless', '--no-remote', '--profile', home, url];
  },
  webkit: (url) => ['xvfb-run', '--auto-servernum', miniBrowser(), url],
};

export async function openBrowser(engine, site) {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  const home = scratchFolder();
  const [program, ...args] = await ENGINES[engine](`${site}/?port=${server.address().port}`, home);
  const browser = start(program, args, { env: { ...process.env, HOME: home } });
  const [socket] = await once(server, 'connection', { signal: AbortSignal.timeout(LIMIT_MS.start) });
  let lastId = 0;
  return {
    /** Runs a task of page/main.js. It fails on any uncaught error in the page. */
    async run(...task) {
      socket.send(JSON.stringify([++lastId, ...task]));
      for await (const [message] of on(socket, 'message', { signal: AbortSignal.timeout(LIMIT_MS.task) })) {
        const { id, result, failure, errors } = JSON.parse(message);
        if (id !== lastId) continue;
        assert.deepEqual(errors, []);
        if (failure) throw new Error(failure);
        return result;
      }
    },
    async close() {
      socket.terminate();
      server.close();
      await browser.stop();
    },
  };
}
