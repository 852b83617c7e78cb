import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { expect, test } from './support/test.mjs';

/** A file of each format, each large enough to be cut down, with text that needs its kerning, ligatures or shaping. */
const FONTS = [
  [
    'dejavu-fonts-ttf/ttf/DejaVuSerif.ttf',
    '<style>b::after{content:"\\2116"}</style>AVATAR office Zoe\u0308 <q>Ђорђе</q> <b style="text-transform:uppercase">łódź</b>€',
  ],
  ['@fontsource/noto-sans-arabic/files/noto-sans-arabic-arabic-400-normal.woff', 'لا إله شاي بالنعناع ١٢٣'],
  [
    '@fontsource/noto-sans-sc/files/noto-sans-sc-chinese-simplified-400-normal.woff2',
    '<ol style="list-style:cjk-decimal inside"><li>宫保鸡丁<li><input style="font:inherit" value="米饭"></ol>',
  ],
];

/** Prints the samples, and gives the dots of each, the length of its SVG image, and how many faces were made. */
async function printAll(page) {
  await page.route('**/font-*', (route) => {
    const [path] = FONTS[route.request().url().at(-1)];
    return route.fulfill({ body: readFileSync(createRequire(import.meta.url).resolve(path)) });
  });
  return page.evaluate(async (fonts) => {
    const { encode, fromHtml, render } = window.lab;
    let [length, faces] = [0, 0];
    const encodeText = encodeURIComponent;
    window.encodeURIComponent = (text) => ((length = text.length), encodeText(text));
    window.FontFace = new Proxy(FontFace, { construct: (Face, args) => (faces++, new Face(...args)) });
    const print = async (i, extra = '') => {
      const style = `<style>@font-face{font-family:F;src:url(/font-${i})}body{font:20px F}</style>`;
      const { bytes, warnings } = await encode(fromHtml(style + fonts[i][1] + extra), { profile: 'pos-58' });
      const { data } = (await render(bytes, { profile: 'pos-58' })).image;
      const dots = data.filter((_, i) => i % 4 === 0).map((light) => light < 128);
      return { dots: dots.join(''), warnings, length };
    };
    const receipts = [];
    for (const i of fonts.keys()) receipts.push(await print(i));
    faces = 0;
    const again = await Promise.all([print(0), print(0, '<p hidden>next order'), print(0)]);
    return { receipts, again, faces };
  }, FONTS);
}

test('a large font is cut down to the characters in use, prints the same dots, and is loaded once', async ({
  lab,
  context,
}) => {
  const withoutWasm = await context.newPage();
  await withoutWasm.addInitScript(() => (WebAssembly.instantiate = () => Promise.reject(new Error('forbidden'))));
  await withoutWasm.goto('lab.html');
  const [small, whole] = [await printAll(lab), await printAll(withoutWasm)];
  for (const [i, [path]] of FONTS.entries()) {
    const [ours, theirs] = [small.receipts[i], whole.receipts[i]];
    const changed = [...theirs.dots].filter((dot, at) => dot !== ours.dots[at]).length;
    expect(ours.warnings, path).toEqual([]);
    expect(ours.length, path).toBeLessThan(theirs.length / 2);
    // Automatic hinting measures sample ideographs, so without them the edge of a stroke can move by a dot.
    expect(changed / theirs.dots.replaceAll('0', '').length, path).toBeLessThanOrEqual(path.includes('-sc') ? 0.05 : 0);
  }
  expect(small.again.map(({ dots }) => dots === small.receipts[0].dots)).toEqual([true, true, true]);
  expect(small.faces).toBe(0);
});
