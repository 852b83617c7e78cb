import * as canvas from '@napi-rs/canvas';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dotsOf, inkOf, print, SEEDED, text } from '../../testing/paper.fixture.js';

const count = (hex, part) => hex.split(part).length - 1;
const row = (name, price) => [name, { text: price, align: 'right' }];
const bill = { type: 'table', rows: Array.from({ length: 12 }, (_, i) => row(`Item ${i}`, `₱1,2${10 + i}.00`)) };

/** Without these commands, a line with a sign is drawn whole. */
const drawing = (id) => ({ extends: id, commands: ['-ESC &', '-ESC *', '-ESC X'] });
const inked = ({ paper }) => dotsOf(paper.image).filter((dots) => dots.includes('#'));

describe('user-defined characters', () => {
  test('ESC/POS defines a sign once, before its line, and selects it only for the sign', async () => {
    const { hex, job, lines } = await print(bill, 'pos-58');
    // ESC & y=3 c1=c2="A" x=12, with 36 bytes; then ESC % 1, "A", ESC % 0.
    expect(hex).toMatch(/1b 26 03 41 41 0c (.. ){36}49 74 65 6d/);
    expect([count(hex, '1b 26 03'), count(hex, '1b 25 01 41 1b 25 00 31 2c')]).toEqual([1, 12]);
    expect(job.bytes.length).toBeLessThan(600);
    expect(lines[11]).toMatch(/^Item 11 +₱1,221\.00$/);
  });

  test('font B is selected first, and has 9 columns of at most 17 dots', async () => {
    const { hex, lines } = await print(text('₹5', { font: 'b' }), 'pos-58');
    expect(hex).toMatch(/1b 4d 01 1b 26 03 41 41 09 (.. .. [08]0 ){9}1b 25 01/);
    expect(lines).toEqual(['₹5']);
  });

  test('Star defines 24 rows of two bytes', async () => {
    const { hex, lines } = await print(text('₦5'), 'star-tsp650ii');
    expect(hex).toMatch(/1b 26 01 01 41 (.. .0 ){24}1b 25 01 41 1b 25 00 35/);
    expect(lines).toEqual(['₦5']);
  });

  test('a 2D symbol erases the definitions on the Volcora, so they are sent again', async () => {
    const { hex } = await print([text('₱1'), { type: 'barcode', symbology: 'qrcode', value: 'x' }, text('₱2')]);
    expect(hex).toMatch(/1b 26 03.*1b 5a.*1b 26 03/);
  });

  test('signs that the built-in font lacks, or that belong to a shaped script, leave the line as text', async () => {
    for (const sign of '₾৳៛') {
      const { hex, lines } = await print(text(`Total ${sign}120`), 'pos-58', { canvas });
      expect([count(hex, '1b 26 03'), lines[0].replace(/\s+/, ' ')]).toEqual([1, 'Total 120']);
    }
  });

  test('any mix of signs, fonts and code pages gives the right text', () => {
    const characters = fc.constantFrom(...'₱₹₦₫₺₴₸₪₭₮₲₵✓✗★☆→←↑↓™№‰♥♦♣♠♪●○éa1');
    const span = fc.record({
      text: fc.string({ unit: characters, minLength: 1, maxLength: 4 }),
      font: fc.constantFrom('a', 'b'),
      bold: fc.boolean(),
      scaleY: fc.constantFrom(1, 2),
    });
    const receipts = fc.array(fc.array(span, { minLength: 1, maxLength: 3 }), {
      minLength: 1,
      maxLength: 30,
      size: 'max',
    });
    return fc.assert(
      fc.asyncProperty(receipts, fc.constantFrom('generic-58', 'netum-nt-5890k', 'epson-tm-m30'), async (lines, id) => {
        const printed = await print(
          lines.map((spans) => text(spans)),
          id,
          { copies: 2, cut: 'none' },
        );
        const wanted = lines.map((spans) => spans.map((part) => part.text).join(''));
        expect(printed.lines).toEqual([...wanted, ...wanted]);
      }),
      { ...SEEDED, numRuns: 40 },
    );
  });
});

describe('dots inside the line', () => {
  const raw = { type: 'raw', hex: '1b 25 00' };
  test.each([
    ['a profile without ESC &', { extends: 'pos-58', commands: ['-ESC &'] }, [], {}, /61 1b 2a 21 0c 00 (.. ){36}35/],
    ['a receipt with a raw block', 'pos-58', [raw], {}, /61 1b 2a 21 0c 00 (.. ){36}35/],
    ['font B on Star', 'star-mc-print3', [], { font: 'b' }, /61 1b 58 09 00 (.. ){27}35/],
    ['the TM-U220', 'epson-tm-u220', [], {}, /61 1b 2a 01 0c 00 (.. ){12}35/],
    ['the SP700', 'star-sp700', [], {}, /61 1b 4c 0c 00 (.. ){12}35/],
  ])('serve %s', async (_, profile, before, style, bytes) => {
    const { hex, lines } = await print([...before, text('a₱5', style)], profile);
    expect(hex).toMatch(bytes);
    expect(hex).not.toContain('1b 26');
    expect(lines).toEqual(['a 5']);
  });

  test('stand level with the capitals on an impact printer', async () => {
    const [sign, letter] = await Promise.all(
      [' ₱', ' P'].map(async (words) => inkOf((await print(text(words), 'star-sp700')).paper.image)),
    );
    expect(Math.abs(sign.top - letter.top) + Math.abs(sign.bottom - letter.bottom)).toBeLessThanOrEqual(2);
  });

  test('are struck in one pass only where a line has two colours', async () => {
    const { hex } = await print(text(['a', { text: '₱5', red: true }]), 'epson-tm-u220');
    expect(count(hex, '1b 2a 01 0c 00')).toBe(1);
    expect(hex).toMatch(/1b 72 01 [^]*1b 2a 01 0c 00 [^]*0d 1b 72 00/);
  });
});

test.each(
  ['volcora-80', 'star-tsp650ii'].flatMap((id) =>
    [{}, { font: 'b' }, { invert: true }, { underline: true }, { spacing: 3 }, { scaleX: 3, scaleY: 2 }].map(
      (style) => [id, style],
    ),
  ),
)('%s prints the same dots as for a drawn line, in the style %o', async (id, style) => {
  const content = text([{ text: 'T', scaleY: 2 }, 'Sum ₱₱1 ✓'], style);
  const [asText, asPicture] = [await print(content, id), await print(content, drawing(id))];
  expect([asText.paper.text.includes('Sum'), asPicture.paper.text]).toEqual([true, '']);
  if (id === 'volcora-80' || !style.font) expect(inked(asText)).toEqual(inked(asPicture));
});

test.each([
  ['a letter', 'pos-58', text('₱5 ơ')],
  ['a style that the printer lacks', 'pos-58', text('₱5', { strike: true })],
  ['too many different signs', 'pos-58', text('₱₹₦₫₺₴₸₪₭₮₲₵✓ 5')],
  ['double height on an impact printer', 'star-sp700', text('₱5', { scaleY: 2 })],
  ['a printer without fonts', 'star-tsp100', text('₱5')],
])('the whole line is drawn for %s', async (_, profile, content) => {
  const { paper } = await print(content, profile, { canvas });
  expect(paper.text).toBe('');
  expect(inkOf(paper.image).count).toBeGreaterThan(50);
});
