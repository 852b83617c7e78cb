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

const DISABLED_FEATURES = [
  // Each new window loads the address bar's pop-ups. That is over a second of work, beside whatever the page does.
  'WebUIOmniboxPopup',
  'WebUIOmniboxAimPopup',
  // This list replaces Playwright's own. Of those, these keep it in control of pages, and Chromium off the internet.
  'AvoidUnnecessaryBeforeUnloadCheckSync',
  'DestroyProfileOnBrowserClose',
  'HttpsUpgrades',
  'HttpsFirstBalancedModeAutoEnable',
  'PaintHolding',
  'AvoidCorsURLLoaderRestartOnRedirect',
  'MediaRouter',
  'OptimizationHints',
  'NetworkTimeServiceQuerying',
  'AimEnabled',
  'PreconnectToSearch',
];

export async function launchOptions() {
  const quiet = ['background-networking', 'component-update', 'sync', 'quic'].map((name) => `--disable-${name}`);
  const args = ['--enable-blink-features=WebBluetooth', `--disable-features=${DISABLED_FEATURES}`, ...quiet];
  return { executablePath: await findChromium(), args };
}
