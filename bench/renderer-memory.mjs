// Measures the resident memory of Chromium's renderer, since the JavaScript heap shows neither fonts nor images.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildPage, serve } from './site.mjs';

/**
 * Opens a tab that Playwright does not control. Playwright records the network, and the renderer then keeps every
 * data URL until the page closes, which a kiosk's renderer does not.
 */
async function openPlainTab(session, url) {
  const { browserContextId } = await session.send('Target.createBrowserContext', { disposeOnDetach: true });
  const { targetId } = await session.send('Target.createTarget', { url, browserContextId });
  const { sessionId } = await session.send('Target.attachToTarget', { targetId, flatten: false });
  return async (method, params) => {
    const reply = new Promise((resolve) => session.once('Target.receivedMessageFromTarget', resolve));
    await session.send('Target.sendMessageToTarget', { sessionId, message: JSON.stringify({ id: 1, method, params }) });
    const { result, error } = JSON.parse((await reply).message);
    if (result?.exceptionDetails) throw new Error(result.exceptionDetails.exception.description);
    return error ? undefined : result;
  };
}

async function largestRendererBytes(session) {
  const { processInfo } = await session.send('SystemInfo.getProcessInfo');
  const ids = processInfo.filter(({ type }) => type === 'renderer').map(({ id }) => id);
  const kilobytes = execFileSync('ps', ['-o', 'rss=', '-p', ids.join()], { encoding: 'utf8' });
  return Math.max(...kilobytes.trim().split(/\s+/)) * 1024;
}

/** Gives the renderer's bytes after each of these total numbers of receipts. */
export async function rendererMemory(browser, totals) {
  const font = readFileSync(new URL(import.meta.resolve('dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf')));
  const site = await serve({ ...(await buildPage('kiosk.html')), '/font.ttf': font });
  const session = await browser.newBrowserCDPSession();
  try {
    const send = await openPlainTab(session, `${site.origin}/kiosk.html`);
    const evaluate = async (expression) => (await send('Runtime.evaluate', { expression, awaitPromise: true }))?.result;
    while ((await evaluate('window.printReceipts'))?.type !== 'function') await sleep(100);
    const sizes = [];
    for (const [i, total] of totals.entries()) {
      if (!(await evaluate(`printReceipts(${total - (totals[i - 1] ?? 0)})`))) throw new Error('The tab has crashed.');
      // A frame is freed only by a second collection.
      for (let pass = 0; pass < 2; pass++) await send('HeapProfiler.collectGarbage');
      sizes.push(await largestRendererBytes(session));
    }
    return sizes;
  } finally {
    await session.detach();
    site.close();
  }
}
