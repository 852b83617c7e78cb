// PDFs for tests, made by jsPDF.
import { jsPDF } from 'jspdf';
import { modulesOf } from '../image/symbols/symbols.fixture.js';

/** Each function draws one page, in millimetres. */
export function makePdf([width, height], pages, options = {}) {
  const orientation = width > height ? 'landscape' : 'portrait';
  const pdf = new jsPDF({ unit: 'mm', format: [width, height], orientation, ...options });
  for (const [i, draw] of [pages].flat().entries()) draw(i ? pdf.addPage() : pdf);
  return new Uint8Array(pdf.output('arraybuffer'));
}

/** Resolves with a function that draws a symbol as rectangles, with modules of `size` millimetres. */
export async function symbol(symbology, value) {
  const rows = await modulesOf(symbology, value);
  const isLinear = rows.every((row) => row === rows[0]);
  return (pdf, left, top, size) =>
    (isLinear ? [rows[0]] : rows).forEach((row, y) => {
      for (const { 0: run, index } of row.matchAll(/1+/g))
        pdf.rect(left + index * size, top + y * size, run.length * size, isLinear ? 10 : size, 'F');
    });
}

/** A file of one page of 200 × 100 points, written by hand for what jsPDF cannot make. */
export function rawPdf(content, resources = '', objects = []) {
  const all = [
    '<</Type/Catalog/Pages 2 0 R>>',
    '<</Type/Pages/Kids[3 0 R]/Count 1>>',
    `<</Type/Page/Parent 2 0 R/MediaBox[0 0 200 100]/Contents 4 0 R/Resources<<${resources}>>>>`,
    `<</Length ${content.length}>>stream\n${content}\nendstream`,
    ...objects,
  ];
  const body = all.map((object, i) => `${i + 1} 0 obj\n${object}\nendobj\n`).join('');
  return new TextEncoder().encode(`%PDF-1.4\n${body}trailer\n<</Root 1 0 R>>\n%%EOF`);
}

/** Chinese text in a font that is not embedded, as TCPDF writes it. */
export const chinesePdf = () =>
  rawPdf('BT/F 24 Tf 20 50 Td<65366B3E51ED8BC1>Tj ET', '/Font<</F 5 0 R>>', [
    '<</Type/Font/Subtype/Type0/BaseFont/STSong-Light/Encoding/UniGB-UCS2-H/DescendantFonts[6 0 R]>>',
    '<</Type/Font/Subtype/CIDFontType0/BaseFont/STSong-Light/CIDSystemInfo<</Registry(Adobe)/Ordering(GB1)/Supplement 2>>/FontDescriptor<</Type/FontDescriptor/FontName/STSong-Light/Flags 6>>>>',
  ]);
