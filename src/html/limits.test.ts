import { expect, test, vi } from 'vitest';
import { layOut } from './lay-out.js';
import { openFrame } from './page/frame.js';

vi.mock('./page/frame.js', () => ({
  openFrame: vi.fn(() => {
    throw new Error('The layout has begun.');
  }),
}));

const node = (tag, ...children) => ({ tag, attributes: {}, children });
const many = (tag, count, child) => ({ tag, attributes: {}, children: Array(count).fill(child) });
const attempt = (tree) => layOut({ tree, look: 'exact', warnings: [] }, { width: 576, dpi: 203 });

const KINDS = [
  ['table rows', (count) => many('tbody', count, node('tr', node('td', 'Tea'), node('td', '1.00')))],
  ['flex rows', (count) => many('div', count, node('div', '\n', node('div', 'Tea'), node('div', '1.00')))],
  ['paragraphs', (count) => node('div', many('div', count, node('p', 'Tea ', node('b', '1.00'))))],
  ['line breaks', (count) => many('p', count, node('br'))],
  ['preformatted lines', (count) => node('pre', node('code', 'Tea\n'.repeat(count)))],
];

test.each(KINDS)('too many %s are refused before the layout begins', async (_, make) => {
  openFrame.mockClear();
  await expect(attempt(make(66_001))).rejects.toThrow('limit of 66,000 lines');
  expect(openFrame).not.toHaveBeenCalled();
  await expect(attempt(make(66_000))).rejects.toThrow('The layout has begun.');
});

test('too much text that needs shaping is refused before the layout begins', () =>
  expect(attempt(node('p', 'ก'.repeat(1_000_001)))).rejects.toThrow('need shaping'));

test('empty and inline elements take no line of their own', async () => {
  for (const child of [node('div', ' '), node('span', 'a')])
    await expect(attempt(many('div', 100_000, child))).rejects.toThrow('The layout has begun.');
});
