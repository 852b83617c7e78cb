// @vitest-environment jsdom
import { encode } from 'thermal-receipt';
import 'thermal-receipt/elements';
import { render } from 'thermal-receipt/virtual';
import { expect, test } from 'vitest';

const AFTER = 'style="page-break-after: always"';
const BEFORE = 'style="break-before: page"';

async function print(attributes, markup, profile = 'epson-tm-t20ii') {
  document.body.innerHTML = `<thermal-receipt no-preview ${attributes}>${markup}</thermal-receipt>`;
  const job = await encode(document.querySelector('thermal-receipt'), { profile });
  const { events } = await render(job);
  return { cuts: events.filter(({ type }) => type === 'cut').length, warnings: job.warnings, bytes: job.bytes };
}

test.each([
  ['after each copy', `<p ${AFTER}>A</p><p ${AFTER}>B</p>`],
  ['before each copy', `<div><p ${BEFORE}>A</p></div><div><p ${BEFORE}>B</p></div>`],
  ['on both sides of one place', `<p ${AFTER}>A</p> <div ${AFTER}></div> <p ${BEFORE}>B</p>`],
])('page breaks %s print as one <thermal-cut> does', async (_, markup) => {
  const { bytes } = await print('', '<p>A</p><thermal-cut></thermal-cut><p>B</p>');
  expect(await print('page-breaks="cut"', markup)).toEqual({ cuts: 2, warnings: [], bytes });
});

test.each([
  ['between rows', `<table><tr ${AFTER}><td>A<td>1<tr ${AFTER}><td>B<td>2</table>`, 2],
  ['before a symbol', `<p ${AFTER}>A</p><thermal-qrcode value="1"></thermal-qrcode>`, 2],
  ['before a drawer alone', `<p ${AFTER}>A</p><thermal-drawer></thermal-drawer>`, 1],
  ['beside a cut', `<p ${AFTER}>A</p><thermal-cut></thermal-cut><p ${BEFORE}>B</p>`, 2],
])('a page break %s cuts only between pages', async (_, markup, cuts) => {
  expect(await print('page-breaks="cut"', markup)).toMatchObject({ cuts, warnings: [] });
});

test('without the attribute, only a break between two pages gets a warning, and nothing is cut', async () => {
  const markup = `<p ${AFTER}>A</p><p>B</p>`;
  const { bytes } = await print('', '<p>A</p><p>B</p>');
  const message = expect.stringMatching(/page-breaks="cut".*pageBreaks/);
  expect(await print('', markup)).toEqual({ cuts: 1, bytes, warnings: [{ code: 'unsupported', message }] });
  expect(await print('page-breaks="ignore"', markup)).toEqual({ cuts: 1, bytes, warnings: [] });
  expect((await print('', `<p ${AFTER}>A</p>`)).warnings).toEqual([]);
  await expect(print('page-breaks="yes"', markup)).rejects.toThrow(/"page-breaks" attribute.*cut, ignore/);
});

test('on a label printer, a page break ends the label without being asked to', async () => {
  const profile = { extends: 'generic-tspl', label: { width: '40mm', height: '30mm' } };
  expect(await print('', `<p ${AFTER}>A</p><p ${AFTER}>B</p>`, profile)).toMatchObject({ cuts: 2, warnings: [] });
});
