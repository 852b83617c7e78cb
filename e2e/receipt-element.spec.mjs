// <thermal-receipt> with a look, with a spool, and beside its preview.
import { expect, test } from './support/test.mjs';

const statusOf = (page) => page.locator('thermal-printer').getByRole('status');

/** Keeps the text of each new preview, or the code of its error, in `window.previews`. */
const mountWatched = (page, markup) =>
  page.evaluate((markup) => {
    window.previews = [];
    window.receipt = window.lab.mount(markup);
    window.receipt.addEventListener('previewchange', ({ detail }) => {
      window.preview = detail;
      window.previews.push(detail.error?.code ?? detail.paper.text.replace(/ +/g, ' '));
    });
  }, markup);
const lastPreview = (page) => expect.poll(() => page.evaluate(() => window.previews.at(-1)));

test.describe('with a look', () => {
  const markup = `
    <style>.row { display: flex; justify-content: space-between } @media print { .screen { display: none } }</style>
    <thermal-printer device="usb" profile="volcora-80"></thermal-printer>
    <thermal-receipt look="text" cut="full">
      <div class="row"><span>Pens 2</span><span>4.00</span></div><p class="screen">Back</p>
    </thermal-receipt>`;

  test('style sheets count, and content is fixed at print()', async ({ till, lab }) => {
    await lab.evaluate((markup) => {
      const receipt = window.lab.mount(markup);
      const printing = receipt.print();
      receipt.replaceChildren('Later');
      return printing;
    }, markup);
    expect(till.paper.text).toMatch(/^Pens 2 {20,}4\.00$/);
    expect(till.paper.events).toMatchObject([{ type: 'cut' }]);
  });

  test('the preview follows the markup, the style sheets and the look', async ({ lab }) => {
    await mountWatched(lab, markup);
    await lastPreview(lab).toBe('Pens 2 4.00');
    await lab.evaluate(() => (window.receipt.querySelector('span').textContent = 'Ink 1'));
    await lastPreview(lab).toBe('Ink 1 4.00');
    await lab.addStyleTag({ content: '.row { text-transform: uppercase }' });
    await lastPreview(lab).toBe('INK 1 4.00');
    await lab.evaluate(() => (window.receipt.look = 'exact'));
    await lastPreview(lab).toBe('');
    expect(await lab.evaluate(() => window.preview.paper.image.data.includes(0))).toBe(true);
    await lab.evaluate(() => window.receipt.setAttribute('look', 'pretty'));
    await expect(lab.locator('thermal-receipt').getByRole('alert')).toContainText('pretty');
    await lab.evaluate(() => window.receipt.removeAttribute('look'));
    await lastPreview(lab).toContain('Back');
  });

  test('toJSON() says what to use instead', async ({ lab }) => {
    await expect(lab.evaluate((markup) => window.lab.mount(markup).toJSON(), markup)).rejects.toThrow('fromHtml');
  });
});

test('a preview stands back until the first bytes of a job have gone', async ({ lab }) => {
  await mountWatched(
    lab,
    '<thermal-printer profile="volcora-80"></thermal-printer><thermal-receipt>1</thermal-receipt>',
  );
  await lab.evaluate(async () => {
    const device = await window.lab.VirtualPrinter.create({ profile: 'volcora-80' });
    await document.querySelector('thermal-printer').connect(window.lab.virtualTransport(device));
  });
  await lastPreview(lab).toBe('1');
  await lab.evaluate(() => {
    window.receipt.textContent = '2';
    // Several times what the preview takes when it does not wait.
    const onStart = () => new Promise((resolve) => setTimeout(resolve, 250)).then(() => window.previews.push('start'));
    return window.receipt.print({ onStart });
  });
  await lastPreview(lab).toBe('2');
  expect((await lab.evaluate(() => window.previews)).slice(-2)).toEqual(['start', '2']);
});

test.describe('with a spool', () => {
  /** The app's own connect() takes only what a person chose. */
  async function openTab(page) {
    await page.goto('lab.html');
    await mountWatched(page, '<thermal-printer></thermal-printer><thermal-receipt>Soup</thermal-receipt>');
    await page.evaluate(async () => {
      const { Printer, Spool } = window.lab;
      const connect = (chosen) => chosen && Printer.connect(chosen, { profile: 'volcora-80' });
      window.spool = document.querySelector('thermal-printer').spool = await Spool.open({ name: 'till', connect });
    });
    return page;
  }
  const print = (page, options) =>
    page.evaluate(
      (options) =>
        window.receipt.print(options).then(
          ({ outcome }) => outcome,
          ({ code, delivery }) => `${code}/${delivery}`,
        ),
      options,
    );

  test('every tab shows the printer, connects it and prints through it', async ({ till, context, page }) => {
    const tabs = [await openTab(page), await openTab(await context.newPage())];
    for (const tab of tabs) await expect(statusOf(tab)).toHaveText('No printer connected');
    const early = print(tabs[0], { id: 'order-1' });
    await tabs[1].getByRole('button', { name: 'Connect USB' }).click();
    expect(await early).toBe('confirmed');
    for (const tab of tabs) {
      await expect(statusOf(tab)).toContainText(/Ready.*Volcora/);
      await expect.poll(() => tab.evaluate(() => window.preview.job.profile.id)).toBe('volcora-80');
    }
    expect([await print(tabs[1], { id: 'order-1' }), await print(tabs[1])]).toEqual(['confirmed', 'confirmed']);
    expect(till.paper.text).toBe('Soup\nSoup');

    till.set({ error: 'cutter' });
    for (const tab of tabs) await expect(statusOf(tab)).toContainText('cutter is jammed');
    await tabs[0].getByRole('button', { name: 'Continue' }).click();
    for (const tab of tabs) await expect(statusOf(tab)).toContainText('Ready');
  });

  test('print() tells of a job that fails, and a signal discards one that waits', async ({ till, page }) => {
    await openTab(page);
    const aborted = await page.evaluate(() =>
      window.lab.errorOf(window.receipt.print({ signal: AbortSignal.timeout(300) })),
    );
    expect(aborted).toMatchObject({ code: 'aborted', delivery: 'none' });
    await page.getByRole('button', { name: 'Connect USB' }).click();
    await expect(statusOf(page)).toContainText('Ready');
    await page.evaluate(() => {
      window.receipt.spool = window.spool;
      document.querySelector('thermal-printer').remove();
      window.receipt.innerHTML = `<thermal-barcode value="${'WIDE'.repeat(18)}"></thermal-barcode>`;
    });
    expect(await print(page)).toBe('does-not-fit/none');
    await page.evaluate(() => (window.receipt.textContent = 'Tea'));
    expect([await print(page), till.paper.text]).toEqual(['confirmed', 'Tea']);
  });
});
