import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { dotsOf, inkOf, picture, print, scan, SEEDED, text } from '../testing/paper.fixture.js';

const right = (words, more) => ({ text: words, align: 'right', ...more });
const table = (rows, more) => ({ type: 'table', rows, ...more });
const linesOf = async (block, columns = 20) =>
  (await print(block, { extends: 'volcora-80', width: columns * 12, doubleByte: 'gbk' })).lines;
const eventsOf = ({ paper }) => paper.events.map(({ type, detail }) => `${type} ${detail}`);

describe('tables', () => {
  test('spare room goes to the description', async () => {
    expect(
      await linesOf(
        table([
          ['2', 'Tea', right('1017.00')],
          ['10', 'Pie', right('4.50')],
        ]),
      ),
    ).toEqual(['2  Tea       1017.00', '10 Pie          4.50']);
  });

  test('a long word breaks inside its column, and its neighbours stay put', async () => {
    expect(await linesOf(table([['1', 'Donaudampfschifffahrt', right('19.99')]]))).toEqual([
      '1 Donaudampfsc 19.99',
      '  hifffahrt',
    ]);
  });

  test.each(['1 234,56 €', 'CHF 1 234.00', '- 12.50 kr'])(
    'the price %s is whole while another column can wrap',
    async (price) => {
      const [first] = await linesOf(table([['Extraordinarily long name', right(price)]], { widths: ['auto', '2ch'] }));
      expect(first.slice(-price.length)).toBe(price);
    },
  );

  test('fixed and percentage widths', async () => {
    expect(await linesOf(table([['a', 'b', 'c']], { widths: ['4ch', '50%', 'auto'] }))).toEqual(['a    b         c']);
  });

  test('whatever widths a table asks for, no word is split while all of them can be whole', async () => {
    const words = fc.array(fc.stringMatching(/^[a-z]{1,6}$/), { minLength: 1, maxLength: 3 });
    const cell = fc.record({ words, width: fc.constantFrom('auto', '1ch', '5%', '90%', 500) });
    await fc.assert(
      fc.asyncProperty(
        fc.array(cell, { minLength: 1, maxLength: 3 }),
        fc.constantFrom(1, '100%'),
        async (row, width) => {
          const cells = row.map((entry) => entry.words.join(' '));
          const lines = await linesOf(table([cells], { widths: row.map((entry) => entry.width), width }));
          expect(lines.join(' ').match(/\w+/g).sort()).toEqual(row.flatMap((entry) => entry.words).sort());
        },
      ),
      SEEDED,
    );
  });

  test('an enlarged row gets columns of its own only where it would split the words of the others', async () => {
    const rows = (name) => [
      [name, '2', right('9.00')],
      [{ text: 'Due', colspan: 2 }, right('18.00', { scaleX: 2 })],
    ];
    expect((await linesOf(table(rows('Tea'))))[0]).toBe('Tea     2       9.00');
    expect(await linesOf(table(rows('Blueberry')))).toEqual([
      'Blueberry     2 9.00',
      expect.stringMatching(/^Due +18/),
    ]);
  });

  test('a picture keeps to the narrow column that it is given', async () => {
    const cell = { content: [{ type: 'image', pixels: picture(200, 200, () => 0) }] };
    expect(inkOf((await print(table([[cell, '']], { widths: [36, 'auto'] }))).paper.image).right).toBe(36);
  });

  test('a table that fits its content stands where it is aligned', async () => {
    const [fitted, centred] = [
      await print(table([['ab', 'c']], { fit: true, align: 'center' })),
      await print(text('ab c', { align: 'center' })),
    ];
    expect(inkOf(fitted.paper.image)).toEqual(inkOf(centred.paper.image));
  });

  test('a tall cell leaves its row as text', async () => {
    const cell = { content: [{ type: 'group', minHeight: 100, content: [text('a')] }] };
    const { lines, paper } = await print(table([[cell, 'b\nc']], { fit: true }));
    expect([lines, paper.events[0].y]).toEqual([['a b', '  c'], 100]);
  });

  test('borders go on beside a tall cell', async () => {
    const cell = { content: [{ type: 'group', minHeight: 48, content: [text('a')] }] };
    expect((await linesOf(table([[cell, 'b']], { border: true, fit: true }))).slice(1, -1)).toEqual(['│a│b│', '│ │ │']);
  });

  test('colspan, short rows and rules', async () => {
    const rows = [
      ['1', 'Tea', right('2.50')],
      { type: 'rule', style: 'dashed' },
      [{ text: 'Grand total', colspan: 2 }, right('2.50')],
      ['x'],
    ];
    expect(await linesOf(table(rows))).toEqual(['1 Tea           2.50', '-'.repeat(20), 'Grand total     2.50', 'x']);
  });

  test('borders have a joint wherever lines meet', async () => {
    expect(await linesOf(table([['a', right('1')], [{ text: 'both', colspan: 2 }]], { border: true }), 10)).toEqual([
      '┌──────┬─┐',
      '│a     │1│',
      '├──────┴─┤',
      '│both    │',
      '└────────┘',
    ]);
  });

  test('borders are unbroken beside text of any size', async () => {
    const { paper } = await print(table([[{ text: 'a', scaleY: 3 }, 'b\nc']], { border: true }));
    const { left, top, bottom } = inkOf(paper.image);
    expect(
      dotsOf(paper.image)
        .slice(top, bottom)
        .map((row) => row[left + 1])
        .join(''),
    ).not.toContain('.');
  });

  test('dot leaders', async () => {
    expect(await linesOf(table([[{ text: 'Tea', leader: '.' }, right('2.50')]]))).toEqual(['Tea ........... 2.50']);
  });

  test('double-width and full-width characters are measured in dots', async () => {
    expect(await linesOf(table([[{ text: 'SUM', scaleX: 2 }, '中国', right('9', { scaleX: 2 })]]))).toEqual([
      'SUM       中国 9',
    ]);
  });

  test('right to left mirrors the columns', async () => {
    expect(await linesOf(table([['2', 'Tea', { text: '2.50', align: 'left' }]], { dir: 'rtl' }))).toEqual([
      '2.50           Tea 2',
    ]);
  });

  test('text beside a QR code is drawn with it, and the drawer in that row still opens', async () => {
    const result = await print(
      table([
        [
          { content: [{ type: 'barcode', symbology: 'qrcode', value: 'x1' }] },
          { content: [text('Scan'), { type: 'drawer' }] },
        ],
      ]),
    );
    expect(await scan(result.paper.image)).toEqual(['x1']);
    expect(eventsOf(result)).toEqual(['drawer 1', 'cut partial']);
  });

  test('too many columns are refused', async () => {
    await expect(linesOf(table([Array(11).fill('a')]))).rejects.toThrow('11 columns does not fit');
  });

  test('no character of any table is lost, and no line is too long', async () => {
    const cell = fc.record({
      text: fc.string({ unit: fc.constantFrom(...'aabc1 .') }),
      colspan: fc.integer({ min: 1, max: 2 }),
      align: fc.constantFrom('left', 'center', 'right'),
    });
    const width = fc.constantFrom('auto', '3ch', '40%', 500);
    await fc.assert(
      fc.asyncProperty(
        fc.array(fc.array(cell, { maxLength: 3 })),
        fc.array(width),
        fc.boolean(),
        fc.integer({ min: 12, max: 48 }),
        async (rows, widths, border, columns) => {
          const lines = await linesOf(table(rows, { widths, border }), columns);
          const letters = (words) => [...words.replace(/[^abc1.]/g, '')].sort().join('');
          expect(letters(lines.join(''))).toBe(
            letters(
              rows
                .flat()
                .map((entry) => entry.text)
                .join(''),
            ),
          );
          // A centred cell may stand at half a character, which the text rounds up.
          expect(Math.max(...lines.map((line) => line.length))).toBeLessThanOrEqual(columns + 3);
        },
      ),
      SEEDED,
    );
  });
});

describe('the end of a receipt', () => {
  const cut = { type: 'cut' };
  const drawer = { type: 'drawer' };

  test.each(['volcora-80', 'star-tsp650', 'star-tsp100'])('on %s', async (profile) => {
    const events = async (content, settings) =>
      eventsOf(await print(content, profile, settings))
        .filter((event) => !event.startsWith('setting'))
        .sort();
    expect(await events([text('a')])).toEqual(['cut partial']);
    expect(await events([text('a'), cut, drawer])).toEqual(['cut partial', 'drawer 1']);
    expect(await events([text('a'), { type: 'cut', mode: 'full' }, text('b')])).toEqual(['cut full', 'cut partial']);
    expect(await events([text('a')], { cut: 'none' })).toEqual([]);
    expect(await events([{ type: 'drawer', number: 2 }])).toEqual(['drawer 2']);
    expect(await events([text('a'), drawer], { copies: 2 })).toEqual(['cut partial', 'cut partial', 'drawer 1']);
  });

  test('a tall group that ends in a cut makes no blank receipt', async () => {
    expect(eventsOf(await print({ type: 'group', minHeight: 500, content: [text('a'), cut] }))).toEqual([
      'cut partial',
    ]);
  });

  test('the drawer pulse has both timing bytes, and Star uses BEL', async () => {
    expect((await print(drawer)).hex).toMatch(/1b 70 00 32 fa$/);
    expect((await print(drawer, 'star-tsp650')).hex).toMatch(/ 07$/);
  });

  test.each([{}, { feedsToCutter: false, cutterGap: 300 }])(
    'the cut falls just below the last line: %j',
    async (changes) => {
      expect((await print([text('a'), text('b')], { extends: 'volcora-80', ...changes })).paper.events).toEqual([
        { type: 'cut', y: 60, detail: 'partial' },
      ]);
    },
  );

  test('without a cutter, the paper is fed to the tear bar', async () => {
    expect((await print(text('a'), 'codesoft-tp-290xiii')).paper).toMatchObject({ events: [], length: 150 });
  });
});

describe('features', () => {
  const areas = ['right', 'up', 'left', 'down'].map((direction, i) => ({
    x: (i % 2) * 200,
    y: (i >> 1) * 150,
    width: 190,
    height: 140,
    direction,
    content: [
      text([direction, { text: '!', scaleY: 2 }]),
      { type: 'image', pixels: picture(30, 40, (x, y) => (x < y ? 0 : 255)) },
    ],
  }));

  test('a page is the same in page mode and drawn', async () => {
    const page = { type: 'page', height: 300, areas };
    const [native, drawn] = [
      await print(page, 'citizen-cbm-262ii'),
      await print(page, { extends: 'citizen-cbm-262ii', commands: ['-ESC L'] }),
    ];
    expect([native.lines, drawn.lines]).toEqual([['right!', 'up!', 'left!', 'down!'], ['']]);
    expect(native.hex).toContain('1b 4c 1b 57 00 00 00 00 be 00 8c 00 1b 54 00');
    expect(dotsOf(native.paper.image).join('\n')).toBe(dotsOf(drawn.paper.image).join('\n'));
  });

  test('content that overflows its area is refused', async () => {
    await expect(print({ type: 'page', height: 40, areas: [{ content: [text('a\nb')] }] })).rejects.toThrow(
      'room for 40 dots',
    );
  });

  test.each(['volcora-80', 'star-tsp650', 'star-tsp100'])(
    'upside down on %s, the first line comes last and ends on the left',
    async (profile) => {
      const { paper } = await print(
        { type: 'group', upsideDown: true, marginRight: 100, content: [text('TTTTTTTT'), text('T')] },
        profile,
      );
      expect(inkOf(paper.image).right).toBeCloseTo(476, -1);
      expect(inkOf(paper.slice(0, 30)).left).toBeGreaterThan(460);
    },
  );

  test('stations', async () => {
    const content = [
      text('a'),
      { type: 'group', station: 'journal', content: [text('b')] },
      { type: 'group', station: 'both', content: [text('c')] },
      text('d'),
    ];
    const [citizen, other] = [await print(content, 'citizen-cbm-262ii'), await print(content)];
    expect([citizen.paper.text, citizen.paper.journal.text, other.paper.text]).toEqual(['a\nc\nd', 'b\nc', 'a\nc\nd']);
    expect(other.job.warnings).toHaveLength(2);
  });

  const fitted = { extends: 'star-tsp650', twoColor: true, buzzer: true, presenter: true, blackMark: true };

  test.each([
    ['second colour', text('a', { red: true }), {}, '1b 1e 43 01 1b 1e 63 01 61'],
    ['buzzer', { type: 'buzzer' }, {}, '1b 1d 07 01'],
    ['presenter', { type: 'presenter', retractAfter: 30 }, {}, '1b 64 03 1b 16 31 3c'],
    ['black-mark', { type: 'feed', to: 'mark' }, {}, '0a 0c'],
    ['density', [], { density: 3 }, '1b 1e 64 00'],
    ['speed', [], { speed: 'slow' }, '1b 1e 72 02'],
  ])('%s is used where it is fitted, and skipped with a warning elsewhere', async (feature, block, settings, bytes) => {
    const content = block.red ? block : [text('a'), block].flat();
    const [having, lacking] = [await print(content, fitted, settings), await print(content, 'pos-58', settings)];
    expect([having.hex, having.job.warnings]).toEqual([expect.stringContaining(bytes), []]);
    expect(lacking.job.warnings).toEqual([{ code: 'unsupported', message: expect.stringContaining(feature) }]);
  });

  test('raw bytes pass as they are, and the modes are set again after them', async () => {
    const { hex } = await print([text('a'), { type: 'raw', hex: '1b4501' }, text('b')]);
    expect(hex).toMatch(/0a 1b 45 01 .*1b 45 00 .*62 0a/);
    await expect(print({ type: 'raw', hex: '1d 76 30 00 01' })).rejects.toThrow('end inside the command GS v 0');
  });
});
