// The day's first sale, from the tap to the first byte, in a new tab that has been idle since it connected.
import { logo } from './content.mjs';
import { png } from './png.mjs';
import { median, summary } from './race.mjs';
import { checkAlike, checkSameDots, checkSameText } from './same-paper.mjs';
import { buildPage, serve } from './site.mjs';

const IDLE_MS = 2000;
const ROUNDS = Number(process.env.ROUNDS ?? 9);

async function sell(browser, site, name) {
  const context = await browser.newContext();
  try {
    const page = await context.newPage();
    await page.goto(`${site.origin}/tills/${name}.html`);
    await page.waitForFunction(() => window.tap);
    await page.waitForTimeout(IDLE_MS);
    const { bytes, ...figures } = await page.evaluate(() => window.tap());
    return { ...figures, bytes: Uint8Array.from(bytes) };
  } finally {
    await context.close();
  }
}

async function raceSales(browser, [ours, peer], check) {
  const pages = { ...(await buildPage(`tills/${ours}.html`)), ...(await buildPage(`tills/${peer}.html`)) };
  const site = await serve({ ...pages, '/logo.png': png(logo()) });
  try {
    const sales = { [ours]: [], [peer]: [] };
    for (let round = 0; round < ROUNDS; round++) {
      for (const name of round % 2 ? [ours, peer] : [peer, ours]) sales[name].push(await sell(browser, site, name));
      await check([sales[ours][round].bytes, sales[peer][round].bytes]);
    }
    const timesOf = (name) => sales[name].map(({ time }) => time);
    const { ms, ratio } = summary({ ours: timesOf(ours), peer: timesOf(peer) });
    const task = median(sales[ours].map(({ task }) => task));
    return { ours: ms('ours'), peer: ms('peer'), ratio: ratio('peer', 'ours'), task };
  } finally {
    site.close();
  }
}

export async function firstSale(browser) {
  const markup = await raceSales(browser, ['sale-markup', 'sale-rpe'], async (jobs) => {
    await checkSameText(jobs);
    await checkSameDots(jobs, logo().height);
  });
  const html = await raceSales(browser, ['sale-html', 'sale-html-to-image'], (jobs) => checkAlike(...jobs));
  return { markup, html };
}
