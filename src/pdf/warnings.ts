// Warnings for what a page has and the paper will not show, or not well.
import type { Paper } from '../job/snapshot.js';
import { PrintError, quote } from '../support/errors.js';
import type { Warnings } from '../support/warnings.js';
import { describeCharacter } from '../text/characters.js';
import { CanvasText } from '../text/raster/canvas-text.js';
import { StyleCache } from '../text/style.js';
import type { PageContents } from './renderer/contents.js';
import type { PdfPage } from './renderer/page.js';

/** In points on the paper, which is 7 CSS pixels. The dots of smaller text break up. */
const MIN_TEXT_SIZE = 5.25;
/** A page with no text, such as a scan, is taken to have print of this size in points. */
const USUAL_TEXT_SIZE = 10;

/** A page that is scaled by less than this, as when its margins are too narrow, reads as well as at its true size. */
const BARELY_SCALED = 0.95;
/** Below this, a page is of another kind than the label, such as A4 on a price tag. Above it, only fine print suffers. */
const MIN_LABEL_ZOOM = 0.5;

export function warnOfLosses(page: PdfPage, contents: PageContents, paper: Paper, warnings: Warnings): void {
  if (contents.brokenPictures)
    warnings.add(
      'unreadable',
      `A picture on ${page.name} could not be decoded and was left out. Save it as a JPEG or a PNG.`,
    );
  if (contents.brokenFonts)
    warnings.add(
      'unreadable',
      `A font on ${page.name} could not be read, so its text was left out. Make the file again.`,
    );
  if (!contents.systemText.size) return;
  const text = new CanvasText(page.canvas, undefined);
  const style = new StyleCache(paper.fontB).get({});
  for (const [font, characters] of contents.systemText) {
    const missing = [...characters].find((character) => text.lacks(character, style));
    if (missing)
      warnings.add(
        'missing-glyph',
        `The font ${quote(font)} is not embedded in the PDF, and no font here has ${describeCharacter(missing)}, so it prints as a box. Embed the font.`,
      );
  }
}

/** `zoom` is the factor by which the page was scaled. Text that was small to begin with is the author's choice. */
export function checkTextSize(
  page: PdfPage,
  { smallestText }: PageContents,
  zoom: number,
  paper: Paper,
  warnings: Warnings,
): void {
  const size = zoom * (smallestText === Infinity ? USUAL_TEXT_SIZE : smallestText);
  if (paper.label && smallestText < Infinity && zoom < MIN_LABEL_ZOOM && size < MIN_TEXT_SIZE)
    throw new PrintError(
      'does-not-fit',
      `To fit the label, ${page.name} would be scaled down to ${Math.round(zoom * 100)}%, and its text could not be read. Make the PDF with pages of the label's size.`,
    );
  if (zoom < BARELY_SCALED && size < MIN_TEXT_SIZE)
    warnings.add(
      'unsupported',
      `To fit, ${page.name} was scaled down to ${Math.round(zoom * 100)}%, so it may be hard to read. Make the PDF with pages of the paper's size.`,
    );
}
