// The demo's editor, and the files that it opens.
import { jsPDF } from 'jspdf';
import { readFileSync } from 'node:fs';
import { createCanvas } from '@napi-rs/canvas';
import { encode } from 'thermal-receipt';
import { inkOf, pixelsOf } from './support/checks.mjs';
import {
  button,
  drop,
  editor,
  messages,
  preview,
  print,
  replaceText,
  report,
  select,
  settled,
  textOn,
  virtualPaper,
} from './support/demo.mjs';
import { expect, test } from './support/test.mjs';

const documents = (page) => select(page, 'Sample or file');
const expectPreview = (page, text) => expect.poll(() => textOn(preview(page))).toBe(text);

function blackPng(width, height) {
  const canvas = createCanvas(width, height);
  canvas.getContext('2d').fillRect(0, 0, width, height);
  return canvas.toBuffer('image/png');
}

test.beforeEach(async ({ page }) => {
  await page.goto('demo/');
  await settled(page);
});

for (const profile of ['pos-58', 'star-tsp100'])
  test(`every sample previews on ${profile}`, async ({ page }) => {
    await select(page, 'Profile').selectOption(profile);
    const samples = await documents(page).locator('option').allTextContents();
    expect(samples.length).toBeGreaterThanOrEqual(9);
    for (const sample of samples.toReversed()) {
      await documents(page).selectOption(sample);
      await settled(page);
      await expect(messages(page).locator('.error'), sample).toHaveCount(0);
      await expect(page.locator('.summary'), sample).toContainText('bytes');
    }
  });

test('errors and warnings show at their lines, and the last good preview stays', async ({ page }) => {
  await replaceText(page, '<p>Good</p>\n<thermal-feed linez="1"></thermal-feed>');
  await expect(messages(page).locator('.warning')).toContainText(/Line 2\s+<thermal-feed/);
  await expect(page.locator('.cm-lintRange-warning').first()).toBeVisible();
  await expect(page.locator('.cm-lineNumbers')).toContainText('12');
  await expect(page.locator('.tok-typeName').first()).toHaveText('p');

  await replaceText(page, '<p title="12">Bad</p>\n\n<thermal-barcode type="ean13" value="12"></thermal-barcode>');
  await expect(messages(page).locator('.error')).toContainText(/Line 3.*12 digits/s);
  await expect(button(page, 'Print')).toBeDisabled();
  await expectPreview(page, 'Good');
  await button(page, 'Line 3').click();
  await expect(page.locator('.cm-activeLine')).toContainText('ean13');

  await replaceText(page, '{ "version": 1,\n"content": [\n{ "type": "rule" },\n{ "type": "feed", "lines": -1 }\n]}');
  await expect(messages(page).locator('.error')).toContainText(/Line 4.*lines/s);
  await replaceText(page, '{ "version": 1,\n"content": [1 2]\n}');
  await expect(messages(page).locator('.error')).toContainText('Line 2');
  await expectPreview(page, 'Good');
});

test('the listing, the bytes and the picture follow the editor', async ({ page }) => {
  const save = async (name) => {
    const [download] = await Promise.all([page.waitForEvent('download'), button(page, name).click()]);
    return readFileSync(await download.path());
  };
  await replaceText(page, '<b>Hi</b>');
  await expectPreview(page, 'Hi');
  await button(page, 'Listing').click();
  await expect(page.locator('.listing')).toContainText('ESC E');
  expect((await save('Download .bin')).toString('latin1')).toContain('\x1bE\x01Hi');
  expect((await save('Save PNG')).readUInt32BE(16)).toBe(576);
});

test('work survives a change of sample and a reload, and can be taken back', async ({ page }) => {
  await replaceText(page, '<p>Mine</p>');
  await documents(page).selectOption('Kitchen ticket');
  await replaceText(page, '<p>Also mine</p>');
  await page.reload();
  await expectPreview(page, 'Also mine');
  await documents(page).selectOption({ label: 'Café (edited)' });
  await expectPreview(page, 'Mine');
  await button(page, 'Restore original').click();
  await expect(editor(page)).toContainText('Corner Café');
  await editor(page).press('ControlOrMeta+z');
  await expectPreview(page, 'Mine');
});

test('it says so when the browser will not keep the work', async ({ page }) => {
  await page.evaluate(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException('Full', 'QuotaExceededError');
    };
  });
  await replaceText(page, '<p>Mine</p>');
  await expect(messages(page)).toContainText('will not survive a reload');
  await expectPreview(page, 'Mine');
});

test('what version 1 stored opens', async ({ page }) => {
  const fixture = JSON.parse(readFileSync(new URL('demo-v1.fixture.json', import.meta.url), 'utf8'));
  await page.evaluate(async ({ localStorage: records, opened }) => {
    for (const [key, record] of Object.entries(records)) localStorage.setItem(key, JSON.stringify(record));
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open('thermal-receipt-demo', 1));
    const store = database.transaction('opened', 'readwrite').objectStore('opened');
    store.put(opened);
    await new Promise((resolve) => (store.transaction.oncomplete = resolve));
  }, fixture);
  await page.reload();
  await expectPreview(page, 'Changed');
  await expect(preview(page).locator('canvas')).toHaveAttribute('width', '360');
  await expect(select(page, 'Model')).toHaveValue('pos-58');
  await expect(page.locator('thermal-printer')).toHaveAttribute('baud-rate', '19200');
  await expect(page.locator('thermal-printer')).toHaveAttribute('flow-control', 'xon-xoff');
  await button(page, 'Restore original').click();
  await expectPreview(page, 'As opened');
});

test('a dropped job is shown in the language that fits, and is not sent in another', async ({ page }) => {
  await drop(page, ['job.bin', '\x1b@\x1ba\x01Other till\n\x1b\x01']);
  await expect(messages(page)).toContainText('Offset 16');
  await expectPreview(page, 'Other till');

  const content = [{ type: 'text', text: 'From a Star', scaleX: 2, align: 'center' }];
  await drop(page, ['capture', (await encode({ version: 1, content }, { profile: 'star-tsp650' })).bytes]);
  await expect(page.getByText('This job reads as Star Line Mode, but the printer takes ESC/POS')).toBeVisible();
  await expectPreview(page, 'From a Star');
  await button(page, 'Print').click();
  await expect(report(page)).toContainText('Nothing was sent');
  await button(page, 'Switch to Star TSP650II').click();
  await print(page);
  await expect.poll(() => textOn(virtualPaper(page))).toBe('From a Star');
});

test('a dropped picture prints, also after a reload', async ({ page }) => {
  await drop(page, ['my logo.png', blackPng(40, 30)]);
  await expect(documents(page)).toHaveValue('my logo.png');
  await page.reload();
  await print(page);
  await expect(page.getByText('Cuts: 1')).toBeVisible();
  expect(inkOf(await pixelsOf(virtualPaper(page).locator('canvas'))).count).toBe(40 * 30);
  await drop(page, ['broken.png', 'not a picture']);
  await expect(messages(page).locator('.error')).toContainText('"broken.png" could not be read');
});

test('opening a file again does not replace changes to it', async ({ page }) => {
  await drop(page, ['bill.html', '<p>First</p>']);
  await expectPreview(page, 'First');
  await replaceText(page, '<p>Changed</p>');
  await drop(page, ['bill.html', '<p>Second</p>']);
  await expectPreview(page, 'Second');
  await button(page, 'Close file').click();
  await expectPreview(page, 'Changed');
});

test('a PDF opens, and is still there after a reload', async ({ page }) => {
  const pdf = new jsPDF({ unit: 'mm', format: [80, 200] }).text('Hill Road Grocer', 10, 20);
  const file = { name: 'bill.pdf', mimeType: 'application/pdf', buffer: Buffer.from(pdf.output('arraybuffer')) };
  await page.getByLabel('Open file').setInputFiles(file);
  for (const reloads of [false, true]) {
    if (reloads) await page.reload();
    await expect(page.getByText('bill.pdf is a PDF')).toBeVisible();
    await settled(page);
    await expect(messages(page).locator('.error, .warning')).toHaveCount(0);
    await expectPreview(page, '');
  }
});

test('a whole document in UTF-16 opens, and nothing in it runs', async ({ page }) => {
  const html = `\ufeff<!doctype html><title>Title</title><style>header { display: none }</style>\r
    <script>top.ran = 1</script><body onload="top.ran = 1"><p>Crème €1</p>\r
    <svg width="8" height="8" onload="top.ran = 1"></svg><iframe srcdoc="<script>top.ran = 1</script>"></iframe>
    <details open ontoggle="top.ran = 1"><summary hidden></summary></details>`;
  const file = { name: 'receipt.html', mimeType: 'application/octet-stream', buffer: Buffer.from(html, 'utf16le') };
  await page.getByLabel('Open file').setInputFiles(file);
  await expect(documents(page)).toHaveValue('receipt.html');
  for (const look of ['exact', 'text', 'none']) {
    await button(page, look).click();
    await settled(page);
    await expect(messages(page).locator('.error')).toHaveCount(0);
    await expectPreview(page, look === 'exact' ? '' : 'Crème €1');
  }
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
  await expect(page.getByRole('banner')).toBeVisible();
});

for (const [sample, row, forPrint, forScreen] of [
  ['Bootstrap', 'Inner tube 2 13.00', 'Keep this', 'Print'],
  ['Tailwind', 'Total $39.75', 'Scan for', 'New sale'],
])
  test(`the ${sample} sample has its library’s styles, which stay off the page`, async ({ page }) => {
    const sheetCount = () => page.evaluate(() => document.styleSheets.length + document.adoptedStyleSheets.length);
    const before = await sheetCount();
    await documents(page).selectOption(sample);
    await expect(button(page, 'exact')).toHaveAttribute('aria-pressed', 'true');
    await button(page, 'text').click();
    await expect.poll(() => textOn(preview(page))).toContain(row);
    expect(await textOn(preview(page))).toContain(forPrint);
    expect(await textOn(preview(page))).not.toContain(forScreen);
    await expect(messages(page).locator('.warning')).toHaveCount(0);
    expect(await sheetCount()).toBe(before);
    await button(page, 'none').click();
    await expect(messages(page)).toContainText('Style sheets count only');
  });

test('the exact look has the demo’s fonts for other scripts, from its first preview on', async ({ page }) => {
  await documents(page).selectOption('Many scripts');
  const summaries = [];
  for (const look of ['exact', 'none', 'exact']) {
    await button(page, look).click();
    await settled(page);
    await expect(messages(page)).toHaveText('');
    summaries.push(await page.locator('.summary').textContent());
  }
  expect(summaries[0]).toBe(summaries[2]);
});

test('a shop’s page names the files that it lacks, and takes them when they are dropped', async ({ page }) => {
  const html = `<link rel="stylesheet" href="css/styles.css?v=2">
    <img src="/img/Logo.png"><p>Paid</p><p class="staff">Margin 40%</p>`;
  await drop(page, ['bill.html', html]);
  await expect(messages(page)).toContainText(/Line 1\s+styles.css is left out/);
  await expect(messages(page)).toContainText(/Line 2\s+Logo.png is left out/);
  await button(page, 'text').click();
  await drop(page, ['styles.css', '@media print { .staff { display: none } }'], ['Logo.png', blackPng(40, 30)]);
  await expectPreview(page, 'Paid');
  await page.reload();
  await expectPreview(page, 'Paid');
  await expect(messages(page)).toHaveText('');
  await replaceText(page, `${html}\n<thermal-barcode type="ean13" value="40"></thermal-barcode>`);
  await expect(messages(page).locator('.error')).toContainText('Line 3');
});
