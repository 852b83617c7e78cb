// @vitest-environment jsdom
import { expect, test, vi } from 'vitest';
import { readMarkup } from './read.js';

function read(markup) {
  document.body.innerHTML = `<style>.x { display: none }</style><thermal-receipt>${markup}</thermal-receipt>`;
  return readMarkup(document.querySelector('thermal-receipt'));
}

test('it reads controls, inline styles and pictures without what jsdom lacks', () => {
  const complaints = vi.spyOn(console, 'error');
  const { receipt, warnings } = read(
    '<p class="x"><select><option>a</select><span style="margin-left: 8px">b</span></p><img src="data:,">' +
      '<svg style="border: 1px solid"><use href="#mark" /></svg><svg hidden><path id="mark" d="M1 2" /></svg>',
  );
  expect(receipt.content).toEqual([
    { type: 'text', text: 'a b' },
    { type: 'image', src: 'data:,' },
    { type: 'image', src: expect.stringContaining(encodeURIComponent('d="M1 2"')) },
  ]);
  expect([warnings, complaints.mock.calls]).toEqual([[], []]);
});

test('a canvas says at once that it needs a real browser', () => {
  expect(() => read('<canvas id="signature"></canvas>')).toThrow(/<canvas id="signature">.*real browser/);
});
