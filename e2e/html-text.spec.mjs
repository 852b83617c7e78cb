// The text look on narrow paper.
import { encode } from 'thermal-receipt';
import { render } from 'thermal-receipt/virtual';
import { inventBill, SHAPES } from './support/bills.mjs';
import { scan } from './support/checks.mjs';
import { expect, test } from './support/test.mjs';
import { cellsOf, faultsOf, printAsText } from './support/text-rules.mjs';

/** Set BILLS to try more. */
const BILLS_OF_EACH_SHAPE = Number(process.env.BILLS ?? 6);

const table = (rows, css = '') =>
  `<style>body{margin:0;font:12px sans-serif}table{width:100%;border-collapse:collapse}td+td{text-align:right}${css}</style>
  <table class="items">${rows.map((cells) => `<tr><td>${cells.join('<td>')}`).join('')}</table>`;
const linesOf = async (page, html, profile = 'pos-58') => (await printAsText(page, html, profile)).text.split('\n');
const printedCells = ({ receipt, width }) => receipt.content.flatMap((block) => cellsOf(block, 0, width));
const inFontB = (print) => printedCells(print).flatMap(({ text, font }) => (font === 'b' ? text : []));

test('invented bills of every shape keep the rules on both papers', async ({ lab }) => {
  test.setTimeout(60_000 + BILLS_OF_EACH_SHAPE * 10_000);
  for (let seed = 1; seed <= BILLS_OF_EACH_SHAPE * SHAPES.length; seed++)
    for (const profile of ['pos-58', 'volcora-80']) {
      const bill = inventBill(seed);
      const print = await printAsText(lab, bill.html, profile);
      const faults = [...faultsOf(bill, print), ...print.warnings];
      expect.soft(faults, `bill ${seed} on ${profile}:\n${print.text}`).toEqual([]);
    }
});

test('a name that would get a word a line stands above its figures, and a total stays on one line', async ({ lab }) => {
  const rows = [
    ['Product', 'Count', 'Each', 'Sum'],
    ['Smoked paprika powder in a large resealable tin', '2.00', '4.10', '8.20'],
    ['Mixer', '1.00', '1,190.00', '1,190.00'],
    ['Total', '', '', '1,198.20'],
  ];
  const print = await printAsText(lab, table(rows), 'pos-58');
  expect(print.text.replace(/ {2,}/g, '|').split('\n')).toEqual([
    'Product',
    'Count|Each|Sum',
    'Smoked paprika powder in a large',
    'resealable tin',
    '2.00|4.10|8.20',
    'Mixer',
    '1.00|1,190.00|1,190.00',
    'Total|1,198.20',
  ]);
  expect(inFontB(print)).toEqual([]);
});

test('font B is for the table that needs it, and not for one long name', async ({ lab }) => {
  const items = [
    ['Soup of the day with a bread roll', '12.00'],
    ['Tea', '2.00'],
  ];
  const taxes = [
    ['Rate', 'Net', 'Tax', 'Gross'],
    ['Standard', '1,000.00', '200.00', '1,200.00'],
  ];
  const html = `<p>Shop</p>${table(items, 'table{width:400px}')}${table(taxes)}`;
  expect(inFontB(await printAsText(lab, html, 'pos-58'))).toEqual(taxes.flat());
});

test('figures are two characters apart, whatever their alignment', async ({ lab }) => {
  for (const aligns of ['right left', 'left left', 'center center', 'right right']) {
    const [second, third] = aligns.split(' ');
    const css = `td{padding:0;white-space:nowrap}td:first-child{width:100%}td:nth-child(2){text-align:${second}}td:nth-child(3){text-align:${third}}`;
    const [line] = await linesOf(lab, table([['Bolts, size 8', '2', '240.00']], css));
    expect(line, aligns).toMatch(/^Bolts, size 8 {2,}2 {2,}240\.00$/);
  }
});

test('a line breaks neither an amount nor a word that fits, and a longer word at its hyphens', async ({ lab }) => {
  const html = `<p>Today you have saved over <b>Rs.</b> 1 250.00 on your next Coca-Cola.</p>
    <p>Key 0f8fad5b-d9cb-469f-a165-70867728950e</p>`;
  expect((await linesOf(lab, html)).filter(Boolean)).toEqual([
    'Today you have saved over',
    'Rs. 1 250.00 on your next',
    'Coca-Cola.',
    'Key 0f8fad5b-d9cb-469f-a165-',
    '70867728950e',
  ]);
});

test('a label stays with its value', async ({ lab }) => {
  const expected = ['Opened: 03-04-2027 18:20', 'Served by: Ann Lee'];
  const cells = expected.flatMap((field) => field.split(/(?<=:) /));
  for (const row of [expected, cells]) {
    const lines = await linesOf(lab, table([row], 'table{width:300px}'));
    expect(lines.map((line) => line.replace(/ +/g, ' '))).toEqual(expected);
  }
});

test('a pale line is a hairline between rows, and a pale outline is left out', async ({ lab }) => {
  const css = 'table{border:1px solid #eee}td{border-bottom:1px solid #ddd}tr:nth-child(3) td{border-top:2px solid}';
  const rows = ['Soup', 'Bread', 'Total'].map((name) => [name, '4.00']);
  const { receipt } = await printAsText(lab, table(rows, css), 'pos-58');
  const marks = receipt.content.filter(({ type }) => type !== 'feed');
  expect(marks.map(({ type }) => type)).toEqual(['table', 'image', 'table', 'rule', 'table']);
  const inkOf = (block) =>
    lab.evaluate(async (block) => {
      const { encode, paperOf } = window.lab;
      return (await paperOf({ encode: (options) => encode({ version: 1, content: [block] }, options) })).ink;
    }, block);
  const [hairline, rule] = [await inkOf(marks[1]), await inkOf(marks[3])];
  expect([hairline.height, hairline.width > 560]).toEqual([1, true]);
  expect(hairline.dots).toBeLessThan(rule.dots / 2);
});

test('a name that ends in a measure is two characters from the quantity', async ({ lab }) => {
  const css = 'td{padding:0;white-space:nowrap}td:first-child{width:100%}';
  const [line] = await linesOf(
    lab,
    table([['Flour, strong, 2 kg', '1', '6.50']], `${css}td:nth-child(2){text-align:left}td:first-child{width:1px}`),
  );
  expect(line).toMatch(/kg {2,}1 /);
});

test('a row with a badge stays in line with its table', async ({ lab }) => {
  const rows = [
    ['Sold', '14/01/2027 18:32'],
    ['State', '<span style="display:inline-block;padding:0 4px">Paid</span>'],
    ['Amount received', '20.00'],
  ];
  const html = `<p>Bill</p>${table(rows, 'td{padding:0 16px}td+td{text-align:left}')}`;
  const cells = printedCells(await printAsText(lab, html, 'pos-58'));
  expect(rows.map(([label]) => cells.find(({ text }) => text === label).left)).toEqual([0, 0, 0]);
});

test('a black band is as wide as the paper on each of its lines', async ({ lab }) => {
  const html =
    '<p>Mill Lane Hardware, since 1962</p><p style="background:#000;color:#fff">Everything for the house and the garden</p>';
  const band = (await printAsText(lab, html, 'pos-58')).receipt.content.at(-1);
  const lines = ['Everything for the house and the', 'garden'.padEnd(32)];
  expect(band.text.map(({ text }) => text).join('')).toBe(lines.join('\n'));
  expect(band.text.every(({ invert }) => invert)).toBe(true);
});

test('rules end where the prices end', async ({ lab }) => {
  const html = `<center>Thanks</center>${table([['Soup', '4.00']], 'table{width:70%;margin:auto}td{border-bottom:1px solid}')}`;
  const print = await printAsText(lab, html, 'pos-58');
  const rule = print.receipt.content.find(({ content }) => content?.[0].type === 'rule');
  expect([printedCells(print).at(-1).right, rule.marginRight]).toEqual([384, undefined]);
});

test('two symbols in a row stay side by side in both looks, unless they would be too fine', async ({ lab }) => {
  const codes = (value) => [1, 2].map((n) => `<thermal-qrcode value="${value}${n}"></thermal-qrcode>`);
  const print = async (html, look) => {
    const receipt = await lab.evaluate(
      async ([html, look]) => (await window.lab.fromHtml(html, { look, profile: 'pos-58' })).toJSON(),
      [html, look],
    );
    const { image } = await render(await encode(receipt, { profile: 'pos-58' }));
    return [receipt.content.map(({ type }) => type), (await scan(image)).sort()];
  };
  const flex = (value, direction) =>
    `<div style="display:flex;flex-flow:${direction};align-items:center">${codes(value).join('')}</div>`;
  for (const look of ['exact', 'text'])
    for (const html of [table([codes('pay')]), flex('pay', 'row')])
      expect(await print(html, look)).toEqual([['table'], ['pay1', 'pay2']]);
  expect((await print(flex('pay', 'column'), 'text'))[0]).toEqual(['barcode', 'barcode']);
  expect((await print(flex('x'.repeat(200), 'row'), 'text'))[0]).toEqual(['barcode', 'barcode']);
});

test('where the rules cannot be kept, a warning names the place and the remedy', async ({ lab }) => {
  const warningsOf = async (html) => (await printAsText(lab, html, 'pos-58')).warnings;
  const wide = table([
    ['Item', ...'ABCDEF'],
    ['Tea', ...Array(6).fill('1,250.00')],
  ]);
  expect(await warningsOf(wide)).toEqual([expect.stringMatching(/^<table class="items">.*"Item".*Hide a column/)]);
  expect(await linesOf(lab, wide)).toContainEqual(expect.stringMatching(/^1,250\.00( {2,}1,250\.00){2}$/));
  expect(await warningsOf('<thermal-text size="4">$12,500.00</thermal-text>')).toEqual([
    expect.stringMatching(/"\$12,500\.00".*smaller/),
  ]);
});
