import { expect, test } from './support/test.mjs';

const FONTS = ['Arabic', 'Hebrew', 'Thai', 'Devanagari', 'SC'].map((name) => `'Noto Sans ${name}'`).join();
const WORDS = ['مرحبا', 'שלום', 'สวัสดี', 'नमस्ते', '你好', '🍰'];

const paperOf = (page, markup, profile, more = '') =>
  page.evaluate(
    (given) => window.lab.paperOf(...given),
    [`<thermal-receipt no-preview font-family="${FONTS},'Noto Emoji'" ${more}>${markup}</thermal-receipt>`, profile],
  );

for (const profile of ['pos-58', 'volcora-80', 'star-tsp650', 'star-tsp100'])
  test(`six scripts print on ${profile}, and only their lines are drawn`, async ({ lab }) => {
    const digests = new Set();
    for (const word of WORDS) {
      const { ink, warnings, problems } = await paperOf(lab, word, profile);
      expect([warnings, problems], word).toEqual([[], []]);
      expect(ink.dots, word).toBeGreaterThan(60);
      digests.add(ink.digest);
    }
    expect(digests.size).toBe(WORDS.length);
    const { lines } = await paperOf(lab, 'Tea<br>नमस्ते<br>Pie', profile);
    expect(lines).toEqual(profile === 'star-tsp100' ? [] : ['Tea', 'Pie']);
  });

test('web fonts are waited for', async ({ lab }) => {
  await lab.route('**/*.woff2', (route) => setTimeout(() => route.continue(), 300));
  const first = await paperOf(lab, 'مرحبا');
  await lab.evaluate(() => document.fonts.ready);
  expect(await lab.evaluate(() => document.fonts.check('16px "Noto Sans Arabic"', 'مرحبا'))).toBe(true);
  expect(await paperOf(lab, 'مرحبا')).toEqual(first);
});

test('Arabic letters join, and a right-to-left line starts at the right', async ({ lab }) => {
  const joined = await paperOf(lab, '<p dir="rtl">ببببب</p>');
  const apart = await paperOf(lab, `<p dir="rtl">${[...'ببببب'].join('\u200c')}</p>`);
  expect(joined.ink.width).toBeLessThan(apart.ink.width * 0.7);
  expect(joined.ink.right).toBeGreaterThan(565);
});

test('drawn text has the size and weight that it was given', async ({ lab }) => {
  const [plain, bold, double] = [
    await paperOf(lab, 'नमस्ते'),
    await paperOf(lab, '<b>नमस्ते</b>'),
    await paperOf(lab, '<thermal-text size="2">नमस्ते</thermal-text>'),
  ];
  expect(bold.ink.dots).toBeGreaterThan(plain.ink.dots);
  expect(double.ink.height / plain.ink.height).toBeCloseTo(2, 0);
});

test('a price beside drawn text stands where a native one does', async ({ lab }) => {
  const row = (name) => `<table><tr><td>${name}<td align="right">9.00</table>`;
  expect((await paperOf(lab, row('नमस्ते'))).ink.right).toBe((await paperOf(lab, row('Tea'))).ink.right);
});

test('a character that no font has gets a warning', async ({ lab }) => {
  const { warnings } = await paperOf(lab, 'a\u{10fff0}');
  expect(warnings).toEqual([{ code: 'missing-glyph', message: expect.stringContaining('U+10FFF0') }]);
});

test('one switch draws everything', async ({ lab }) => {
  const { lines, ink } = await paperOf(lab, 'Tea', 'volcora-80', 'draw');
  expect([lines, ink.dots > 60]).toEqual([[], true]);
});
