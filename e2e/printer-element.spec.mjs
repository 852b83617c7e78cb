import { axeViolations } from './support/checks.mjs';
import { expect, test } from './support/test.mjs';
import { attachPrinter } from './support/usb-printer.mjs';

const statusOf = (page) => page.locator('thermal-printer').getByRole('status');

test('it connects by keyboard, tells a cashier what is wrong, and passes axe', async ({ till, page }) => {
  await page.goto('plain.html');
  await expect(statusOf(page)).toHaveText('No printer connected');
  expect(await axeViolations(page)).toEqual([]);
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(statusOf(page)).toContainText('Ready');
  await expect(page.getByRole('button', { name: 'Disconnect' })).toBeFocused();
  for (const [sensors, words] of [
    [{ paper: 'low' }, 'running low'],
    [{ paper: 'out' }, 'Load a new roll'],
    [{ paper: 'ok', coverOpen: true }, 'cover'],
    [{ coverOpen: false, error: 'cutter' }, 'cutter is jammed'],
  ]) {
    till.set(sensors);
    await expect(statusOf(page)).toContainText(words);
  }
  expect(await axeViolations(page)).toEqual([]);
  await page.getByRole('button', { name: 'Continue' }).click();
  await expect(statusOf(page)).toContainText('Ready');
  till.set({ error: 'jam' });
  await expect(statusOf(page)).toContainText('jammed');
  await page.getByRole('button', { name: 'Continue' }).click();
  await expect(statusOf(page)).toContainText('Ready');
  till.powerOff();
  await expect(statusOf(page)).toContainText('unplugged');
  till.powerOn();
  await expect(statusOf(page)).toContainText('Ready');
});

test('it reconnects after a reload with no click, until it is disconnected', async ({ till, page }) => {
  await page.goto('plain.html');
  await page.getByRole('button', { name: 'Connect USB' }).click();
  await expect(statusOf(page)).toContainText('Ready');
  await page.reload();
  await expect(statusOf(page)).toContainText('Ready');
  await page.locator('thermal-receipt').evaluate((receipt) => receipt.print());
  expect(till.paper.text).toBe('Crème brûlée €6.20');
  await page.getByRole('button', { name: 'Disconnect' }).click();
  await expect.poll(() => page.evaluate(() => localStorage.getItem('thermal-receipt:printer:till'))).toBe(null);
});

test('a printer remembered in format version 1, and one named by device, are told apart', async ({
  till,
  context,
  page,
}) => {
  const kitchen = await attachPrinter(context, 'KITCHEN');
  await page.goto('lab.html');
  await page.evaluate(async () => {
    localStorage.setItem('thermal-receipt:printer:till', '{"version":1,"device":"usb:0483:5743:TILL"}');
    window.lab.mount(`
      <thermal-printer id="till" profile="volcora-80"></thermal-printer>
      <thermal-printer id="kitchen" profile="volcora-80" device="usb:0483:5743:KITCHEN"></thermal-printer>
      <thermal-receipt printer="till">Bill</thermal-receipt>
      <thermal-receipt printer="kitchen">Soup</thermal-receipt>`);
    await Promise.all([...document.querySelectorAll('thermal-receipt')].map((receipt) => receipt.print()));
  });
  expect([till.paper.text, kitchen.paper.text]).toEqual(['Bill', 'Soup']);
});

test('content and order are fixed at print(), also before the printer is connected', async ({ till, page }) => {
  await page.goto('lab.html');
  await page.evaluate(async () => {
    const receipt = window.lab.mount(
      '<thermal-printer device="usb" profile="volcora-80"></thermal-printer><thermal-receipt></thermal-receipt>',
    );
    const jobs = ['one', 'two', 'three'].map((word) => ((receipt.textContent = word), receipt.print()));
    receipt.textContent = 'later';
    await Promise.all(jobs);
  });
  expect(till.paper.text).toBe('one\ntwo\nthree');
});

test('a second tab is told who holds the printer', async ({ till, context, page }) => {
  const other = await context.newPage();
  await Promise.all([page.goto('plain.html'), other.goto('plain.html')]);
  await page.getByRole('button', { name: 'Connect USB' }).click();
  await expect(statusOf(page)).toContainText('Ready');
  await other.getByRole('button', { name: 'Connect USB' }).click();
  await expect(other.locator('thermal-printer').getByRole('alert')).toContainText('other tab');
  expect(till.paper.text).toBe('');
});

test('words and looks can be replaced', async ({ lab }) => {
  await lab.addStyleTag({
    content: 'thermal-printer { --thermal-accent: rgb(1, 2, 3) } ::part(status) { color: rgb(4, 5, 6) }',
  });
  await lab.evaluate(() => {
    window.lab.mount('<thermal-printer links="usb"></thermal-printer><thermal-receipt></thermal-receipt>');
    document.querySelector('thermal-printer').strings = { notConnected: 'Kein Drucker', connectUsb: '<Verbinden>' };
  });
  await expect(statusOf(lab)).toHaveText('Kein Drucker');
  await expect(statusOf(lab)).toHaveCSS('color', 'rgb(4, 5, 6)');
  await expect(lab.getByRole('button')).toHaveText(['<Verbinden>']);
  await expect(lab.getByRole('button')).toHaveCSS('background-color', 'rgb(1, 2, 3)');
});

test.describe('in a browser with none of the three APIs', () => {
  test.beforeEach(async ({ page }) => {
    await page.addInitScript(() => ['usb', 'serial', 'bluetooth'].forEach((name) => delete Navigator.prototype[name]));
    await page.goto('plain.html');
  });

  test('it says so, and the receipt can be saved as a PNG', async ({ page }) => {
    await expect(statusOf(page)).toContainText('cannot reach a receipt printer');
    const [download] = await Promise.all([page.waitForEvent('download'), page.getByText('Save as PNG').click()]);
    const png = Buffer.concat(await (await download.createReadStream()).toArray());
    expect([png.toString('latin1', 1, 4), png.readUInt32BE(16)]).toEqual(['PNG', 576]);
  });

  test('the print dialog gets the receipt alone, at its true width', async ({ page }) => {
    await page.evaluate(() => {
      const append = document.body.appendChild;
      document.body.appendChild = (frame) => {
        const view = append.call(document.body, frame).contentWindow;
        view.print = () =>
          (window.printed = {
            page: view.document.adoptedStyleSheets[0].cssRules[0].style.size,
            widths: [...view.document.body.children].map((child) => Math.round((child.clientWidth * 25.4) / 96)),
          });
        return frame;
      };
    });
    await page.getByRole('button', { name: 'Print…' }).click();
    await expect
      .poll(() => page.evaluate(() => window.printed))
      .toEqual({ page: expect.stringMatching(/^80\.\d+mm /), widths: [72] });
  });
});
