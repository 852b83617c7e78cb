// Receipt JSON that was made on a page prints in a worker.
import { createRequire } from 'node:module';
import { expect, test } from './support/test.mjs';

/** Encodes the markup on the page and in a worker. Gives the share of the ink that differs, or the worker's error. */
function compare(page, markup) {
  return page.evaluate(async (markup) => {
    const receipt = window.lab.mount(markup).toJSON();
    const worker = (window.worker ??= window.startWorker());
    worker.postMessage(receipt);
    const { data } = await new Promise((resolve) => (worker.onmessage = resolve));
    if (data.error) return data.error;
    const job = await window.lab.encode(receipt, { profile: 'pos-58' });
    const [here, there] = await Promise.all(
      [job, { ...job, bytes: data.bytes }].map(async (given) => (await window.lab.render(given)).image.data),
    );
    const count = (isCounted) => here.filter((light, i) => i % 4 === 1 && isCounted(light, there[i])).length;
    return count((a, b) => a !== b) / count((light) => light < 128);
  }, markup);
}

const svg = (content, attributes = 'width="200" height="100"') => `<svg ${attributes}>${content}</svg>`;

test.beforeEach(({ page }) => page.goto('worker.html'));

test('an inline SVG prints in a worker as it does on the page', async ({ page }) => {
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve('jsbarcode/dist/JsBarcode.all.js') });
  const barcode = await page.evaluate(() => {
    const element = document.createElementNS('http://www.w3.org/2000/svg', 'svg');
    window.JsBarcode(element, 'A-1042');
    return element.outerHTML;
  });
  for (const markup of [
    barcode,
    svg('<rect x="10%" width="50%" height="40" rx="12" /><circle cx="160" cy="60" r="30" /><title>Logo</title>'),
    svg('<path d="M0 0h90v90H0zM20 20h50v50H20z" fill-rule="evenodd" /><polygon points="100,0 190,0 150,90" />'),
    svg(
      '<g fill="none" stroke="currentColor" style="stroke-width: 2; stroke-linecap: round" transform="rotate(20 12 12)">' +
        '<ellipse cx="12" cy="12" rx="9" ry="5" /><line x1="4" y1="20" x2="20" y2="20" stroke-dasharray="2 4" /></g>',
      'viewBox="0 0 24 24" width="200" height="120" style="margin: auto"',
    ),
    svg('<symbol id="a" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1" /></symbol><use href="#a" x="20" width="80" />'),
    svg(
      '<circle cx="10" cy="30" r="9" /><rect width="9" height="9" display="none" />',
      'viewBox="0 0 20 40" style="width: 100%"',
    ),
    svg(
      '<rect width="200" height="100" /><text x="100" y="60" text-anchor="middle" font-size="40" fill="#fff">A&amp;B</text>',
    ),
  ])
    expect.soft(await compare(page, markup), markup.slice(0, 200)).toBeLessThan(0.03);
});

test('what cannot be drawn there is refused by name', async ({ page }) => {
  for (const [content, part] of [
    ['<linearGradient id="a" /><rect width="9" height="9" fill="url(#a)" />', 'fill="url(#a)"'],
    ['<style>rect { fill: red }</style>', '<style>'],
    ['<g clip-path="url(#a)" />', '"clip-path"'],
    ['<text><tspan>a</tspan></text>', '<tspan>'],
    ['<g id="a"><use href="#a" /></g>', 'too many elements'],
  ])
    expect.soft(await compare(page, svg(content))).toMatchObject({
      code: 'image-failed',
      message: expect.stringContaining(`an SVG with ${part}, which cannot be drawn in a worker`),
    });
});
