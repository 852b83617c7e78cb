import { expect, test } from './support/test.mjs';

/* global lab, counts, connect, idle */

/** Counts what a warm-up can be seen by, and gives the page a printer that takes anything. */
async function watch(page) {
  const seen = { requests: [], messages: [] };
  page.on('request', (request) => seen.requests.push(request.url()));
  page.on('console', (message) => seen.messages.push(message.text()));
  await page.evaluate(() => {
    window.counts = { frames: 0, openFrames: 0, reads: 0, writes: 0, events: 0 };
    new MutationObserver((records) => {
      for (const { addedNodes, removedNodes } of records) {
        counts.frames += addedNodes.length;
        counts.openFrames += addedNodes.length - removedNodes.length;
      }
    }).observe(document.documentElement, { childList: true });
    const count = (owner, method, name) => {
      const original = owner[method];
      owner[method] = function (...args) {
        counts[name]++;
        return original.apply(this, args);
      };
    };
    count(OffscreenCanvasRenderingContext2D.prototype, 'getImageData', 'reads');
    count(EventTarget.prototype, 'dispatchEvent', 'events');

    // The test hands out the idle moments, so that it does not depend on the machine's speed.
    const waiting = [];
    window.requestIdleCallback = (callback) => waiting.push(callback);
    window.idle = async (isDone) => {
      while (!isDone()) {
        waiting.shift()?.();
        await new Promise((resolve) => setTimeout(resolve));
      }
    };
    window.waiting = waiting;
    window.connect = async (options, { Printer } = lab) => {
      const write = async () => void counts.writes++;
      const link = { twoWay: false, backPressure: true, write, close: async () => {} };
      const transport = { info: { link: 'sink' }, open: async () => link };
      const printer = await Printer.connect(transport, { profile: 'epson-tm-t20', ...options });
      Object.assign(counts, { writes: 0, events: 0 });
      return printer;
    };
  });
  return seen;
}

const filesOf = ({ requests }) => requests.filter((url) => /^http/.test(url) && !url.endsWith('.js'));

test('it lays out both looks, and sends, fires, logs and requests nothing', async ({ lab: page }) => {
  await page.route('**/late-*', () => {});
  await page.evaluate(() => {
    const css = '@font-face{font-family:Unused;src:url(late-font.woff2)} td{font-family:Unused}';
    document.head.append(Object.assign(document.createElement('style'), { textContent: css }));
  });
  const requested = page.waitForRequest('**/late-logo.png');
  await page.evaluate(() => void lab.mount('<img src="late-logo.png"><thermal-drawer></thermal-drawer>'));
  await requested;
  const seen = await watch(page);
  await page.evaluate(async () => {
    await connect();
    await idle(() => counts.frames === 4 && !counts.openFrames);
  });
  expect(await page.evaluate(() => counts)).toMatchObject({ writes: 0, events: 0 });
  expect(filesOf(seen)).toEqual([]);
  expect(seen.messages).toEqual([]);
});

test('a print in the middle of it does not wait, is the same as without it, and ends it', async ({ lab: page }) => {
  await watch(page);
  const { same, frames, openFrames } = await page.evaluate(async () => {
    const printer = await connect();
    await idle(() => counts.openFrames && window.waiting.length);
    // No idle moment comes until the print has ended.
    const html = '<h1>Total 12.50</h1>';
    const receipt = await lab.fromHtml(html);
    await printer.print(receipt);
    const during = await printer.encode(receipt);
    const before = counts.frames;
    await idle(() => !counts.openFrames && !window.waiting.length);
    const frames = counts.frames - before;
    const after = await printer.encode(await lab.fromHtml(html));
    return { same: during.bytes.join() === after.bytes.join(), frames, openFrames: counts.openFrames };
  });
  expect({ same, frames, openFrames }).toEqual({ same: true, frames: 0, openFrames: 0 });
});

test('a simulated clock gets no warm-up', async ({ lab: page }) => {
  await watch(page);
  const asked = await page.evaluate(async () => {
    const clock = new lab.SimulatedClock();
    await clock.run(connect({ clock }));
    const withClock = window.waiting.length;
    await connect();
    return [withClock, window.waiting.length];
  });
  expect(asked).toEqual([0, 1]);
});

test('markup draws its loaded logo beforehand, and loads the code for HTML only for a look', async ({ page }) => {
  await page.goto('plain.html');
  const seen = await watch(page);
  await page.evaluate(async () => {
    const library = await import('/vendor/thermal-receipt.js');
    const src = Object.assign(document.createElement('canvas'), { width: 64 }).toDataURL();
    document.body.innerHTML = `<thermal-receipt no-preview><img src="${src}"></thermal-receipt>`;
    await document.querySelector('img').decode();
    await connect({}, library);
    await idle(() => counts.reads && !window.waiting.length);
  });
  expect(await page.evaluate(() => counts)).toMatchObject({ reads: 1, frames: 0, writes: 0 });
  expect(seen.requests.filter((url) => /lay-out|symbol-writer|cell-font/.test(url))).toEqual([]);

  await page.evaluate(async () => {
    document.body.innerHTML = '<thermal-receipt no-preview look="text">Total</thermal-receipt>';
    await idle(() => counts.frames === 2 && !counts.openFrames);
  });
  expect(seen.requests.filter((url) => /lay-out/.test(url))).toHaveLength(1);
});

test("a logo's dots are made once, and again when one pixel changes", async ({ lab: page }) => {
  const [first, second, changed] = await page.evaluate(async () => {
    const receipt = lab.mount('<canvas width="64" height="32"></canvas>');
    const context = receipt.querySelector('canvas').getContext('2d');
    context.fillRect(0, 0, 32, 32);
    // Only the choice of a dithering method makes a histogram, which has 256 counters.
    let histograms = 0;
    window.Uint32Array = new Proxy(Uint32Array, {
      construct: (Type, args) => ((histograms += args[0] === 256), new Type(...args)),
    });
    const print = async () => {
      histograms = 0;
      const { ink } = await lab.paperOf(receipt);
      return { dots: ink.dots, isDithered: histograms > 0 };
    };
    const prints = [await print(), await print()];
    context.fillRect(40, 8, 1, 1);
    return [...prints, await print()];
  });
  expect(first).toEqual({ dots: 1024, isDithered: true });
  expect(second).toEqual({ dots: 1024, isDithered: false });
  expect(changed).toEqual({ dots: 1025, isDithered: true });
});

test('a barcode prints offline, half a minute after connecting', async ({ page, context }) => {
  await page.clock.install();
  await page.goto('lab.html');
  await page.waitForFunction(() => window.lab);
  const { requests } = await watch(page);
  await page.evaluate(async () => void (window.printer = await connect()));
  await page.evaluate(() => window.printer.encode({ version: 1, content: [{ type: 'text', text: 'Soup' }] }));
  await page.clock.fastForward(30_000);
  // The parts load one after another, so a request for a later one shows that the barcodes' code has arrived.
  await expect.poll(() => requests.join(' ')).toMatch(/\/barcodes-.*\/size-checks-/);
  await context.setOffline(true);
  const content = [{ type: 'barcode', symbology: 'ean13', value: '400638133393' }];
  const result = await page.evaluate((content) => window.printer.print({ version: 1, content }), content);
  expect(result.outcome).toBe('sent');
});
