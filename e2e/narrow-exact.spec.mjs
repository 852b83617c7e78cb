// The rules for narrow paper in the exact look. The tests measure the layout themselves, at the moment it is drawn.
import { inventBill, SHAPES } from './support/bills.mjs';
import { expect, test } from './support/test.mjs';

/** `BILLS=100` tries more of each shape. */
const BILLS = Number(process.env.BILLS ?? 6);
const DOTS_PER_PIXEL = 203.2 / 96;

/** Runs in the page. */
function addHelpers() {
  const { encode, fromHtml, paperOf } = window.lab;
  const boxOf = (rects) => ({
    left: Math.min(...rects.map(({ left }) => left)),
    right: Math.max(...rects.map(({ right }) => right)),
    top: Math.min(...rects.map(({ top }) => top)),
    bottom: Math.max(...rects.map(({ bottom }) => bottom)),
  });
  const styleOf = (element) => element.ownerDocument.defaultView.getComputedStyle(element);
  const frameOf = (element) =>
    element && styleOf(element).borderLeftWidth !== '0px' ? boxOf([element.getBoundingClientRect()]) : undefined;

  function readCell(element) {
    const node = element.firstChild;
    const range = element.ownerDocument.createRange();
    const words = [...node.data.matchAll(/[^ \xa0]+/g)].map(({ 0: word, index }) => {
      range.setStart(node, index);
      range.setEnd(node, index + word.length);
      const rects = [...range.getClientRects()].filter(({ width }) => width > 0);
      return { ...boxOf(rects), text: word, isBroken: rects.some(({ top }) => top > rects[0].top + 2) };
    });
    const text = node.data.replace(/[\u2060\u200b]/g, '').replaceAll('\xa0', ' ');
    const size = parseFloat(styleOf(element).fontSize);
    return { ...element.dataset, ...boxOf(words), text, words, size, frame: frameOf(element) };
  }

  // The frame's tree is serialized once, when its layout is final.
  let drawn;
  const { serializeToString } = XMLSerializer.prototype;
  XMLSerializer.prototype.serializeToString = function (tree) {
    drawn = {
      cells: [...tree.querySelectorAll('[data-row]')].map(readCell),
      frame: frameOf(tree.querySelector('#receipt')),
      wasChanged: tree.outerHTML.includes('data-thermal-trial'),
    };
    return serializeToString.call(this, tree);
  };
  window.printExact = async (html, profile) => {
    const paper = await paperOf({ encode: () => encode(fromHtml(html), { profile }) });
    return { ...paper, ...drawn, extent: boxOf([...drawn.cells, drawn.frame ?? []].flat()) };
  };
}

test.beforeEach(({ lab }) => lab.evaluate(addHelpers));

const print = (page, html, profile = 'pos-58') =>
  page.evaluate((given) => window.printExact(...given), [html, profile]);
const isOneLine = ({ words }) => words.every(({ top, isBroken }) => !isBroken && Math.abs(top - words[0].top) < 2);
const isInside = (box, frame) => !frame || (box.left > frame.left - 2 && box.right < frame.right + 2);
const gapBetween = (a, b) => Math.max(a.left - b.right, b.left - a.right);
const shareLine = (a, b) => Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > a.size / 2;
const shrinkOf = ({ ink, extent }) => ink.width / DOTS_PER_PIXEL / (extent.right - extent.left);

/** The rules that a print breaks. The size is derived from the width of the ink, so it is known to a few percent. */
function brokenRules(paper, { shape, headings, rows }) {
  const { cells, frame } = paper;
  const at = (row, column) => cells.find((cell) => cell.row === `${row}` && cell.column === `${column}`);
  const figures = cells.filter(({ row, column }) => row !== '0' && column !== '0');
  const pairs = cells.flatMap((a, i) => cells.slice(i + 1).flatMap((b) => (shareLine(a, b) ? [[a, b]] : [])));
  const end = shape === 'rtl' ? 'left' : 'right';
  const isStacked = (row) => at(row, 1).top > at(row, 0).top + 2;
  const rules = {
    'amounts stay whole': figures.every(isOneLine),
    'figures are apart': pairs.every(([a, b]) =>
      figures.includes(a) && figures.includes(b) && !b.frame ? gapBetween(a, b) > 0.55 * a.size : gapBetween(a, b) > 0,
    ),
    'words stay whole': cells.every(({ words }) => words.every(({ isBroken }) => !isBroken)),
    'rows have one shape': shape === 'pre' || rows.every((_, i) => isStacked(i + 1) === isStacked(0)),
    'figures are under their heading': rows.every((_, i) =>
      headings.every((_, column) => !column || Math.abs(at(i + 1, column)[end] - at(0, column)[end]) <= 3),
    ),
    'no border crosses text': cells.every((cell) => isInside(cell, frame) && isInside(cell, cell.frame)),
    'text has 7 px': cells.every(({ size }) => size * shrinkOf(paper) > 6.8),
  };
  return Object.keys(rules).filter((rule) => !rules[rule]);
}

for (const shape of SHAPES)
  test(`bills laid out as ${shape} keep the rules on both papers`, async ({ lab }) => {
    test.setTimeout(60_000 + BILLS * 2000);
    for (let seed = 1; seed <= BILLS; seed++)
      for (const profile of ['pos-58', 'volcora-80']) {
        const bill = inventBill(seed * SHAPES.length + SHAPES.indexOf(shape), shape);
        const paper = await print(lab, bill.html, profile);
        const about = `bill ${seed} on ${profile}`;
        const texts = [bill.headings, ...bill.rows, bill.totalLabel, bill.total].flat();
        expect
          .soft(
            paper.cells.map(({ text }) => text),
            about,
          )
          .toEqual(texts);
        // Columns that are made of spaces cannot be narrowed, so a wide <pre> may only get a warning.
        const isWarned = shape === 'pre' && paper.warnings.length > 0;
        const broken = brokenRules(paper, bill).filter((rule) => !(isWarned && rule === 'text has 7 px'));
        expect.soft(broken, about).toEqual([]);
        const warning = expect.stringMatching(/<span> in <div id="receipt"> is smaller than 7 px/);
        expect
          .soft(
            paper.warnings.map(({ message }) => message),
            about,
          )
          .toEqual(isWarned ? [warning] : []);
      }
  });

const cell = (text, style = '') => `<div data-row="1" style="${style}">${text}</div>`;

test('a template that keeps the rules is not changed, however much better it could be', async ({ lab }) => {
  const paper = await print(
    lab,
    `<div style="padding:0 60px;font:12px sans-serif">${cell('Tea with milk 4.50')}</div>`,
  );
  expect([paper.wasChanged, Math.round(paper.cells[0].left), isOneLine(paper.cells[0])]).toEqual([false, 60, false]);
});

test('blank padding is given up before text is scaled down', async ({ lab }) => {
  const paper = await print(lab, `<div style="padding:0 70px;font:14px sans-serif">${cell('Rs. 12 480,00')}</div>`);
  expect(isOneLine(paper.cells[0])).toBe(true);
  expect(shrinkOf(paper)).toBeGreaterThan(0.95);
});

test('an amount stays whole across elements and line breaks in the source', async ({ lab }) => {
  const parts = '<span data-row="1">-</span> <b data-row="1">R$</b>\n   <span data-row="1">1.250,00</span>';
  const { cells } = await print(lab, `<p style="width:40px;font:12px sans-serif">${parts}</p>`);
  expect(cells.map(({ top }) => Math.abs(top - cells[0].top) < 2)).toEqual([true, true, true]);
});

test('a word that fits on no line breaks, at a hyphen if it has one, and the rest keeps its size', async ({ lab }) => {
  const code = 'A1B2C3D4E5'.repeat(8);
  const paper = await print(lab, `<div style="font:14px monospace">${cell(code)}${cell('Sugar-free')}</div>`);
  expect([paper.cells[0].text, paper.warnings]).toEqual([code, []]);
  expect(shrinkOf(paper)).toBeGreaterThan(0.95);

  const hyphenated = cell('Gewuerzgurken-'.repeat(4), 'font:14px monospace;word-break:break-all');
  const { cells } = await print(lab, hyphenated);
  expect((cells[0].right - cells[0].left) / cells[0].size / 0.6).toBeCloseTo('Gewuerzgurken-'.length, 0);
});

test('small print is enlarged, and so is the room of text that is cut off or printed over', async ({ lab }) => {
  const small = await print(lab, cell('Returns within a week', 'font:5px sans-serif'));
  expect(small.cells[0].size).toBeGreaterThanOrEqual(7);

  const zoomed = await print(lab, cell('Returns within a week', 'font:10px sans-serif;zoom:0.5'));
  expect(zoomed.ink.width / small.ink.width).toBeCloseTo(1, 1);

  const clipped = await print(lab, cell('1,234,567.00', 'width:30px;overflow:hidden;font:14px monospace'));
  expect(shrinkOf(clipped)).toBeGreaterThan(0.9);

  const fixed = await print(lab, cell('Long name '.repeat(6), 'height:16px') + cell('Next line'));
  expect(fixed.cells[1].top).toBeGreaterThan(fixed.cells[0].bottom - 2);
  expect([small, clipped, fixed].flatMap(({ warnings }) => warnings)).toEqual([]);
});

test('a name is not printed over its price', async ({ lab }) => {
  const css = '<style>table{width:100%;table-layout:fixed;font:12px sans-serif}td{white-space:nowrap}</style>';
  const row = '<td data-row="1">Galvanised garden gate hinges<td data-row="1">12.00';
  const { cells, warnings } = await print(lab, `${css}<table><tr>${row}</table>`);
  expect(gapBetween(...cells)).toBeGreaterThan(3);
  expect(warnings).toEqual([]);
});

test('figures get one column, whatever puts them side by side', async ({ lab }) => {
  const rows = [
    ['Rye bread with oats', '2', '1 249,00 €'],
    ['Tea', '12', '3,50 €'],
  ];
  const percent = '.row > * { width:25%; text-align:right } .row > :first-child { width:50%; text-align:left }';
  for (const css of [
    '.row { display:flex; justify-content:space-between }',
    `.row { display:flex; flex-wrap:wrap } .row > * { padding:0 30px; box-sizing:border-box } ${percent}`,
    `.row { display:flow-root } .row > * { float:left } ${percent}`,
    `.row > * { display:inline-block } ${percent}`,
  ]) {
    const body = rows.map((texts) => `<div class="row">${texts.map((text) => cell(text)).join('')}</div>`).join('');
    const { cells } = await print(lab, `<style>body { font:14px sans-serif } ${css}</style>${body}`);
    expect.soft(cells[1].right, css).toBeCloseTo(cells[4].right, 0);
    expect.soft(cells[2].right, css).toBeCloseTo(cells[5].right, 0);
    expect.soft(isOneLine(cells[2]) && shareLine(cells[1], cells[2]), css).toBe(true);
  }
});

test('a quantity stays with its unit, and apart from the price', async ({ lab }) => {
  const row = ['Cough syrup for children', '1 bottle', '1,250.00', '1,250.00'].map(
    (text) => `<td data-row="1">${text}`,
  );
  const table = `<table cellpadding="0" style="font:12px monospace">${`<tr>${row.join('')}`.repeat(2)}</table>`;
  const { cells, warnings } = await print(lab, table);
  expect([isOneLine(cells[1]), warnings]).toEqual([true, []]);
  expect(gapBetween(cells[1], cells[2])).toBeGreaterThan(12);
});

test('a wide page that runs from right to left loses neither of its edges', async ({ lab }) => {
  const row = `<div style="display:flex;justify-content:space-between;font:30px sans-serif">${cell('H') + cell('H')}</div>`;
  for (const page of ['<html dir="rtl" style="width:80mm">', '<body dir="rtl" style="width:190mm">'])
    expect((await print(lab, page + row)).ink.width, page).toBeGreaterThan(370);
});

test('the numbers of a list print where nothing stands further left', async ({ lab }) => {
  const widthWith = async (type) =>
    (await print(lab, `<ol style="list-style:${type}"><li>${cell('a')}</ol>`)).ink.width;
  expect(await widthWith('decimal')).toBeGreaterThan((await widthWith('none')) + 20);
});

test('a stamp across the text and a name with an ellipsis are left as they are', async ({ lab }) => {
  const name = cell(
    'A very long name of a product that is cut short',
    'overflow:hidden;white-space:nowrap;text-overflow:ellipsis',
  );
  const paper = await print(lab, name + cell('PAID', 'position:absolute;top:0;left:40px;rotate:-20deg'));
  expect([paper.wasChanged, paper.warnings]).toEqual([false, []]);
});

test('a rule that no layout can keep gives a warning with the element and a remedy', async ({ lab }) => {
  const wide = `<table class="taxes"><tr>${'<td data-row="1">1,234.00</td>'.repeat(12)}</table>`;
  const over = `${cell('Soup')}<div id="note" style="position:absolute;top:0">Bread</div>`;
  const messages = async (html) => (await print(lab, html)).warnings.map(({ message }) => message);
  expect(await messages(wide)).toEqual([
    expect.stringMatching(/"1,234.00" in <td> in <table class="taxes"> is smaller than 7 px.*@media print/),
  ]);
  expect(await messages(over)).toEqual([expect.stringMatching(/"Soup" in <div> is printed over other text/)]);
});

test.describe('labels', () => {
  const LABEL = { extends: 'generic-zpl', label: { width: '50mm', height: '25mm' } };
  const lines = (count) => cell('Oat biscuits', 'font:16px/20px sans-serif').repeat(count);

  test('HTML that is too tall is scaled down to the label, also around a QR code', async ({ lab }) => {
    for (const html of [lines(7), `${lines(3)}<thermal-qrcode value="1" size="4"></thermal-qrcode>${lines(1)}`]) {
      const { ink, events, warnings } = await print(lab, html, LABEL);
      expect([events.length, warnings]).toEqual([1, []]);
      expect(ink.bottom).toBeGreaterThan(180);
      expect(ink.bottom).toBeLessThanOrEqual(200);
    }
  });

  test('each label is judged by itself, and its content keeps its place', async ({ lab }) => {
    const tag = `<div style="padding-top:30px">${lines(2)}</div>`;
    const one = await print(lab, tag, LABEL);
    const three = await print(lab, [tag, tag, tag].join('<thermal-cut></thermal-cut>'), LABEL);
    expect(one.ink.top).toBeGreaterThan(30 * DOTS_PER_PIXEL);
    expect([three.events.length, three.ink.width]).toEqual([3, one.ink.width]);
  });

  test('prose gets a wider page to stay legible, and what cannot stay legible is refused', async ({ lab }) => {
    const prose = await print(lab, cell('oats and butter '.repeat(16), 'font:16px sans-serif'), LABEL);
    expect(16 * shrinkOf(prose)).toBeGreaterThan(7);
    const error = await lab.evaluate((given) => window.lab.errorOf(window.printExact(...given)), [lines(30), LABEL]);
    expect(error).toMatchObject({ code: 'does-not-fit', message: expect.stringContaining('"Oat biscuits" in <div>') });
  });
});
