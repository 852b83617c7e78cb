import * as canvas from '@napi-rs/canvas';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { profiles } from 'thermal-receipt';
import { describe, expect, test } from 'vitest';
import { inkOf, print, SEEDED, text } from '../testing/paper.fixture.js';
import { upperHalf } from './encoding/code-pages.js';
import { Repertoire } from './encoding/repertoire.js';
import { loadCodePages } from './load.js';

const narrow = (columns) => ({ extends: 'volcora-80', width: columns * 12, doubleByte: 'gbk' });
const linesOf = async (words, profile, style) => (await print(text(words, style), profile)).lines;

describe('code pages', () => {
  test('every character that is printed natively has that byte in an independent table', async () => {
    await loadCodePages();
    const wrong = new Set();
    for (const profile of profiles) {
      const nameOf = (number) => Object.keys(profile.codePages).find((name) => profile.codePages[name] === number);
      const repertoire = new Repertoire(profile);
      for (const character of new Set(Object.keys(profile.codePages).map(upperHalf).join(''))) {
        if (!repertoire.hasAll(character)) continue;
        const { singleByte } = repertoire;
        singleByte.get(character.charCodeAt(0))?.forEach((byte, page) => {
          const name = byte && nameOf(singleByte.pageNumbers[page]);
          if (name && iconv.encodingExists(name) && iconv.decode(Buffer.of(byte), name) !== character)
            wrong.add(`${name} ${byte.toString(16)} ${character}`);
        });
      }
    }
    expect([...wrong]).toEqual([]);
  });

  test('a clone leaves Chinese mode after every reset', async () => {
    expect((await print(text('é'), 'pos-58')).hex).toMatch(/^1b 40 1c 2e /);
  });

  test("the euro's page number is the model's own", async () => {
    expect((await print(text('€'), 'citizen-cbm-262ii')).hex).toContain('1b 74 06 d5');
    expect((await print(text('€'), 'pos-58')).hex).toContain('1b 74 10 80');
    expect((await print(text('€'), 'star-tsp650')).hex).toContain('1b 1d 74 04 d5');
  });

  test('one page that has all the characters is chosen once', async () => {
    const { hex, lines } = await print([text('é ü'), text('ß € é'), text('œ')]);
    expect(hex.match(/1b 74/g)).toHaveLength(1);
    expect(lines).toEqual(['é ü', 'ß € é', 'œ']);
  });

  test.each([
    ['gbk', '中国', '1c 26 d6 d0 b9 fa'],
    ['big5', '中國', '1c 43 01 1c 26 a4 a4 b0 ea'],
    ['shift_jis', '日本', '1c 43 01 1c 26 93 fa 96 7b'],
    ['euc-kr', '한국', '1c 26 c7 d1 b1 b9'],
  ])('a %s font is used where the unit has it', async (doubleByte, words, bytes) => {
    const { hex, lines } = await print(text(`${words}é${words}`), { extends: 'volcora-80', doubleByte });
    expect(hex).toContain(bytes);
    expect(lines).toEqual([`${words}é${words}`]);
  });

  test('the yen sign comes from a page, never as four bytes of GB18030', async () => {
    expect((await print(text('中¥'), { extends: 'pos-58', doubleByte: 'gbk' })).hex).toContain(
      'd6 d0 1c 2e 1b 74 00 9d',
    );
  });
});

describe('what is drawn', () => {
  test.each(['中国', 'שלום', 'شاي', 'ชา', 'चाय', 'តែ', '🍵', 'Tiếng Việt', 'q\u0301'])(
    '%s is sent as dots, and the lines around it stay text',
    async (words) => {
      const { lines, hex } = await print([text('above'), text(words), text('below')], 'volcora-80', { canvas });
      expect(lines).toEqual(['above', 'below']);
      expect(hex).toContain('1d 76 30');
    },
  );

  test('without a canvas, the error names the character', async () => {
    await expect(print(text('tea 茶'))).rejects.toMatchObject({
      code: 'needs-canvas',
      message: expect.stringContaining('"茶" (U+8336)'),
    });
  });

  test('a style that the model lacks is drawn just where it would stand', async () => {
    const block = text(['Total ', { text: 'é 7', scaleX: 2, scaleY: 2, bold: true, underline: true }], {
      align: 'right',
    });
    expect(inkOf((await print(block, 'star-tsp100')).paper.image)).toEqual(
      inkOf((await print(block, 'star-tsp650')).paper.image),
    );
  });

  test.each([
    [{ upperline: true }, 'volcora-80', 'star-tsp650'],
    [{ rotate: true }, 'star-tsp650', 'volcora-80'],
    [{ scaleX: 8, scaleY: 8 }, 'star-tsp650', 'volcora-80'],
    [{ spacing: 20 }, 'star-tsp650', 'volcora-80'],
  ])('%j is drawn on %s as %s prints it', async (style, lacking, having) => {
    const [drawn, native] = [await print(text('Ab', style), lacking), await print(text('Ab', style), having)];
    expect([drawn.lines, native.lines]).toEqual([[''], ['Ab']]);
    expect(inkOf(drawn.paper.image)).toEqual(inkOf(native.paper.image));
  });
});

describe('cleaning', () => {
  test("Intl's spaces, minus and bidi marks", async () => {
    expect(await linesOf('\u200e\u22121\u202f234,56\u00a0€')).toEqual(['-1 234,56 €']);
  });

  test('accents are composed', async () => expect(await linesOf('Cafe\u0301')).toEqual(['Café']));

  test.each(['volcora-80', 'star-tsp650'])('no text is ever a command on %s', async (profile) => {
    const unit = fc.integer({ min: 0, max: 0xff }).map((code) => String.fromCharCode(code));
    await fc.assert(
      fc.asyncProperty(fc.string({ unit, maxLength: 30 }), async (words) => {
        const { paper, job } = await print(text(`a${words}`), profile);
        expect([paper.unknown, paper.events.map(({ type }) => type)]).toEqual([[], ['cut']]);
        expect(job.warnings.some(({ code }) => code === 'control-character')).toBe(/[^\P{Cc}\n\r\t]/u.test(words));
      }),
      SEEDED,
    );
  });
});

describe('wrapping', () => {
  test.each([
    ['one two three', ['one two', 'three']],
    ['pay 7\xa0000\xa0€', ['pay', '7 000 €']],
    ['a Kaf\xadfee\xadtas\xadse', ['a Kaffee-', 'tasse']],
    ['sugar-free tea', ['sugar-', 'free tea']],
    ['abcdef\u200bghijk', ['abcdef', 'ghijk']],
    ['abcdefghijklm n', ['abcdefghi', 'jklm n']],
    ['a\tb\n\nc', ['a       b', '', 'c']],
    ['宫保鸡丁和米饭', ['宫保鸡丁', '和米饭']],
    ['宫保鸡丁，米饭', ['宫保鸡', '丁，米饭']],
  ])('%j in nine columns', async (words, lines) => expect(await linesOf(words, narrow(9))).toEqual(lines));

  test('a word goes on across a change of style', async () => {
    expect(await linesOf(['one tw', { text: 'elve', bold: true }], narrow(9))).toEqual(['one', 'twelve']);
  });

  test('nothing is lost, and the printer never has to break a line itself', async () => {
    const span = fc.record({
      text: fc.string({ unit: fc.constantFrom(...'aaab  é€-中', '\nb') }),
      scaleX: fc.integer({ min: 1, max: 3 }),
      bold: fc.boolean(),
    });
    await fc.assert(
      fc.asyncProperty(
        fc.array(span),
        fc.integer({ min: 8, max: 48 }),
        fc.constantFrom('left', 'center', 'right'),
        async (spans, columns, align) => {
          const { job, paper } = await print(text(['.', ...spans, '.'], { align, lineHeight: 30 }), narrow(columns));
          expect(paper.text.replace(/\s/g, '')).toBe(`.${spans.map((part) => part.text).join('')}.`.replace(/\s/g, ''));
          expect(paper.text.split('\n')).toHaveLength(
            Buffer.from(job.bytes)
              .toString('latin1')
              .replace(/\x1b\$..|\x1dW../gs, '')
              .split('\n').length - 1,
          );
        },
      ),
      SEEDED,
    );
  });

  test('a character that is wider than its room is refused', async () => {
    await expect(print(text('W', { scaleX: 8, spacing: 4 }), narrow(8))).rejects.toMatchObject({
      code: 'does-not-fit',
    });
  });

  test('right-to-left order needs no drawing for Latin text', async () => {
    const { lines, paper } = await print(text('Total (7)!', { dir: 'rtl' }));
    expect(lines).toEqual(['!Total (7)']);
    expect(inkOf(paper.image).right).toBeGreaterThan(564);
  });
});
