// How long a receipt that is past a limit takes to be refused. It runs in Chromium.
import { encode } from 'thermal-receipt';
import { fromHtml } from 'thermal-receipt/html';
import { PROFILE, rows, tableMarkup } from './content.mjs';

const receiptOf = (content) => () => ({ version: 1, content });
const textOf = (text) => receiptOf([{ type: 'text', text }]);
const picture = (size) => ({ type: 'image', pixels: { width: 8, height: 8, data: new Uint8Array(256) }, ...size });

function htmlRows(look) {
  const element = Object.assign(document.createElement('div'), { innerHTML: tableMarkup(rows(100_000, 1)) });
  return () => fromHtml(element, { look });
}

/** Each makes its input, which is not timed, and returns a function that gives the receipt. */
const CASES = {
  '9 million Thai characters': () => textOf('ผัดไทยกุ้งสดน้ำเปล่า'.repeat(450_000)),
  '9 million Thai characters with spaces': () => textOf('ผัดไทย กุ้งสด น้ำเปล่า '.repeat(390_000)),
  '300,000 letters with 30 marks each': () => textOf(`a${'\u0316\u0301'.repeat(15)}`.repeat(300_000)),
  '400,000 pictures': () => receiptOf(Array.from({ length: 400_000 }, () => picture())),
  '260 m of picture': () => receiptOf(Array(26).fill(picture({ width: 576, height: 80_000 }))),
  '100,000 rows through `fromHtml`, `exact`': () => htmlRows('exact'),
  '100,000 rows through `fromHtml`, `text`': () => htmlRows('text'),
};

window.measure = {
  names: () => Object.keys(CASES),

  async refusal(name) {
    const receipt = CASES[name]();
    const start = performance.now();
    try {
      await encode(receipt(), { profile: PROFILE });
    } catch (error) {
      if (error.code === 'limit-exceeded') return performance.now() - start;
      throw error;
    }
    throw new Error(`${name} was not refused.`);
  },
};
