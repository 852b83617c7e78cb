// PDFs from jsPDF, Chromium, TCPDF and dompdf. Each is compared with Poppler's drawing of it, and its barcodes are scanned.
// The prints are left in test-results/pdf, to be looked at.
import { createCanvas, ImageData, loadImage } from '@napi-rs/canvas';
import { chromium } from '@playwright/test';
import { jsPDF } from 'jspdf';
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import { encode } from 'thermal-receipt';
import { fromPdf } from 'thermal-receipt/pdf';
import { render } from 'thermal-receipt/virtual';
import { prepareZXingModule, readBarcodes } from 'zxing-wasm/reader';
import { launchOptions } from '../../tools/chromium.mjs';
import { chromiumPdf } from '../support/pdf.mjs';
import { install } from './system.mjs';

install(['poppler-utils', 'poppler-data', 'php-cli', 'php-gd', 'php-tcpdf', 'php-dompdf']);
const reader = readFileSync(new URL(import.meta.resolve('zxing-wasm/reader/zxing_reader.wasm')));
prepareZXingModule({ overrides: { wasmBinary: new Uint8Array(reader).buffer } });
const OUT = 'test-results/pdf';
mkdirSync(OUT, { recursive: true });

/** The share of each drawing's black dots that must have a black dot of the other within two dots. */
const MIN_AGREEMENT = 0.95;
const ITEMS = ['Sourdough loaf', 'Crème fraîche', 'Olive oil, cold pressed', 'Tea'];
const BILL = `<div style="width:64mm;font:12px sans-serif"><h2 style="margin:0">Hill Road Grocer</h2><table style="width:100%">${ITEMS.map(
  (name, i) => `<tr><td>${name}</td><td style="text-align:right">${i + 2}.40</td></tr>`,
).join('')}</table><p style="background:#000;color:#fff;padding:4px"><b>Total 15.60</b></p></div>`;

const php = (code) => execFileSync('php', ['-d', 'display_errors=stderr', '-r', code, '--', BILL], { stdio: 'pipe' });
const tcpdf = (format, code) =>
  php(`require '/usr/share/php/tcpdf/tcpdf.php';
    $pdf = new TCPDF('P', 'mm', ${format}); $pdf->setPrintHeader(false); $pdf->setPrintFooter(false);
    $pdf->setMargins(8, 8); $pdf->AddPage(); ${code} echo $pdf->Output('', 'S');`);

async function inChromium(html, size) {
  const browser = await chromium.launch(await launchOptions());
  try {
    return await chromiumPdf(await browser.newPage(), html, size);
  } finally {
    await browser.close();
  }
}

const BILLS = {
  jsPDF() {
    const pdf = new jsPDF({ unit: 'mm', format: [80, 200] });
    pdf.setFont('times', 'bold').setFontSize(16).text('Hill Road Grocer', 8, 12).line(8, 15, 72, 15);
    pdf.setFont('helvetica', 'normal').setFontSize(10);
    ITEMS.forEach((name, i) => pdf.text(name, 8, 22 + 5 * i).text(`${i + 2}.40`, 72, 22 + 5 * i, { align: 'right' }));
    return Buffer.from(pdf.setFont('courier').text('Total 15.60', 8, 46).output('arraybuffer'));
  },
  Chromium: () => inChromium(`<div style="margin:20mm">${BILL}</div>`, { format: 'A4' }),
  TCPDF: () => tcpdf('[80, 200]', '$pdf->writeHTML($argv[1]);'),
  dompdf: () =>
    php(`require '/usr/share/php/dompdf/autoload.php';
      $pdf = new Dompdf\\Dompdf(); $pdf->loadHtml($argv[1], 'UTF-8'); $pdf->render(); echo $pdf->output();`),
};

async function print(name, file, profile) {
  const job = await encode(fromPdf(file), { profile });
  const { image } = await render(job);
  // Real paper has unprinted edges, which a scanner needs.
  const context = createCanvas(image.width + 64, image.height + 64).getContext('2d');
  Object.assign(context, { fillStyle: '#fff' }).fillRect(0, 0, image.width + 64, image.height + 64);
  context.putImageData(new ImageData(image.data, image.width, image.height), 32, 32);
  writeFileSync(`${OUT}/${name}.png`, context.canvas.toBuffer('image/png'));
  return { image: context.getImageData(0, 0, image.width + 64, image.height + 64), warnings: job.warnings };
}

async function popplerImage(file) {
  const picture = await loadImage(
    execFileSync('pdftoppm', ['-png', '-r', '203.2', '-singlefile', '-'], { input: file }),
  );
  const context = createCanvas(picture.width, picture.height).getContext('2d');
  context.drawImage(picture, 0, 0);
  return context.getImageData(0, 0, picture.width, picture.height);
}

/** The black dots, counted from the corner of their box. */
function blackDots({ width, data }) {
  const dots = [];
  for (let i = 0; i < data.length / 4; i++) if (data[4 * i + 1] < 152) dots.push([i % width, Math.floor(i / width)]);
  const left = dots.reduce((least, [x]) => Math.min(least, x), width);
  return dots.map(([x, y]) => [x - left, y - dots[0][1]]);
}

function agreement(dots, others) {
  const known = new Set(others.map(String));
  const near = [-2, -1, 0, 1, 2];
  return (
    dots.filter(([x, y]) => near.some((dx) => near.some((dy) => known.has(`${x + dx},${y + dy}`)))).length / dots.length
  );
}

for (const [name, make] of Object.entries(BILLS))
  test(`a bill from ${name} prints at its true size, as Poppler draws it`, async (context) => {
    const file = await make();
    const { image, warnings } = await print(name, file, 'volcora-80');
    const [ours, theirs] = [blackDots(image), blackDots(await popplerImage(file))];
    const shares = [agreement(ours, theirs), agreement(theirs, ours)];
    context.diagnostic(`agreement: ${shares.map((share) => share.toFixed(3)).join(', ')}`);
    assert.ok(Math.min(...shares) >= MIN_AGREEMENT);
    assert.deepEqual(warnings, []);
  });

const symbols = (gap) => `
  foreach ([0.19, 0.25, 0.3, 0.33] as $i => $size) $pdf->write1DBarcode("M$size", 'C128', 12, 8 + 18 * $i, '', 14, $size, ['text' => true]);
  $pdf->write1DBarcode('4006381333931', 'EAN13', 12, 80, '', 14, 0.33, ['text' => true]);
  $pdf->write1DBarcode('A77', 'C39', 12, 98, '', 10, 0.3);
  $pdf->write2DBarcode('https://shop.example/10421', 'QRCODE,M', 12, 114, 20, 20);
  $pdf->write2DBarcode('INV-10421', 'DATAMATRIX', 44, 114, 10, 10);
  $pdf->write2DBarcode('Receipt 10421 of Hill Road Grocer', 'PDF417', 12, 140, 50, 20);
  $pdf->Text(${gap}, 166, 'Thank you');`;
const VALUES = [
  'M0.19',
  'M0.25',
  'M0.3',
  'M0.33',
  '4006381333931',
  'A77',
  'https://shop.example/10421',
  'INV-10421',
  'Receipt 10421 of Hill Road Grocer',
];
const LABEL = { extends: 'generic-zpl', label: { width: '100mm', height: '150mm' } };

for (const [name, format, gap, profile] of [
  ['roll-80', '[80, 200]', 50, 'volcora-80'],
  ['roll-58', '[80, 200]', 50, 'pos-58'],
  ['a4-80', "'A4'", 175, 'volcora-80'],
  ['a4-58', "'A4'", 175, 'pos-58'],
  ['roll-label', '[80, 200]', 50, LABEL],
])
  test(`TCPDF's nine symbols scan: ${name}`, async () => {
    const { image } = await print(`symbols-${name}`, tcpdf(format, symbols(gap)), profile);
    const found = await readBarcodes(image, { tryHarder: true });
    assert.deepEqual(found.map(({ text }) => text).sort(), VALUES.toSorted());
  });

test("TCPDF's Chinese font, which is not embedded, prints or is named", async (context) => {
  const file = tcpdf('[80, 200]', `$pdf->setFont('stsongstdlight', '', 16); $pdf->Write(0, '收款凭证 15.60');`);
  const { image, warnings } = await print('chinese', file, 'volcora-80');
  context.diagnostic(warnings[0]?.message ?? 'printed');
  if (warnings.length) assert.match(warnings[0].message, /STSong/);
  else assert.ok(agreement(blackDots(await popplerImage(file)), blackDots(image)) > 0.8);
});
