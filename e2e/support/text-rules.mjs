// The rules of legibility for the text look, checked on a bill of bills.mjs.
import { encode } from 'thermal-receipt';
import { render } from 'thermal-receipt/virtual';

/** In dots, on the profiles that the tests use. */
const ADVANCE = { a: 12, b: 9 };

/** Hebrew is drawn, and a drawn line has no text to check. So after the layout, Latin letters take its place. */
const inLatin = (text) => text.replace(/[א-ת]/g, (letter) => String.fromCharCode(0x41 + (letter.charCodeAt(0) % 26)));

/** Prints HTML in the text look on a page that has `window.lab`. `text` is what the virtual printer printed. */
export async function printAsText(page, html, profile) {
  const { json, warnings } = await page.evaluate(
    async ([html, profile]) => {
      const content = await window.lab.fromHtml(html, { look: 'text', profile });
      const { warnings } = await window.lab.encode(content, { profile });
      return { json: JSON.stringify(content), warnings: warnings.map(({ message }) => message) };
    },
    [html, profile],
  );
  const receipt = JSON.parse(inLatin(json));
  const { text, width } = await render(await encode(receipt, { profile }));
  return { receipt, width, text, warnings };
}

/** The cells of a block of receipt JSON, each with its text, its font and, if it is on one line, its edges in dots. */
export function cellsOf(block, left, right) {
  if (block.content) {
    const [from, to] = [left + (block.marginLeft ?? 0), right - (block.marginRight ?? 0)];
    return block.content.flatMap((inner) => cellsOf(inner, from, to));
  }
  if (block.rows) {
    let x = left - ADVANCE.a;
    return block.rows[0].flatMap((cell, i) =>
      cellsOf(cell, (x += ADVANCE.a), (x += parseInt(block.widths[i]) * ADVANCE.a)),
    );
  }
  if (!block.text) return [];
  const spans = Array.isArray(block.text) ? block.text : [block];
  const text = spans
    .map((span) => span.text)
    .join('')
    .replace(/\p{DI}/gu, '')
    .replace(/\s/g, ' ');
  const { font = 'a', scaleX = 1 } = spans[0];
  const width = text.length * ADVANCE[font] * scaleX;
  const start = left + (right - left - width) * { left: 0, center: 0.5, right: 1 }[block.align ?? 'left'];
  return [{ text, font, left: start, right: start + width }];
}

/** The printed cells of each of the bill's rows, with the number of the block that each is in. */
function rowsOf({ receipt, width }, rows, isRtl) {
  const cells = receipt.content.flatMap((block, line) => {
    const found = cellsOf(block, 0, width).map((cell) => ({ ...cell, line }));
    return isRtl ? found.reverse() : found;
  });
  return rows.map((row) => row.map((text) => (cells[0]?.text === text ? cells.shift() : undefined)));
}

/** What is wrong with the print of a bill, as a list of sentences. */
export function faultsOf(bill, print) {
  const isRtl = bill.shape === 'rtl';
  const items = bill.rows.map((row) => row.map(inLatin));
  const faults = [];
  const lines = print.text.split('\n');
  const isWhole = (text) => lines.some((line) => ` ${line} `.includes(` ${text} `));

  for (const [name, ...figures] of items) {
    for (const part of [...name.split(' '), ...figures]) if (!isWhole(part)) faults.push(`"${part}" is broken`);
    for (let i = 1; i < figures.length; i++) {
      const pair = isRtl ? `${figures[i]} ${figures[i - 1]}` : `${figures[i - 1]} ${figures[i]}`;
      if (isWhole(pair)) faults.push(`figures run together as "${pair}"`);
    }
  }
  if (!lines.some((line) => line.includes(inLatin(bill.totalLabel)) && line.includes(bill.total)))
    faults.push('the total has left its label');

  const [headings, ...rows] = rowsOf(print, [bill.headings.map(inLatin), ...items], isRtl);
  if ([headings, ...rows].flat().includes(undefined)) return [...faults, 'a cell is lost, or is joined to another'];
  const differ = (cells, valueOf) => new Set(cells.map(valueOf)).size > 1;
  if (differ([headings, ...rows].flat(), (cell) => cell.font)) faults.push('the table has two fonts');
  // In a <pre>, the template itself puts each long name above its figures.
  const shapeOf = (row) => row.slice(bill.shape === 'pre' ? 1 : 0).map((cell, _, [first]) => cell.line - first.line);
  if (differ([headings, ...rows], (row) => shapeOf(row).join())) faults.push('the rows differ in shape');
  for (const [column, heading] of [...headings.entries()].slice(1)) {
    const figures = rows.map((row) => row[column]);
    if (differ(figures, (cell) => cell.left) && differ(figures, (cell) => cell.right))
      faults.push(`the figures of "${heading.text}" are not in line`);
    if (figures.some(({ left, right }) => left >= heading.right || right <= heading.left))
      faults.push(`a figure is not under "${heading.text}"`);
  }
  return faults;
}
