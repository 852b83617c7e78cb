// Invents ordinary bills for the property tests of narrow paper. The same seed always gives the same bill.

const LATIN = {
  words: 'Roasted almond paste Kettle Rye bread with oats Green tea Sugar-free Toothbrush Jam Laundry powder'.split(
    ' ',
  ),
  headings: ['Item', 'Qty', 'Price', 'Sum'],
  total: 'Total',
};
const HEBREW = {
  words: 'לחם שיפון תה ירוק קומקום חשמלי אבקת כביסה ריבה שקדים קלויים'.split(' '),
  headings: ['פריט', 'כמות', 'מחיר', 'סכום'],
  total: 'לתשלום',
};

/** What stands before an amount, between its thousands, before its cents and after it. */
const NOTATIONS = [
  ['', ',', '.', ''],
  ['', ' ', ',', ''],
  ['', '.', ',', ' €'],
  ['$', ',', '.', ''],
  ['Rs. ', ',', '.', ''],
  ['R$ ', '.', ',', ''],
  ['', ' ', ',', ' kr'],
  ['CHF ', "'", '.', ''],
];

const RECEIPT_WIDTHS = ['', '', 'width:72mm', 'width:58mm', 'width:300px', 'max-width:420px', 'width:60%;margin:auto'];

function randomOf(seed) {
  let state = Math.imul(seed, 0x9e3779b1) >>> 0;
  const below = (count) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * count);
  };
  return { below, pick: (...choices) => choices[below(choices.length)] };
}

/** `data-row` and `data-column` let a test find each cell in a layout. The headings are row 0. */
const cellsOf = (tag, cells, row) =>
  cells.map((text, column) => `<${tag} data-row="${row}" data-column="${column}">${text}</${tag}>`).join('');

function table(lines, { pick }) {
  const fixed = pick('', '', 'table-layout:fixed');
  return {
    css: `.items { width:100%; border-collapse:collapse; ${fixed} }
      .items td { padding:2px ${pick(0, 2, 4, 8)}px; vertical-align:top; ${pick('', '', 'border:1px solid', 'word-break:break-all')} }
      .items td:first-child { ${pick('', '', 'width:50%', 'width:120px')} }
      .items td + td { text-align:end }`,
    body: `<table class="items">${lines.map((cells, row) => `<tr>${cellsOf('td', cells, row)}</tr>`).join('')}</table>`,
  };
}

function nested(lines, random) {
  const { css, body } = table(lines, random);
  const padding = random.pick(0, 4, 10);
  return { css, body: `<table width="100%" cellpadding="${padding}"><tr><td>${body}</td></tr></table>` };
}

function flex(lines, { pick }) {
  return {
    css: `.line { display:flex; gap:${pick(0, 4, 8)}px }
      .line > :first-child { flex:1; ${pick('', 'min-width:0;overflow-wrap:anywhere')} }
      .line > * + * { flex:none; width:${pick('22%', '25%', '56px', '80px')}; text-align:end }`,
    body: lines.map((cells, row) => `<div class="line">${cellsOf('div', cells, row)}</div>`).join(''),
  };
}

function grid(lines, { pick }) {
  const figures = lines[0].length - 1;
  const tracks = pick(
    `1fr repeat(${figures},auto)`,
    `2fr repeat(${figures},minmax(0,1fr))`,
    `1fr repeat(${figures},60px)`,
  );
  return {
    css: `.items { display:grid; grid-template-columns:${tracks}; gap:2px ${pick(0, 4, 12)}px }
      .items > :not([data-column="0"]) { text-align:end }`,
    body: `<div class="items">${lines.map((cells, row) => cellsOf('div', cells, row)).join('')}</div>`,
  };
}

/** Columns that are laid out with spaces. A name that is too long for its column has the line above its figures. */
function pre(lines, { pick }) {
  const nameWidth = pick(8, 12, 16);
  const widths = lines[0].map((_, column) => 2 + Math.max(...lines.map((cells) => cells[column].length)));
  const texts = lines.map((cells, row) =>
    cells
      .map((text, column) => {
        const cell = `<span data-row="${row}" data-column="${column}">${text}</span>`;
        if (column) return ' '.repeat(widths[column] - text.length) + cell;
        return cell + (text.length > nameWidth ? `\n${' '.repeat(nameWidth)}` : ' '.repeat(nameWidth - text.length));
      })
      .join(''),
  );
  return { css: 'pre { margin:0; font:1em monospace }', body: `<pre>${texts.join('\n')}</pre>` };
}

const LAYOUTS = { table, nested, flex, grid, pre, rtl: table };

/** The ways in which a bill's items are laid out. */
export const SHAPES = Object.keys(LAYOUTS);

/**
 * A bill in `#receipt`, with its style sheet. `rows` has a name and one to three figures for each item, under
 * `headings`. The last line is `totalLabel` and `total`, whose elements have `data-row="total"`.
 */
export function inventBill(seed, shape = SHAPES[seed % SHAPES.length]) {
  const random = randomOf(seed);
  const { below, pick } = random;
  const language = shape === 'rtl' ? HEBREW : LATIN;
  // Right-to-left text would turn round the parts of an amount that has spaces.
  const [before, thousands, point, after] = shape === 'rtl' ? NOTATIONS[0] : pick(...NOTATIONS);
  const amount = () =>
    `${before}${pick('', '', `${1 + below(20)}${thousands}`)}${100 + below(900)}${point}${10 + below(90)}${after}`;
  const columns = pick([0, 3], [0, 1, 3], [0, 1, 2, 3]);
  const chosen = (cells) => columns.map((column) => cells[column]);
  const name = () => Array.from({ length: 1 + below(4) }, () => pick(...language.words)).join(' ');
  const rows = Array.from({ length: 3 + below(3) }, () => chosen([name(), `${1 + below(12)}`, amount(), amount()]));
  const headings = chosen(language.headings);
  const total = amount();
  const { css, body } = LAYOUTS[shape]([headings, ...rows], random);
  const html = `<style>
    #receipt { ${pick(...RECEIPT_WIDTHS)}; padding:${pick(0, 8, 16, 24)}px; ${pick('', '', 'border:1px solid')};
      font:${pick(11, 12, 13, 14, 16)}px ${pick('sans-serif', 'serif', 'monospace')} }
    .total { display:flex; justify-content:space-between; font-weight:bold; font-size:${pick(1, 1.25)}em }
    ${css}</style>
    <div id="receipt" dir="${shape === 'rtl' ? 'rtl' : 'ltr'}">${body}
    <p class="total">${cellsOf('span', [language.total, total], 'total')}</p></div>`;
  return { html, shape, headings, rows, totalLabel: language.total, total };
}
