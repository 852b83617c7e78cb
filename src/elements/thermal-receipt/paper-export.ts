// Saves a receipt as a PNG, or prints it through the system's dialog, for when no printer can be reached.
import { PrintError } from '../../support/errors.js';
import type { Paper } from '../../virtual/paper.js';
import { canPaint, paintTile } from '../thermal-paper.js';

/** Some browsers refuse a canvas with a side of more than 32,767 pixels. */
const LONGEST_CANVAS = 32_000;
/** A receipt of any length is split into canvases of this height, which every browser accepts. */
const TILE_ROWS = 2048;
const MM_PER_INCH = 25.4;
/** A roll is about 4 mm wider than the print head on each side. */
const EDGE_MM = 4;

function requireBrowser(method: string): void {
  if (!canPaint())
    throw new PrintError(
      'needs-canvas',
      `${method} of <thermal-receipt> needs a real browser. In a simulated DOM, print to a virtual printer and read its paper.`,
    );
}

export async function toPng(paper: Paper): Promise<Blob> {
  requireBrowser('toPng()');
  if (paper.length > LONGEST_CANVAS)
    throw new PrintError(
      'limit-exceeded',
      `The receipt is ${paper.length} dots long, and a PNG holds ${LONGEST_CANVAS} at most.`,
    );
  const canvas = document.createElement('canvas');
  paintTile(canvas, paper, 0, Math.max(1, paper.length));
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!blob) throw new PrintError('limit-exceeded', 'The browser could not make a PNG this large.');
  return blob;
}

/** Prints from an iframe of its own, so that no part of the page is printed with the receipt. */
export function openPrintDialog(paper: Paper, dpi: number): void {
  requireBrowser('printWithDialog()');
  const frame = Object.assign(document.createElement('iframe'), { ariaHidden: 'true', tabIndex: -1 });
  frame.style.cssText = 'position: fixed; width: 0; height: 0; border: 0';
  const view = document.body.appendChild(frame).contentWindow as Window & typeof globalThis;
  const mm = (dots: number): number => (dots * MM_PER_INCH) / dpi;
  // Labels all have one height. Each gets a page of exactly its size, and a receipt gets one long page.
  const labelRows = paper.events.find(({ detail }) => detail === 'label')?.y;
  const edge = labelRows ? 0 : EDGE_MM;
  const pageHeight = labelRows ? mm(labelRows) : Math.ceil(mm(paper.length)) + 2 * edge + 1;
  const rows = labelRows ?? TILE_ROWS;
  // The sheet is constructed, because a strict CSP forbids a <style> element.
  const sheet = new view.CSSStyleSheet();
  sheet.replaceSync(`
    @page { size: ${mm(paper.width) + 2 * edge}mm ${pageHeight}mm; margin: 0 }
    body { margin: ${edge}mm }
    canvas + canvas { break-before: ${labelRows ? 'page' : 'auto'} }
    canvas { display: block; width: ${mm(paper.width)}mm; image-rendering: pixelated }
  `);
  view.document.adoptedStyleSheets = [sheet];
  for (let top = 0; top < paper.length; top += rows)
    paintTile(
      view.document.body.appendChild(view.document.createElement('canvas')),
      paper,
      top,
      Math.min(rows, paper.length - top),
    );
  view.addEventListener('afterprint', () => setTimeout(() => frame.remove()));
  view.print();
}
