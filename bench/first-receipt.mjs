// A till's first receipt, in a new tab with an empty cache.
import { logo, saleMarkup } from './content.mjs';
import { png } from './png.mjs';
import { summary } from './race.mjs';
import { checkSameDots, checkSameText } from './same-paper.mjs';
import { buildPage, serve } from './site.mjs';

/** 20 Mbit/s, and 20 ms there and back. */
export const BROADBAND = { offline: false, latency: 20, downloadThroughput: 2_500_000, uploadThroughput: -1 };

/** Serves the pages `ours`, `preview` and `rpe`. */
export async function openTills() {
  const files = {
    ...(await buildPage('tills/ours.html')),
    ...(await buildPage('tills/rpe.html')),
    '/logo.png': png(logo()),
  };
  for (const page of ['/tills/ours.html', '/tills/rpe.html'])
    files[page] = files[page].replace('<!-- sale -->', saleMarkup(1));
  files['/tills/preview.html'] = files['/tills/ours.html'].replace(' no-preview', '');
  return serve(files);
}

/** The job, the time from navigation to its last byte, and the gzipped size of all scripts that were fetched. */
export async function visit(browser, site, till, network) {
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
    if (till === 'preview') await page.evaluate(() => window.previewed.then(() => {}));
    const scripts = site.sent.filter(({ path }) => path.endsWith('.js'));
    return { at, bytes: Uint8Array.from(bytes), scripts, code: scripts.reduce((sum, { size }) => sum + size, 0) };
  } finally {
    await context.close();
  }
}

async function raceTills(browser, site, rounds, network) {
  const times = { ours: [], rpe: [] };
  for (let round = 0; round < rounds; round++)
    for (const till of round % 2 ? ['ours', 'rpe'] : ['rpe', 'ours'])
      times[till].push((await visit(browser, site, till, network)).at);
  const { ms, ratio } = summary(times);
  return { ours: ms('ours'), rpe: ms('rpe'), ratio: ratio('rpe', 'ours') };
}

export async function firstReceipt(browser) {
  const site = await openTills();
  try {
    const visits = {};
    for (const till of ['ours', 'preview', 'rpe']) visits[till] = await visit(browser, site, till);
    const jobs = [visits.ours.bytes, visits.rpe.bytes];
    await checkSameText(jobs);
    await checkSameDots(jobs, logo().height);
    return {
      code: { ours: visits.ours.code, preview: visits.preview.code, rpe: visits.rpe.code },
      local: await raceTills(browser, site, 15),
      remote: await raceTills(browser, site, 5, BROADBAND),
    };
  } finally {
    site.close();
  }
}
