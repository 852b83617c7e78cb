// Markup with inline styles prints as a browser lays it out. Each test loads one page, and goes through its cases there.
import { expect, test } from './support/test.mjs';

const paperOf = (page, markup, profile) => page.evaluate((given) => window.lab.paperOf(...given), [markup, profile]);
const span = (style, content = '') => `<span style="${style}">${content}</span>`;
const div = (style, content = '') => `<div style="${style}">${content}</div>`;
const flex = (style, ...items) => div(`display: flex; ${style}`, items.map((item) => `<b>${item}</b>`).join(''));
const RULE = '─'.repeat(48);

function printsLines(name, cases, profile) {
  test(name, async ({ lab }) => {
    for (const [markup, ...lines] of cases)
      expect
        .soft((await paperOf(lab, markup, profile)).lines, markup)
        .toEqual(lines.map((line) => (line instanceof RegExp ? expect.stringMatching(line) : line)));
  });
}

/** Each group prints the same dots. */
function printsAlike(name, groups, profile) {
  test(name, async ({ lab }) => {
    for (const [first, ...others] of groups) {
      const { ink } = await paperOf(lab, first, profile);
      expect(ink.dots, first).toBeGreaterThan(0);
      for (const markup of others) expect.soft((await paperOf(lab, markup, profile)).ink, markup).toEqual(ink);
    }
  });
}

printsLines(
  'words that a browser keeps apart stay apart',
  [
    `${span('margin-right: 24px', 2)}<span>7up</span>`,
    `2${span('padding: 0 0 0 .5em', '7up')}`,
    `2${span('margin-inline-start: 1vw', '7up')}`,
    `2${span('margin: 0 calc(1em + 2px)', '7up')}`,
    `2${span('border-left: 1px solid', '7up')}`,
    `2${span('position: absolute; left: 40px', '7up')}`,
    `2${span('position: relative; left: 8px', '7up')}`,
    `2${span('display: inline-block; width: 20px')}7up`,
    `2${span('visibility: hidden', 'x')}7up`,
    `<b>${span('margin-right: 8px', 2)}</b> ${span('margin-left: 8px', '7up')}`,
    `<pre>${span('margin-right: 8px', 2)} 7up</pre>`,
    span('display: inline-flex; gap: 8px', '<b>2</b><b>7up</b>'),
    '<input value="2"><input value="7up">',
  ].map((markup) => [markup, '2 7up']),
);

printsLines('and words that it joins stay whole', [
  [`${span('margin: 4px 0', 'Sub')}${span('padding: 0 1px', 'to')}${span('margin-left: -2px', 'tal')}`, 'Subtotal'],
  [span('display: inline-flex', '<b>$</b><b>5</b>'), '$5'],
  [`(${span('padding: 0 4px', 'a')}), b`, '(a), b'],
  [`${span('margin: 0 8px', 'a')}<br>b`, 'a', 'b'],
]);

const box = (width, content, more = '') => span(`display: inline-block; width: ${width}; ${more}`, content);

printsLines('inline blocks with a width are columns', [
  [box('50%', 'Tea') + box('50%', '2.00', 'text-align: right'), /^Tea {41}2\.00$/],
  [['a', 'b', 'c', 'd'].map((text) => box('50%', text)).join(''), /^a {23,24}b$/, /^c {23,24}d$/],
  [`x<br>${box('10ch', 'Till')}4<br>${box('10ch', 'Cashier')} Ann`, 'x', 'Till       4', 'Cashier    Ann'],
  [`${box('80px', 'Order no:')}17`, 'Order no: 17'],
  [`Sign ${box('100px', 'here')} please`, 'Sign here please'],
  [div('position: relative', `Tea${span('position: absolute; right: 0', '2.00')}`), /^Tea {41}2\.00$/],
]);

printsLines("a cell's padding indents it, unless it only keeps columns apart", [
  ['<table><tr><td>a<td align="right" style="padding-right: 24px">1</table>', /^a {44}1$/],
  ['<table><tr><td style="padding: 8px">a<td align="right" style="padding: 8px">1</table>', /^a {46}1$/],
]);

printsLines(
  'no word is split while there is room',
  [
    ['<table><tr><td>Tea<td width="5%">Units</table>', /^Tea +Units$/],
    ['<table><tr><td width="95%">Tea<td>Units</table>', /^Tea +Units$/],
    ['<table width="60"><tr><td>Cappuccino<td>2.00</table>', 'Cappuccino 2.00'],
    [div('display: flex', `${span('width: 12px', 'Units')}<b>Tea</b>`), /^Units +Tea$/],
    [
      '<table><tr><td>Blueberry muffin<td>10<td>125.00<td align="right">1250.00' +
        '<tr style="font-size: 2em"><td colspan="3">Due<td align="right">1250.00</table>',
      /^Blueberry +10 125\.00 1250\.00$/,
      'muffin',
      /^Due +1250\.00$/,
    ],
  ],
  'pos-58',
);

printsLines('a flex row follows its direction and its justify-content', [
  [flex('flex-direction: row-reverse; justify-content: space-between', 1, 'Tea'), /^Tea {44}1$/],
  [flex('flex-flow: column-reverse', 'a', 'b'), 'b', 'a'],
  [div('display: flex', `${span('order: 1', 'b')}<b>a</b>`), /^a +b$/],
  [flex('justify-content: flex-start', 'a', 'b'), 'a b'],
  [div('display: flex; justify-content: center', `${span('flex: 1', 'a')}<b>b</b>`), /^a {46}b$/],
  [div('display: flex; flex-wrap: wrap', span('width: 100%', 'a') + span('width: 50%', 'b')), 'a', 'b'],
]);

printsLines('borders are rules however they are written, and two that touch are one', [
  [div('border-style: solid; border-width: 0 0 1px', 'a'), 'a', RULE],
  [div('border-top-style: dashed; border-top-width: 1px', 'a'), '-'.repeat(48), 'a'],
  [div('border: 0 solid rgb(0 0 0); border-bottom-width: 1px', 'a'), 'a', RULE],
  [div('border: 1px solid; border-color: transparent transparent black', 'a'), 'a', RULE],
  [div('border-width: 1px; border-bottom: 1px solid rgba(0, 0, 0, 0)', 'a'), 'a'],
  ['<table><tr><td style="border: solid; border-width: 0 0 1px">a</table>', 'a', RULE],
  ['<table style="border-top: 1px solid"><tr><td style="border-top: 1px solid">a</table>', RULE, 'a'],
  ['<table style="border-bottom: 1px solid"><tr style="border-bottom: 1px solid"><td>a</table>', 'a', RULE],
  [
    '<table><thead style="border-bottom: solid"><tr><td>a<tbody><tr><td style="border-top: solid">b</table>',
    'a',
    RULE,
    'b',
  ],
  [div('border-bottom: 1px solid', 'a') + div('border-top: 1px solid', 'b'), 'a', RULE, 'b'],
  ['<hr><hr>', RULE, RULE],
]);

const spaced = (...parts) => `<pre>${parts.map((part) => (part > 0 ? ' '.repeat(part) : part)).join('')}</pre>`;
const bold = (markup) => `<b>${markup}</b>`;

printsAlike('indents and packed rows stand where a browser has them', [
  [spaced(4, 'Milk'), '<table><tr><td style="padding-left: 48px">Milk</table>'],
  [spaced(2, 'Milk', 41, 'x'), '<table><tr><td style="padding: 0 0 0 1em">Milk<td align="right">x</table>'],
  [bold(spaced(22, 'ab c')), flex('justify-content: center', 'ab', 'c')],
  [
    bold(spaced(45, 'a b')),
    flex('justify-content: flex-end', 'a', 'b'),
    flex('justify-content: flex-start; flex-direction: row-reverse', 'b', 'a'),
  ],
  [bold(spaced(11, 'ab', 23, 'c')), flex('justify-content: space-around', 'ab', 'c')],
]);

printsAlike('only a row with a space or a break in it is a blank line', [
  ['a<br>b', '<table><tr><td>a<tr><td></td><tr><td>b</table>'],
  ['a<br><br><br>b', '<table><tr><td>a<tr><td>&nbsp;<tr><td><br><tr><td>b</table>'],
]);

const PICTURE = '<svg width="40" height="40" style="STYLE"><circle cx="20" cy="20" r="10" /></svg>';

printsAlike('a border on a picture is no rule across the paper', [
  [PICTURE, PICTURE.replace('STYLE', 'border: 1px solid')],
  ['<thermal-qrcode value="a"></thermal-qrcode>', '<thermal-qrcode value="a" style="border: solid"></thermal-qrcode>'],
]);

printsLines('an empty row prints nothing', [
  ['<table><tr><td>a<tr><td></td><td> </td><tr id="x"><td><b></b><tr><td>b</table>', 'a', 'b'],
  ['<table><tr><td style="border-top: 1px solid"></td><tr><td>b</table>', RULE, 'b'],
]);

printsAlike('a relative font size is of the size as written, not as printed', [
  [span('font-size: 18px', 'a'), div('font-size: 12px', span('font-size: 150%', 'a'))],
  [span('font-size: 30px', 'a'), div('font-size: 20px', span('font-size: 1.25em', span('font-size: larger', 'a')))],
  ['<small>a</small>', div('font-size: 12px', span('font-size: 1em', 'a')), `<small>${span('font-size: 100%', 'a')}`],
  ['<thermal-text size="4">a</thermal-text>', `<thermal-text size="2">${span('font-size: 2em', 'a')}</thermal-text>`],
]);

const below = (dots) => `A<thermal-feed length="${dots - 30}"></thermal-feed>B`;

printsAlike('a box is as tall as its height, or as its content', [
  [
    below(320),
    `${div('height: 320px', '<p>A</p>')}B`,
    `${div('min-height: 40mm', 'A')}B`,
    '<table><tr height="320"><td>A<td><tr><td>B</table>',
    '<table><tr><td>A<td style="height: 320px"><tr><td>B</table>',
    '<table><tr><td>A<tr><td height="290"><tr><td>B</table>',
  ],
  ['A<br>B<br>C', `${div('height: 40px', 'A<br>B')}C`, `${div('height: 100%', 'A<br>B')}C`],
]);

const page = (height, area) =>
  `<thermal-page height="${height}"><thermal-area ${area}>A</thermal-area></thermal-page>B`;

printsAlike('pages, areas and bars take any length', [
  [page(320, 'x="80" y="160"'), page('40mm', 'x="10mm" y="50%"'), page('4cm', 'x="1cm" y="20mm" width="50%"')],
  [page(120, 'x="288"'), page('10ch', 'x="50%" width="50%" height="100%"')],
  ['<thermal-barcode value="1" height="40">', '<thermal-barcode value="1" height="5mm">'],
]);

printsLines('capitals follow the language', [
  ['<p lang="tr" style="text-transform: uppercase">fiş', 'FİŞ'],
  ['<div lang="tr-TR"><thermal-receipt no-preview><p style="text-transform: lowercase">IŞIK', 'ışık'],
  ['<p lang="tr"><b lang="en_US" style="text-transform: uppercase">fish', 'FISH'],
  ['<p lang="tr" style="text-transform: capitalize">iyi günler', 'İyi Günler'],
]);

test('small capitals keep their accents where they are drawn', async ({ lab }) => {
  for (const [accented, plain] of ['ÑN', 'ÚU', 'ÖO', 'ÉE', 'İI', 'ŠS']) {
    const [one, other] = [
      await paperOf(lab, `<small>${accented}</small>`, 'star-tsp100'),
      await paperOf(lab, `<small>${plain}</small>`, 'star-tsp100'),
    ];
    expect(one.ink.digest, accented).not.toBe(other.ink.digest);
  }
});

test('the space before text of another direction stays between the two', async ({ lab }) => {
  const textOf = (markup) => lab.evaluate((given) => window.lab.mount(given).toJSON().content[0].text, markup);
  expect(await textOf('<p dir="rtl">هاتف: <span dir="ltr">+1 555</span> و')).toBe('هاتف: \u2066+1 555\u2069 و');
  expect(await textOf('<p>Name:<bdi> علي </bdi>3')).toBe('Name: \u2068علي\u2069 3');
});

test('errors and warnings point to their element, also those of the layout', async ({ lab }) => {
  const idsOf = (markup) =>
    lab.evaluate(async (given) => {
      const receipt = window.lab.mount(`<p>a</p><div>${given}</div><p>b</p>`);
      const found = await receipt.encode({ profile: 'pos-58' }).then(
        (job) => job.warnings,
        (error) => [error],
      );
      return found.map((subject) => Object.keys(subject).includes('element') || subject.element?.id);
    }, markup);
  for (const markup of [
    '<b><thermal-text id="it" size="9">a</thermal-text></b>',
    '<table><tr><td id="it" colspan="x"></table>',
    '<b><thermal-txet id="it"></thermal-txet></b>',
    '<b><i id="it">a</i></b>',
    '<table><tr><td><thermal-barcode id="it" type="ean13" value="1"></thermal-barcode><td>a</table>',
    `<table id="it"><tr>${'<td>a'.repeat(20)}</table>`,
    '<thermal-page height="20"><thermal-area id="it">a</thermal-area></thermal-page>',
    '<thermal-buzzer id="it"></thermal-buzzer>',
    '<p id="it">a\x07</p>',
    '<p id="it">\u{10fffd}</p>',
  ])
    expect.soft(await idsOf(markup), markup).toEqual(['it']);
});
