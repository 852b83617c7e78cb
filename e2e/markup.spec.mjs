import { expect, test } from './support/test.mjs';

const paperOf = (page, markup, profile) => page.evaluate((given) => window.lab.paperOf(...given), [markup, profile]);
const errorOf = (page, markup) => page.evaluate((given) => window.lab.errorOf(window.lab.paperOf(given)), markup);

const LINES = {
  'white space': ['<p>  a \n b<b> c </b> d&nbsp;&nbsp;e</p><div>f<br>g</div>', ['a b c d  e', 'f', 'g']],
  'legacy tags in any case': ['<CENTER><FONT SIZE=3><TT>a</TT></FONT></CENTER><P ALIGN=LEFT>b', ['a', 'b']],
  'hidden content': [
    'a<p hidden>x</p><span style="DISPLAY: none">x</span><template>x</template><style>x{}</style><script type="x">x</script>b',
    ['ab'],
  ],
  'unknown wrappers and comments': ['<shop-line>a<!--[-->b<!--]--></shop-line><!-- x -->c', ['abc']],
  'slots and shadow roots': [
    '<x-a><template shadowrootmode="open">[<slot name="n"></slot>|<slot name="o">c</slot>]</template><i slot="n">b</i>x</x-a>',
    ['[b|c]'],
  ],
  'a custom element that swallows what follows': ['a<thermal-cut />b<thermal-drawer /><p>c</p>', ['a', 'b', 'c']],
  lists: ['<ol start="9"><li>a</li><li>b</li></ol>', [/^ ?9\. a$/, /^10\. b$/]],
  'preformatted text': ['<pre>a  b\n\tc</pre>', ['a  b', '        c']],
  'a footer that is written first': [
    '<table><tfoot><tr><td>c</tfoot><tbody><tr><td>b</tbody><thead><tr><th>a</thead></table>',
    [/a$/, 'b', 'c'],
  ],
  'dot leaders': ['<table><tr><td leader>a</td><td align="right">1.00</td></table>', [/^a \.{41} 1\.00$/]],
  'a flex row': ['<div style="display: flex; justify-content: space-between"><b>a</b><b>1</b></div>', [/^a {46}1$/]],
  'a flex column': ['<div style="display: flex; flex-direction: column"><b>a</b><b>b</b></div>', ['a', 'b']],
  'a grid': [
    '<div style="display: grid; grid-template-columns: 1fr auto"><b>a</b><b>1</b><b style="grid-column: 1 / -1">b</b>c<b>2</b></div>',
    [/^a {46}1$/, 'b', /^c {46}2$/],
  ],
  'a grid of repeated fractions': [
    '<div style="display: grid; grid-template-columns: repeat(2, minmax(0, 1fr))"><b>a</b><b>b</b><b>c</b></div>',
    [/^a {23,24}b$/, 'c'],
  ],
  'prices that float, before or after their text': [
    'x<br>a <b style="float: right">1</b><br><b><u style="FLOAT: Right">2</u></b> b<br>y',
    ['x', /^a {46}1$/, /^b {46}2$/, 'y'],
  ],
  'pairs of floats, cleared or not': [
    '<p style="float: left">a<p style="float: right">1<p style="float: left">b<p style="float: right">2</p><br style="clear: both">c',
    [/^a {46}1$/, /^b {46}2$/, 'c'],
  ],
  'floats that fill lines by their widths': [
    ['a', 'b', 'c', 'd'].map((text) => `<div style="float: left; width: 50%">${text}</div>`).join(''),
    [/^a {23,24}b$/, /^c {23,24}d$/],
  ],
  'more floats than a line can hold': ['<b style="float: left">a</b>'.repeat(300), Array(60).fill(/^(a +){4}a$/)],
  'text that may not wrap but has to': [`<nobr>${'words '.repeat(9)}</nobr>`, ['words '.repeat(8).trim(), 'words']],
  'text that looks like markup': ['&lt;thermal-cut&gt;', ['<thermal-cut>']],
};

for (const [name, [markup, lines]] of Object.entries(LINES))
  test(`it reads ${name}`, async ({ lab }) => {
    expect((await paperOf(lab, markup)).lines).toEqual(
      lines.map((line) => (line instanceof RegExp ? expect.stringMatching(line) : line)),
    );
  });

test('tags, legacy tags and inline styles that mean the same print the same', async ({ lab }) => {
  const groups = [
    ['a'],
    [
      '<b>a</b>',
      '<STRONG>a</STRONG>',
      '<span style="font-weight: 700">a</span>',
      '<thermal-text bold>a</thermal-text>',
    ],
    [
      '<thermal-feed length="20"></thermal-feed>a',
      '<div style="height: 20px"></div>a',
      '<p style="margin-top: 20px">a</p>',
    ],
    ['<u>a</u>', '<span style="text-decoration: underline">a</span>'],
    [
      '<center>a</center>',
      '<p align="CENTER">a</p>',
      '<div style="text-align: center"><p>a</p></div>',
      '<div style="display: flex; justify-content: center"><span>a</span></div>',
      '<div style="display: flex; flex-flow: column; align-items: center">a</div>',
      '<div style="display: grid; place-items: center"><p>a</p></div>',
    ],
    [
      '<p align="right">a</p>',
      '<span style="float: right">a</span>',
      '<div style="display: grid"><span style="justify-self: end">a</span></div>',
    ],
    ['<thermal-text size="2">a</thermal-text>', '<span style="font-size: 32px">a</span>'],
    ['<small>a</small>', '<thermal-text font="b">a</thermal-text>'],
  ];
  const seen = new Set();
  for (const group of groups) {
    const digests = new Set();
    for (const markup of group) digests.add((await paperOf(lab, markup)).ink.digest);
    expect(digests.size, group[0]).toBe(1);
    seen.add(...digests);
  }
  expect(seen.size).toBe(groups.length);
});

test("the page's style sheets do not count", async ({ lab }) => {
  const before = await paperOf(lab, '<p>a</p>');
  await lab.addStyleTag({ content: 'p { display: none; font-weight: bold; text-align: right }' });
  expect(await paperOf(lab, '<p>a</p>')).toEqual({
    ...before,
    warnings: [expect.objectContaining({ code: 'style-sheet' })],
  });
});

test("a misspelt attribute gets a warning, and a framework's does not", async ({ lab }) => {
  const { warnings } = await paperOf(
    lab,
    '<thermal-text sise="2" class="a" data-v-1 _ngcontent-c1 x-show>a</thermal-text>',
  );
  expect(warnings).toEqual([{ code: 'unsupported', message: expect.stringMatching(/<thermal-text> has no "sise"/) }]);
});

test('a legacy attribute that takes effect is not called ignored', async ({ lab }) => {
  expect(await paperOf(lab, '<thermal-text bgcolor="black" nowrap>a</thermal-text>')).toEqual(
    await paperOf(lab, '<thermal-text invert>a</thermal-text>'),
  );
});

test('control characters never become commands', async ({ lab }) => {
  const { events, warnings } = await paperOf(lab, 'a\x1bp0AB\x1dV0\x10\x04\x01b');
  expect([events, warnings[0].code]).toEqual([['cut partial'], 'control-character']);
});

for (const [markup, code, words] of [
  ['<thermal-text size="9">a</thermal-text>', 'invalid-receipt', /"size".*<thermal-text>/],
  ['<thermal-qrcode></thermal-qrcode>', 'invalid-receipt', /"value".*<thermal-qrcode>/],
  ['<thermal-barcode type="nope" value="1"></thermal-barcode>', 'invalid-receipt', /<thermal-barcode.*nope/],
  ['<thermal-receipt copies="many" no-preview>a</thermal-receipt>', 'invalid-receipt', /copies/],
  ['<img src="missing.png">', 'image-failed', /missing\.png/],
  ['<div>'.repeat(400), 'limit-exceeded', /200/],
])
  test(`it refuses ${markup.slice(0, 45)}`, async ({ lab }) => {
    expect(await errorOf(lab, markup)).toEqual({ code, delivery: 'none', message: expect.stringMatching(words) });
  });

test('a report of 10,000 rows is fine', async ({ lab }) => {
  const lines = await lab.evaluate(async () => {
    const rows = Array.from({ length: 10_000 }, (_, i) => `<tr><td>Item ${i}<td align="right">€${i}.00`);
    const job = await window.lab.mount(`<table>${rows.join('')}</table>`).encode({ profile: 'volcora-80' });
    return (await window.lab.render(job)).text.split('\n');
  });
  expect([lines.length, lines.at(-1)]).toEqual([10_000, expect.stringMatching(/^Item 9999 +€9999\.00$/)]);
});

test('the preview follows the markup, at true proportions, and the markup stays readable', async ({ lab }) => {
  await lab.evaluate(() => {
    const receipt = window.lab.mount('<thermal-receipt profile="pos-58"><h1>Café</h1></thermal-receipt>');
    receipt.addEventListener('previewchange', ({ detail }) => (window.text = detail.paper?.text));
  });
  await expect.poll(() => lab.evaluate(() => window.text)).toBe('Café');
  await lab.evaluate(() => (document.querySelector('h1').firstChild.data = 'Bar'));
  await expect.poll(() => lab.evaluate(() => window.text)).toBe('Bar');
  const sizes = await lab.locator('canvas').evaluate((c) => [c.width, c.clientWidth, c.height - c.clientHeight]);
  expect(sizes).toEqual([384, 384, 0]);
  expect(await lab.locator('main').ariaSnapshot()).toContain('heading "Bar"');
  await lab.evaluate(() => document.querySelector('thermal-receipt').setAttribute('profile', 'nope'));
  await expect(lab.getByRole('alert')).toContainText('nope');
});
