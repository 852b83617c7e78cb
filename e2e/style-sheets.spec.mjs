// Without `look`, style sheets do not count, and a warning says where they would have.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from './support/test.mjs';

const BOOTSTRAP = readFileSync(createRequire(import.meta.url).resolve('bootstrap/dist/css/bootstrap.css'), 'utf8');

const ORDINARY = `<center><h1>Café</h1><p>Till <b>4</b>, <a href="#">table</a> <small>9</small></p></center><hr>
  <ul><li>a <q>b</q></li></ul><pre>c</pre><svg width="8" height="8"></svg><label>Tip <input value="2"></label>
  <table><caption>d</caption><tr><th>Item<th align="right">Sum<tr><td>Tea<td align="right">2.00</table>
  <div style="display: flex"><span>e</span><span>f</span></div><p dir="rtl">g <span style="float: left">h</span></p>
  <thermal-qrcode value="i"></thermal-qrcode><thermal-text align="center">j</thermal-text>`;

function warningsOf(page, css, markup) {
  return page.evaluate(
    async ([css, markup]) => {
      const sheet = Object.assign(document.createElement('style'), { textContent: css });
      document.head.append(sheet);
      const { warnings } = await window.lab.mount(markup).encode();
      sheet.remove();
      return warnings.filter(({ code }) => code === 'style-sheet').map(({ message }) => message);
    },
    [css, markup],
  );
}

const LINE = '<p>Tea <span class="x">void</span></p>';
const PAIR = '<div class="x"><span>Pens 2</span><span>4.00</span></div>';

test('a sheet that hides something gets a warning that names the element and the remedy', async ({ lab }) => {
  for (const css of [
    '.x { display: none }',
    '.x { visibility: hidden }',
    '.x { opacity: 0 }',
    '.x { position: absolute; clip: rect(0, 0, 0, 0) }',
    '@media print { .x { display: none } }',
    '@layer a { p { & .x { @media print { display: none } } } }',
  ])
    expect
      .soft(await warningsOf(lab, css, LINE), css)
      .toEqual([expect.stringMatching(/hides <span class="x">.*look="exact"/)]);
});

test('so does a sheet that changes the layout', async ({ lab }) => {
  for (const [css, markup, words] of [
    ['.x { display: flex }', PAIR, 'display: flex'],
    ['.x { display: flex; flex-direction: column }', PAIR, 'display: flex'],
    ['.x { display: grid; grid-template-columns: 1fr 1fr }', PAIR, 'display: grid'],
    ['.x span { display: block }', PAIR, 'display: block'],
    ['.x span + span { margin-left: 1em }', PAIR, 'margin'],
    ['p { display: inline }', '<p>a</p><p>b</p>', 'display: inline'],
    ['.x { float: right }', LINE, 'float: right'],
    ['.x { position: absolute; right: 0 }', LINE, 'position: absolute'],
    ['.x::after { content: "!" }', LINE, '::after'],
    ['td:last-child { text-align: right }', '<table><tr><td>a<td>1</table>', 'text-align: right'],
    ['@media print { p { text-align: center } }', LINE, 'text-align: center'],
    [BOOTSTRAP, PAIR.replace('"x"', '"d-flex justify-content-between"'), 'display: flex'],
  ])
    expect
      .soft(await warningsOf(lab, css, markup), css.slice(0, 60))
      .toEqual([expect.stringMatching(new RegExp(`${words}.*look`))]);
});

test('a harmless sheet gets none', async ({ lab }) => {
  for (const [css, markup = ORDINARY] of [
    [''],
    [BOOTSTRAP],
    ['* { margin: 0; padding: 0; color: navy; font: 14px serif } svg { display: block } td { padding: 4px }'],
    ['main { text-align: center; display: flex }'],
    ['thermal-receipt { display: none }'],
    ['main { visibility: hidden }'],
    ['@media print { body * { visibility: hidden } }'],
    ['@media print { body * { visibility: hidden } thermal-receipt * { visibility: visible } }'],
    ['.x { display: none } @media print { .x { display: inline } }', LINE],
    ['.x { display: none }', '<p>a<span class="x"></span><span class="x" hidden>b</span>'],
    ['.x { margin-left: 1em }', LINE],
    ['@media print { .x { position: absolute; top: 0 } }', PAIR],
    ['@keyframes in { from { opacity: 0 } } .x { animation: in 9s 9s both }', LINE],
    ['', '<p>a <ruby>b<rt>c</rt></ruby></p><dialog open>d</dialog><details open><summary>e</summary>f</details>'],
    ['.x::after { content: ""; display: table; clear: both }', PAIR],
    ['shop-line { display: block }', '<shop-line><p>a</p></shop-line><shop-line><p>b</p></shop-line>'],
  ])
    expect.soft(await warningsOf(lab, css, markup), css.slice(0, 80)).toEqual([]);
});

test('one hidden cell is found far down a long table, by looking at few elements', async ({ lab }) => {
  await lab.evaluate(() => {
    const original = window.getComputedStyle;
    window.looks = 0;
    window.getComputedStyle = (...given) => {
      window.looks++;
      return original(...given);
    };
  });
  const rows = '<tr><td>Tea<td class="sum">2.00'.repeat(2000);
  const markup = `<table>${rows}<tr><td class="x">Cost<td class="sum">1.00${rows}</table>`;
  expect(await warningsOf(lab, '.x { display: none }', markup)).toEqual([expect.stringContaining('<td class="x">')]);
  expect(await lab.evaluate(() => window.looks)).toBeLessThan(500);
});
