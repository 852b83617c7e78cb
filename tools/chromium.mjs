import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const MAC = '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome';

/** The browser for tests: $CHROMIUM, one on the PATH, or Playwright's own. Undefined if there is none. */
export async function findChromium() {
  const { chromium } = await import('@playwright/test');
  const onPath = NAMES.flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)));
  return [process.env.CHROMIUM, ...onPath, MAC, chromium.executablePath()].find((path) => path && existsSync(path));
}

export async function launchOptions() {
  const quiet = ['background-networking', 'component-update', 'sync', 'quic'].map((name) => `--disable-${name}`);
  return { executablePath: await findChromium(), args: ['--enable-blink-features=WebBluetooth', ...quiet] };
}
