import { createRequire } from 'node:module';

/** Prints HTML to a PDF. `<svg data-code>` becomes a Code 128 whose bars fall between dots. */
export async function chromiumPdf(page, html, size) {
  await page.setContent(`<body style="margin:0;font:13px sans-serif">${html}`);
  await page.addScriptTag({ path: createRequire(import.meta.url).resolve('jsbarcode/dist/JsBarcode.all.min.js') });
  await page.evaluate(() => {
    for (const svg of document.querySelectorAll('[data-code]'))
      window.JsBarcode(svg, svg.dataset.code, { width: 1.2, height: 40, fontSize: 13, margin: 12 });
  });
  return page.pdf({ ...size, printBackground: true });
}
