// The demo's printers, its help and its layout.
import { FakeEposPrint, VirtualPrinter } from 'thermal-receipt/testing';
import { axeViolations, pixelsOf, scan } from './support/checks.mjs';
import { button, preview, print, report, select, settled, textOn, virtualPaper } from './support/demo.mjs';
import { expect, test } from './support/test.mjs';

const lamps = (page) => page.locator('.lamps');

test('with no hardware it prints to the virtual printer, and nothing passes that off as a real one', async ({
  page,
}) => {
  await page.goto('demo/');
  await expect(button(page, 'Print')).toHaveAccessibleDescription('Virtual printer');
  await print(page);
  await expect(report(page)).toContainText('No real paper was printed');
  await expect(page.locator('thermal-printer')).toContainText('No printer connected');
  await expect(button(page, 'Connect USB')).toBeVisible();
  await expect(page.getByText('Cuts: 1')).toBeVisible();
  expect(await scan(await pixelsOf(virtualPaper(page).locator('canvas')))).toEqual(['https://shop.example/r/1042']);
});

test('it connects to a USB printer, tries its parts, and can go back to the virtual one', async ({ till, page }) => {
  await page.goto('demo/');
  await select(page, 'Profile').selectOption('volcora-80');
  await button(page, 'Connect USB').click();
  await expect(page.getByRole('heading', { name: 'Real printer' })).toBeVisible();
  await expect(lamps(page)).toContainText('Cover closed');
  await expect(page.getByText('Counters')).toBeVisible();
  for (const name of ['Drawer', 'Cut']) await button(page, name).click();
  await expect(page.locator('demo-printer .report')).toHaveText('Printed: the printer has confirmed it.');
  await button(page, 'Use virtual printer').click();
  await print(page);
  await expect(report(page)).toContainText('virtual printer');
  expect(till.paper.events.map(({ type }) => type)).toEqual(['drawer', 'cut']);
});

test('a job waits while a fault is switched on', async ({ page }) => {
  await page.goto('demo/');
  await page.getByLabel('Paper out').check();
  await expect(lamps(page)).toContainText('Paper out');
  await button(page, 'Print').click();
  await expect(report(page)).toContainText('Waiting for paper in the virtual printer');
  await expect(button(page, 'Cancel job')).toBeVisible();
  await expect(virtualPaper(page)).toContainText('Nothing is printed yet');
  await page.getByLabel('Paper out').uncheck();
  await expect(report(page)).toContainText('confirmed it');
});

test('it offers the bridge and network printers, and remembers the one that was chosen', async ({ page, baseURL }) => {
  const printer = await VirtualPrinter.create({ profile: 'epson-tm-t20' });
  const service = new FakeEposPrint(printer);
  await page.route('**/service.cgi*', async (route, request) => {
    const answer = await service.fetch(request.url(), { body: request.postData() });
    await route.fulfill({ status: answer.status, body: await answer.text() });
  });
  await page.goto('demo/');
  await expect(button(page, 'Bridge…')).toBeVisible();
  await button(page, 'Network printer…').click();
  await page.getByLabel('address').fill('no address');
  await button(page, 'Connect').click();
  await expect(page.getByRole('link', { name: 'Network printer or bridge not reached' })).toBeVisible();
  await page.getByLabel('address').fill(baseURL);
  await button(page, 'Connect').click();
  await expect(button(page, 'Print')).toHaveAccessibleDescription('Real printer');
  await page.reload();
  await expect(button(page, 'Print')).toHaveAccessibleDescription('Real printer');
  await print(page);
  expect(printer.paper.text).toContain('Rue des Tilleuls');
});

test('no lamp is green while the printer is silent', async ({ till, page }) => {
  await page.goto('demo/');
  await select(page, 'Profile').selectOption('volcora-80');
  await button(page, 'Connect USB').click();
  await expect(page.getByRole('heading', { name: 'Real printer' })).toBeVisible();
  await expect(lamps(page).locator('.good')).toHaveCount(4);
  till.mute = true;
  await expect(lamps(page)).toContainText('Silent', { timeout: 40_000 });
  await expect(page.locator('.lamps .good, thermal-printer .lamp.ok')).toHaveCount(0);
});

test('Copy diagnostics gives the real printer’s facts, and nothing of the receipt', async ({ till, context, page }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.goto('demo/');
  await select(page, 'Profile').selectOption('volcora-80');
  await button(page, 'Connect USB').click();
  await expect(button(page, 'Print')).toHaveAccessibleDescription('Real printer');
  await print(page);
  expect(till.paper.text).toContain('Flat white');
  await button(page, 'Copy diagnostics').click();
  await expect(page.getByText('Copied.')).toBeVisible();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(JSON.parse(copied)).toMatchObject({
    version: 1,
    inUse: 'real printer',
    realPrinter: { device: { link: 'usb' }, profile: { id: 'volcora-80' } },
  });
  expect(copied).not.toMatch(/Flat white|Café/);
});

test.describe('on Windows', () => {
  test.use({ userAgent: 'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 Chrome/140.0.0.0' });

  test('an empty chooser leads to the set-up for that system', async ({ page }) => {
    await page.addInitScript(() => {
      navigator.usb.requestDevice = () => Promise.reject(new DOMException('No device selected.', 'NotFoundError'));
    });
    await page.goto('demo/');
    await button(page, 'Connect USB').click();
    await page.getByRole('link', { name: 'Set-up for Windows' }).click();
    const manual = page.getByRole('dialog', { name: 'Manual' });
    await expect(manual.getByRole('heading', { name: 'Windows' })).toBeInViewport();
    await expect(manual.getByText('Zadig')).toBeInViewport();
    expect(await axeViolations(page, 'dialog[open]')).toEqual([]);
    await manual.getByRole('link', { name: 'these commands' }).click();
    await expect(manual.getByText('udevadm')).toBeAttached();
  });
});

test('the guided set-up keeps its buttons in sight, and its profile is in use after a reload', async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 650 });
  await page.goto('demo/');
  await button(page, 'Guided set-up').click();
  const dialog = page.getByRole('dialog', { name: /^Step/ });
  await expect(dialog).toContainText('Virtual printer');
  const steps = Number(/of (\d+)/.exec(await dialog.getByRole('heading').textContent())[1]);
  for (let step = 1; step <= steps; step++) {
    await button(dialog, 'Print test strip').click();
    await expect(dialog.locator('.report.done')).toBeVisible();
    for (const name of ['Print test strip', 'Close', 'Back', 'Next'])
      await expect(button(dialog, name)).toBeInViewport({ ratio: 1 });
    if (step === 1) expect(await axeViolations(page, 'dialog[open]')).toEqual([]);
    for (const question of await dialog.getByRole('group').all()) await question.getByRole('radio').first().check();
    await button(dialog, 'Next').click();
  }
  expect(JSON.parse(await page.getByLabel('Profile as JSON').inputValue())).toMatchObject({ version: 1, width: 384 });
  await expect(button(page, 'Save and use')).toBeInViewport({ ratio: 1 });
  await button(page, 'Save and use').click();
  await expect(page.getByRole('dialog')).toHaveCount(0);
  await page.reload();
  await expect(select(page, 'Profile')).toHaveValue('saved');
  await expect(preview(page).locator('canvas').first()).toHaveAttribute('width', '384');
});

test('a profile edited by hand is checked, and can be tried on another model', async ({ page }) => {
  await page.goto('demo/');
  await button(page, 'Edit profile').click();
  await page.getByLabel('Profile as JSON').fill('{ "extends": "generic-58", "widht": 384 }');
  await button(page, 'Save and use').click();
  await expect(page.getByRole('dialog').getByRole('status')).toContainText('widht');
  await page.getByLabel('Profile as JSON').fill('{ "extends": "generic-58", "possibleQuirks": [] }');
  await button(page, 'Save and use').click();
  await select(page, 'Model').selectOption('netum-nt-5890k');
  await button(page, 'Print').click();
  await expect.poll(() => textOn(virtualPaper(page))).toContain('Thank you');
  // The clone's quirk shows, since this profile does not work around it.
  expect(await textOn(virtualPaper(page))).toContain('Café12');
  await expect(page.getByText('Head stops: 0')).toBeVisible();
});

test('at 1366×768 the newest virtual receipt and the hex view’s text are in sight', async ({ page }) => {
  await page.setViewportSize({ width: 1366, height: 768 });
  await page.goto('demo/');
  for (const cuts of [1, 2]) {
    await print(page);
    await expect(page.getByText(`Cuts: ${cuts}`)).toBeInViewport({ ratio: 1 });
  }
  // The second receipt runs from the cut to the end of the sheet.
  await expect(virtualPaper(page).locator('.cut').first()).toBeInViewport();
  await expect
    .poll(() => virtualPaper(page).evaluate((well) => well.scrollHeight - well.scrollTop - well.clientHeight))
    .toBeLessThan(12);
  await button(page, 'Hex').click();
  const hex = page.getByRole('region', { name: 'Hex' });
  await expect(hex).toContainText(/1b 40.*·@/);
  expect(await hex.evaluate((well) => well.scrollWidth - well.clientWidth)).toBe(0);
  expect(await axeViolations(page)).toEqual([]);
});

test('on a phone, each result shows beside its button', async ({ page }) => {
  await page.emulateMedia({ colorScheme: 'dark' });
  await page.setViewportSize({ width: 360, height: 640 });
  await page.goto('demo/');
  await settled(page);
  for (const [name, panel] of [
    ['Print', 'demo-output'],
    ['Feed', 'demo-printer'],
  ]) {
    await button(page, name).evaluate((element) => element.scrollIntoView({ block: 'end' }));
    await button(page, name).click();
    await expect(page.locator(`${panel} .report.done`)).toBeInViewport({ ratio: 0.95 });
    await expect(button(page, name)).toBeInViewport();
  }
  expect(await axeViolations(page)).toEqual([]);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
});

test('a label sample shows its outlines, and the guided set-up asks for the size', async ({ page }) => {
  await page.goto('demo/');
  for (const [sample, size] of [
    ['Price tag', '50mm × 30mm'],
    ['Cup sticker', '40mm × 30mm'],
  ]) {
    await select(page, 'Sample or file').selectOption(sample);
    await expect(page.locator('.summary')).toContainText(`2 labels of ${size}`);
    await expect(preview(page).locator('[part=label]')).toHaveCount(2);
  }
  await button(page, 'Guided set-up').click();
  const dialog = page.getByRole('dialog', { name: /^Step/ });
  await dialog.getByRole('spinbutton').first().fill('57');
  await dialog.getByRole('spinbutton').last().fill('32');
  await dialog.getByLabel('A black mark').check();
  await button(dialog, 'Next').click();
  await button(dialog, 'Print test label').click();
  await expect(dialog.locator('canvas')).toHaveAttribute('width', '456');
  await dialog.getByLabel('About two thirds').check();
  await dialog.getByLabel('Upside down').check();
  await button(dialog, 'Next').click();
  expect(JSON.parse(await page.getByLabel('Profile as JSON').inputValue())).toMatchObject({
    extends: 'generic-tspl',
    dpi: 300,
    label: { width: '57mm', height: '32mm', media: 'mark', rotate: 180 },
  });
});
