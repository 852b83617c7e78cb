import { axeViolations, pixelsOf, scan } from './support/checks.mjs';
import { expect, test } from './support/test.mjs';

const button = (page, name) => page.getByRole('button', { name, exact: true });
const virtualPaper = (page) => page.getByRole('region', { name: 'Virtual paper' });
const previewText = (page) => page.locator('demo-output thermal-paper:visible').evaluate(({ paper }) => paper?.text);
const openFile = (page, name, buffer) =>
  page.getByLabel('Open file').setInputFiles({ name, mimeType: 'application/octet-stream', buffer });

test.beforeEach(({ page }) => page.goto('demo/'));

test('with no hardware it prints to the virtual printer, and the QR code scans', async ({ page }) => {
  await button(page, 'Print').click();
  await expect(page.locator('#outcome')).toContainText('confirmed');
  await expect(page.getByText('Cuts: 1')).toBeVisible();
  expect(await scan(await pixelsOf(virtualPaper(page).locator('canvas')))).toEqual(['https://shop.example/r/1042']);
});

test('it connects to a USB printer, shows its status, and tries its parts', async ({ till, page }) => {
  await page.reload();
  await page.getByRole('combobox', { name: 'Profile' }).selectOption('volcora-80');
  await button(page, 'Connect USB').click();
  await expect(page.getByText('Cover closed')).toBeVisible();
  await expect(page.getByText('Counters')).toBeVisible();
  for (const name of ['Drawer', 'Cut']) {
    await button(page, name).click();
    await expect(page.locator('#outcome')).not.toBeEmpty();
  }
  await expect.poll(() => till.paper.events.map(({ type }) => type)).toEqual(['drawer', 'cut']);
});

for (const profile of ['pos-58', 'epson-tm-t20', 'star-tsp100'])
  test(`every sample previews on ${profile}`, async ({ page }) => {
    await page.getByRole('combobox', { name: 'Profile' }).selectOption(profile);
    const summary = page.locator('demo-output .hint');
    const samples = await page.getByLabel('Sample').locator('option').allTextContents();
    expect(samples.length).toBeGreaterThanOrEqual(6);
    await expect(summary).toContainText('bytes');
    for (const sample of samples.toReversed()) {
      const before = await summary.textContent();
      await page.getByLabel('Sample').selectOption(sample);
      await expect(summary).not.toHaveText(before);
      await expect(summary, sample).toContainText('bytes');
      await expect(page.locator('.messages .error'), sample).toHaveCount(0);
    }
  });

test('errors, the listing and the bytes follow the editor', async ({ page }) => {
  await page.getByRole('textbox').fill('<thermal-barcode type="ean13" value="12"></thermal-barcode>');
  await expect(page.locator('.messages .error')).toContainText('12 digits');
  await expect(button(page, 'Print')).toBeDisabled();
  await page.getByRole('textbox').fill('<b>Hi</b>');
  await button(page, 'Listing').click();
  await expect(page.locator('.listing')).toContainText('ESC E');
  await button(page, 'Hex').click();
  await expect(page.locator('demo-output pre')).toContainText('1b 40');
  const [download] = await Promise.all([page.waitForEvent('download'), button(page, 'Download .bin').click()]);
  expect(Buffer.concat(await (await download.createReadStream()).toArray()).toString('latin1')).toContain(
    '\x1bE\x01Hi',
  );
});

test('a job waits while a fault is switched on', async ({ page }) => {
  await button(page, 'Use virtual printer').click();
  await page.getByLabel('Paper out').check();
  await expect(page.locator('thermal-printer')).toContainText('Load a new roll');
  await button(page, 'Print').click();
  await expect(button(page, 'Cancel job')).toBeVisible();
  await expect(virtualPaper(page)).toContainText('Nothing is printed yet');
  await page.getByLabel('Paper out').uncheck();
  await expect(page.locator('#outcome')).toContainText('confirmed');
});

test('a job from elsewhere is rendered, and its unknown commands are named', async ({ page }) => {
  await openFile(page, 'job.bin', Buffer.from('\x1b@\x1ba\x01Other till\n\x1b\x01', 'latin1'));
  await expect(page.locator('.messages')).toContainText('Offset 16');
  expect(await previewText(page)).toBe('Other till');
});

test('a whole document in UTF-16 opens, and nothing in it runs', async ({ page }) => {
  const html = `\ufeff<!doctype html><title>Title</title><style>body { display: none }</style>\r
    <script>window.ran = 1</script><body onload="window.ran = 1"><p>Crème €1</p>\r
    <svg width="8" height="8" onload="window.ran = 1"></svg><iframe srcdoc="<script>parent.ran = 1</script>"></iframe>
    <details open ontoggle="window.ran = 1"></details>`;
  await openFile(page, 'receipt.html', Buffer.from(html, 'utf16le'));
  await expect.poll(() => previewText(page)).toBe('Crème €1');
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});

test('the guided set-up ends in a profile that is kept', async ({ page }) => {
  await button(page, 'Set up an unknown printer').click();
  const dialog = page.getByRole('dialog');
  await button(dialog, 'Print test strip').click();
  await expect(dialog.locator('canvas')).toBeVisible();
  expect(await axeViolations(page, 'dialog')).toEqual([]);
  while (await button(dialog, 'Next').isVisible()) {
    for (const question of await dialog.getByRole('group').all()) await question.getByRole('radio').first().check();
    await button(dialog, 'Next').click();
  }
  expect(JSON.parse(await dialog.locator('pre').textContent())).toMatchObject({ version: 1, width: 384 });
  await button(dialog, 'Save and use').click();
  await page.reload();
  await page.getByRole('combobox', { name: 'Profile' }).selectOption('My printer (saved)');
  await expect(page.locator('demo-output canvas')).toHaveAttribute('width', '384');
});

for (const [colorScheme, width] of [
  ['light', 1366],
  ['dark', 360],
])
  test(`it passes axe and fits a ${colorScheme} screen of ${width} pixels`, async ({ page }) => {
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await button(page, 'Print').click();
    await expect(page.locator('#outcome')).toContainText('confirmed');
    expect(await axeViolations(page)).toEqual([]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(width);
  });
