import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { scan } from './support/checks.mjs';
import { expectHydratedTill } from './support/react.mjs';
import { ROOT } from './support/site.mjs';
import { expect, test } from './support/test.mjs';

for (const framework of ['react', 'vue', 'lit'])
  test(`${framework} prints the new state straight after a change`, async ({ till, page }) => {
    await page.goto(`${framework}.html`);
    await expect(page.locator('output')).toHaveText('connected');
    await page.getByRole('button', { name: 'Add and print' }).click();
    await expect.poll(() => till.paper.events.map(({ type }) => type)).toEqual(['cut']);
    expect(till.paper.text.replace(/ +/g, ' ').split('\n')).toEqual(['Tea 1.00', '<b>Cake</b> 2.00', '2 items']);
    expect(await scan(till.paper.image)).toEqual(['order-2']);
    const { content } = await page.locator('thermal-receipt').evaluate((receipt) => receipt.toJSON());
    expect(JSON.stringify(content[1])).toMatch(/"bold":true/);
    expect(JSON.stringify(content[1])).toMatch(/"scaleX":2/);
    expect(JSON.stringify(content[1])).not.toMatch(/"invert":true/);
  });

test('React 19 components keep their objects and listeners after hydration', async ({ till, page }) => {
  await page.goto('react-hydrate.html');
  await expectHydratedTill(page, till, ROOT + 'e2e/pages', '19');
});

test('the build keeps the directive that lets a server component use the React components', () => {
  expect(readFileSync(new URL(import.meta.resolve('thermal-receipt/react')), 'utf8')).toMatch(/^["']use client["']/);
});

test.describe('print({ afterRender: true })', () => {
  /** `window.order(text)` changes the markup as a framework would. A hidden tab has slow timers and no frames. */
  async function open(page, schedule, hidden) {
    await page.goto('lab.html');
    await page.evaluate(
      async ([schedule, hidden]) => {
        const { lab } = window;
        window.device = await lab.VirtualPrinter.create({ profile: 'volcora-80' });
        window.receipt = lab.mount('Order 1');
        window.receipt.printer = await lab.Printer.connect(lab.virtualTransport(window.device), {
          profile: 'volcora-80',
        });
        if (hidden) {
          const [timer, frames] = [setTimeout, []];
          window.setTimeout = (run, delay = 0) => timer(run, delay || 300);
          window.requestAnimationFrame = (run) => frames.push(run);
          Object.defineProperty(document, 'hidden', { value: true, configurable: true });
          document.dispatchEvent(new Event('visibilitychange'));
          window.show = () => {
            delete document.hidden;
            for (const run of frames) run();
          };
        }
        window.order = (text) => {
          const render = () => (window.receipt.textContent = text);
          if (schedule === 'microtask') queueMicrotask(render);
          if (schedule.includes('timer')) setTimeout(render);
          if (schedule.includes('frame')) requestAnimationFrame(render);
        };
        window.printNext = () => window.receipt.print({ afterRender: true });
      },
      [schedule, hidden],
    );
  }
  const paperOf = (page) => page.evaluate(() => window.device.paper.text);

  for (const [schedule, hidden] of [
    ['timer', false],
    ['frame', false],
    ['microtask', true],
    ['timer or frame', true],
  ])
    test(`waits for an update by ${schedule}${hidden ? ' in a hidden tab' : ''}, and not for none`, async ({
      page,
    }) => {
      await open(page, schedule, hidden);
      await page.evaluate(async () => {
        await window.printNext();
        // Deeply nested timers are delayed, which is how a poll for new orders runs.
        for (let depth = 0; depth < 6; depth++) await new Promise((resolve) => setTimeout(resolve, 1));
        window.receipt.textContent = 'Order 1 is paid';
        window.order('Order 2');
        await window.printNext();
        await window.printNext();
      });
      expect(await paperOf(page)).toBe('Order 1\nOrder 2\nOrder 2');
    });

  test('does not take the next order for one that was rendered already', async ({ page }) => {
    await open(page, 'microtask', true);
    await page.evaluate(async () => {
      const first = window.printNext();
      await new Promise((resolve) => setTimeout(resolve, 100));
      window.order('Order 2');
      await new Promise((resolve) => setTimeout(resolve, 1));
      await Promise.all([first, window.printNext()]);
    });
    expect(await paperOf(page)).toBe('Order 1\nOrder 2');
  });

  test('never prints the previous order while a hidden tab holds a frame back', async ({ page }) => {
    await open(page, 'frame', true);
    const results = await page.evaluate(async () => {
      const jobs = [];
      for (const text of ['Order 2', 'Order 3']) {
        window.order(text);
        jobs.push(window.lab.errorOf(window.printNext()));
        await new Promise((resolve) => setTimeout(resolve, 600));
      }
      window.show();
      return Promise.all(jobs);
    });
    expect(results).toEqual([expect.objectContaining({ code: 'timeout', delivery: 'none' }), undefined]);
    expect(await paperOf(page)).toBe('Order 3');
  });
});

test('plain HTML needs one script tag', async ({ till, page }) => {
  await page.goto('plain.html');
  await page.getByRole('button', { name: 'Connect USB' }).click();
  await page.getByRole('button', { name: 'Print it' }).click();
  await expect.poll(() => till.paper.events.length).toBe(1);
  expect(till.paper.text).toBe('Crème brûlée €6.20');
  expect(await scan(till.paper.image)).toEqual(['order-9']);
});

test('a classic script finds the bundle in a global, and the virtual printer is fetched on demand', async ({
  page,
}) => {
  const requests = [];
  page.on('request', (request) => requests.push(request.url()));
  const fetchesOfVirtualPrinter = () => requests.filter((url) => url.includes('/bundle-part-')).length;
  await page.goto('plain.html');
  await page.evaluate(() => window.ThermalReceipt.preload());
  expect(fetchesOfVirtualPrinter()).toBe(0);
  const text = await page.evaluate(async () => {
    const { fromHtml, loadVirtualPrinter, Printer } = window.ThermalReceipt;
    const { VirtualPrinter, virtualTransport } = await loadVirtualPrinter();
    const device = await VirtualPrinter.create({ profile: 'epson-tm-t20' });
    await (await Printer.connect(virtualTransport(device))).print(fromHtml('<p>Soup</p>', { look: 'text' }));
    return device.paper.text.trim();
  });
  expect([text, fetchesOfVirtualPrinter()]).toEqual(['Soup', 1]);
});

test("the bundle leaves a page's own global of that name alone", async ({ page }) => {
  await page.addInitScript(() => (window.ThermalReceipt = 'mine'));
  await page.goto('plain.html');
  await expect(page.getByRole('button', { name: 'Connect USB' })).toBeVisible();
  expect(await page.evaluate(() => window.ThermalReceipt)).toBe('mine');
});

test('a server can import the elements and render their tags', () => {
  const script = `
    import 'thermal-receipt/elements';
    import { createElement } from 'react';
    import { renderToString } from 'react-dom/server';
    console.log(renderToString(createElement('thermal-receipt', { cut: 'full' }, 'Tea')));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT, encoding: 'utf8' });
  expect(output.trim()).toBe('<thermal-receipt cut="full">Tea</thermal-receipt>');
});
