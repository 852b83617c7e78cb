import fc from 'fast-check';
import { disassemble, render } from 'thermal-receipt/virtual';
import { describe, expect, test } from 'vitest';
import { decodingTable as escpos } from '../languages/escpos/decoding-table.js';
import { decodingTable as star } from '../languages/star/table.js';
import { jobsOf } from '../languages/table/jobs.fixture.js';
import { dotsOf, inkOf, latin1, scan, SEEDED } from '../testing/paper.fixture.js';

const show = (job, profile = 'epson-tm-t20') => render(latin1(job), { profile });

describe.each([
  ['citizen-cbm-262ii', escpos],
  ['volcora-80', escpos],
  ['star-mc-print3', star],
])('%s', (profile, table) => {
  test('no bytes make it throw', async () => {
    await fc.assert(
      fc.asyncProperty(fc.oneof(jobsOf(table), fc.uint8Array({ maxLength: 500, size: 'max' })), async (job) => {
        const paper = await render(job, { profile });
        expect(paper.slice(0, 300).data).toHaveLength(paper.width * 300 * 4);
        expect((await disassemble(job, { profile })).reduce((sum, { length }) => sum + length, 0)).toBe(job.length);
      }),
      { ...SEEDED, numRuns: 600 },
    );
  });
});

test('unknown and truncated commands are listed with their offsets', async () => {
  const { text, unknown } = await show('a\x1b\x01b\n\x1dv0\x00\xff\xff\xff\xff');
  expect(text).toBe('ab');
  expect(unknown).toMatchObject([
    { offset: 1, problem: 'unknown' },
    { offset: 5, command: 'GS v 0', problem: 'truncated' },
  ]);
});

test('a command that the model lacks is shown, and listed apart', async () => {
  const paper = await show('\x1d(k\x06\x001P0abc\x1d(k\x03\x001Q0', 'pos-58');
  expect(paper.unknown).toEqual([]);
  expect(paper.unsupported.map(({ command }) => command)).toEqual(['GS ( k', 'GS ( k']);
  expect(await scan(paper.image)).toEqual(['abc']);
});

test.each([
  ['feeds', `\x1b3\xff\x1d:${'\x1bd\xff'.repeat(600)}\x1d:${'\x1d^\xff\x00\x00'.repeat(50)}`],
  [
    'overprinting',
    `\x1d*\x20\x30${'\xff'.repeat(12_288)}\x1d:${'\x1d/\x03\x1be\xff'.repeat(300)}\x1d:${'\x1d^\xff\x00\x00'.repeat(50)}`,
  ],
  ['pages', `\x1bLa\n\x1d:${'\x1b\x0c'.repeat(1000)}\x1d:${'\x1d^\xff\x00\x00'.repeat(50)}`],
  ['resets', `\x1d:${'\x1b@'.repeat(1000)}\x1d:${'\x1d^\xff\x00\x00'.repeat(50)}`],
])('a short job cannot ask for endless %s', async (_, job) => {
  const paper = await show(job);
  expect(paper.unknown.at(-1).problem).toBe('limit');
  expect(paper.length).toBeLessThan(2_300_000);
  expect(paper.image.height).toBeLessThanOrEqual(65_536);
});

test('each model has its own page numbers and its own set at power-on', async () => {
  expect((await show('\x1bt\x11\xe1\n', 'pos-58')).text).toBe('с');
  expect((await show('\x1bt\x11\xe1\n', 'volcora-80')).text).toBe('α');
  expect((await show('A\\B\n', 'citizen-cbm-262ii')).text).toBe('A¥B');
});

test.each([
  ['pos-58', '\x1c&\xd6\xd0\xb9\xfa\x1c.\x82\n', '中国é'],
  ['volcora-80', '\x1cC\x01\x1c&\xa4\xa4\xb0\xea\n', '中國'],
  ['epson-tm-t20', '\x1cC\x01\x93\xfa\x96\x7b\n', '日本'],
  ['star-tsp650', '\x1b$1\x93\xfa\x1b$0\x1bpK\\\x1bq\n', '日本'],
])('double-byte text on %s', async (profile, job, text) => expect((await show(job, profile)).text).toBe(text));

test('a macro prints as it is defined, and each time that it is run', async () => {
  expect((await show('\x1d:a\n\x1d:\x1d^\x02\x00\x00')).text).toBe('a\na\na');
});

test('a user-defined character has the dots that it was given', async () => {
  const rows = dotsOf((await show('\x1b&\x03AA\x02\x80\x00\x01\x40\x00\x00\x1b%\x01A\n')).image).map((row) =>
    row.slice(0, 3),
  );
  expect([rows[0], rows[1], rows[2], rows[23]]).toEqual(['#..', '.#.', '...', '#..']);
});

test.each([
  [0, { left: 100, top: 0 }],
  [1, { left: 100, bottom: 100 }],
  [2, { right: 300, bottom: 100 }],
  [3, { right: 300, top: 0 }],
])('page direction %i starts in the corner that the Citizen manual names', async (direction, corner) => {
  const paper = await show(
    `\x1bL\x1bW\x64\x00\x00\x00\xc8\x00\x64\x00\x1bT${direction}\x1b*\x21\x01\x00\xff\xff\xff\x0c`,
    'citizen-cbm-262ii',
  );
  expect(inkOf(paper.image)).toMatchObject({ ...corner, count: 24 });
});

test('a cut without a feed falls before the last lines', async () => {
  expect((await show(`${'a\n'.repeat(6)}\x1dV\x01`)).events).toEqual([{ type: 'cut', y: 60, detail: 'partial' }]);
  expect((await show(`${'a\n'.repeat(6)}\x1dVB\x00`)).events).toEqual([{ type: 'cut', y: 180, detail: 'partial' }]);
});

test('a barcode that is wider than the paper prints nothing', async () => {
  expect((await show(`\x1dw\x06\x1dkE\x14${'A'.repeat(20)}`)).length).toBe(0);
});
