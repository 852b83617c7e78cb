import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Bitmap } from '../image/bitmap.js';
import { mayMatch } from './copy/selectors.js';
import { toBmp } from '../image/image-block.js';
import { formatCounter } from './css/counters.js';
import { parseCss, parseImport, rewriteValues } from './css/syntax.js';
import { asForPrint } from './css/print-css.js';

const SEEDED = { seed: 12, numRuns: 300 };

test.each([
  ['.a .b', true],
  ['.a .missing', false],
  ['.missing, p', true],
  ['p:not(.missing)', true],
  ['a[href$=".pdf"]', true],
  ['#id.md\\:w-1\\/2', true],
  ['.\\32 xl', true],
  [':is(.a, .b) .missing', false],
])('whether %s may match', (selector, expected) => {
  expect(mayMatch(selector, new Set(['.a', '.b', '#id', '.md:w-1/2', '.2xl']))).toBe(expected);
});

test('braces and semicolons in strings, addresses and comments are no structure', () => {
  expect(parseCss('<!-- a{content:"};";/* } */b:url(data:x;y);@media print{c:d}} --> @layer x')).toEqual([
    { prelude: 'a', children: ['content:"};"', 'b:url(data:x;y)', { prelude: '@media print', children: ['c:d'] }] },
    '@layer x',
  ]);
  expect(parseImport("@import url('a;b.css') layer(x) print")).toEqual(['a;b.css', 'layer(x) print']);
});

test('any tree of rules is read back as it was written, whatever its strings and comments hold', () => {
  const noise = fc.string({ unit: fc.constantFrom(...'{};:/( a') });
  const value = noise.chain((text) => fc.constantFrom(`"${text}'"`, `'\\'${text}'`, `url(x${text})`, 'a\\;b'));
  const { nodes } = fc.letrec((tie) => ({
    nodes: fc.array(
      fc.oneof(
        { maxDepth: 3 },
        value.map((text) => `name:${text}`),
        tie('block'),
      ),
      { maxLength: 3 },
    ),
    block: fc.record({ prelude: value.map((text) => `[a=${text}]`), children: tie('nodes') }),
  }));
  const write = (list, comment) =>
    list
      .map((node) => comment + (node.prelude ? `${node.prelude} {${write(node.children, comment)}}` : `${node};`))
      .join('\n');
  fc.assert(
    fc.property(nodes, noise, (list, comment) => {
      expect(parseCss(write(list, `/* ${comment}" */`))).toEqual(list);
    }),
    SEEDED,
  );
});

test('lengths of the viewport become pixels, but not in strings or names', () => {
  const text = 'a:calc(50vw - 10dvh);b:"5vw";c:var(--x-5vw);d:url(5vw.png)';
  expect(rewriteValues(text, { width: 200, height: 600 }, (address) => `/${address}`)).toBe(
    'a:calc(100px - 60px);b:"5vw";c:var(--x-5vw);d:url("/5vw.png")',
  );
});

test('media queries are answered for paper', () => {
  expect(asForPrint('only screen and (max-width: 5px), PRINT and (prefers-color-scheme:dark)')).toBe(
    'only tty and (max-width: 5px), all and (max-width: 0px)',
  );
});

test('counters have the styles of lists', () => {
  const styles = ['decimal', 'upper-roman', 'lower-alpha', 'none'];
  expect(styles.map((style) => formatCounter(29, style))).toEqual(['29', 'XXIX', 'ac', '']);
});

test('a BMP has its rows from the bottom up, in words of four bytes', () => {
  const file = Buffer.from(toBmp(Bitmap.from(9, 2, (x, y) => x === 8 * y)));
  expect([file.toString('latin1', 0, 2), file.readUInt32LE(2), file.readUInt16LE(28)]).toEqual(['BM', 70, 1]);
  expect(file.toString('hex', 54)).toBe('ffffff0000000000' + '00800000' + '80000000');
});
