// A till's first receipt, in a new tab with an empty cache.
import { logo, saleMarkup } from './content.mjs';
import { png } from './png.mjs';
import { summary } from './race.mjs';
import { checkSameDots, checkSameText } from './same-paper.mjs';
import { buildPage, serve } from './site.mjs';

/** 20 Mbit/s, and 20 ms there and back. */
const BROADBAND = { offline: false, latency: 20, downloadThroughput: 2_500_000, uploadThroughput: -1 };

/** Serves the pages `ours`, `encode` and `rpe`. */
export async function openTills() {
  const files = {
    ...(await buildPage('tills/ours.html')),
    ...(await buildPage('tills/encode.html')),
    ...(await buildPage('tills/rpe.html')),
    '/logo.png': png(logo()),
  };
  for (const page of ['/tills/ours.html', '/tills/rpe.html'])
    files[page] = files[page].replace('<!-- sale -->', saleMarkup(1));
  return serve(files);
}

/**
 * The job, the time from navigation to its last byte, and the gzipped size of all scripts that were fetched: until
 * then, and after each further step.
 */
export async function visit(browser, site, till, { network, steps = [] } = {}) {
  const context = await browser.newContext();
  try {
    const page = await context.newPage();
    // The tab's process is started first: that takes longer than either page, and as long for both.
    await page.goto(`${site.origin}/logo.png?start`);
    await page.waitForTimeout(100);
    if (network) await (await context.newCDPSession(page)).send('Network.emulateNetworkConditions', network);
    site.sent.length = 0;
    await page.goto(`${site.origin}/tills/${till}.html`);
    const { at, bytes } = await page.evaluate(() => window.encoded);
    const fetched = () => site.sent.reduce((sum, { path, size }) => sum + (path.endsWith('.js') ? size : 0), 0);
    const code = { encode: fetched() };
    for (const step of steps) {
      await page.evaluate((step) => window.steps[step](), step);
      code[step] = fetched();
    }
    return { at, bytes: Uint8Array.from(bytes), code };
  } finally {
    await context.close();
  }
}

async function raceTills(browser, site, rounds, network) {
  const times = { ours: [], rpe: [] };
  for (let round = 0; round < rounds; round++)
    for (const till of round % 2 ? ['ours', 'rpe'] : ['rpe', 'ours'])
      times[till].push((await visit(browser, site, till, { network })).at);
  const { ms, ratio } = summary(times);
  return { ours: ms('ours'), rpe: ms('rpe'), ratio: ratio('rpe', 'ours') };
}

export async function firstReceipt(browser) {
  const site = await openTills();
  try {
    const ours = await visit(browser, site, 'ours', { steps: ['print', 'preview'] });
    const rpe = await visit(browser, site, 'rpe');
    const alone = await visit(browser, site, 'encode');
    const jobs = [ours.bytes, rpe.bytes];
    await checkSameText(jobs);
    await checkSameDots(jobs, logo().height);
    return {
      code: { ...ours.code, alone: alone.code.encode, rpe: rpe.code.encode },
      local: await raceTills(browser, site, 15),
      remote: await raceTills(browser, site, 5, BROADBAND),
    };
  } finally {
    site.close();
  }
}
