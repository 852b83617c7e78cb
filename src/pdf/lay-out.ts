// Draws the pages of a PDF for one paper, one at a time. Only their dots are kept, at one bit each.
import { Bitmap } from '../image/bitmap.js';
import { type Box, heightOf, intersection, widthOf } from '../image/box.js';
import { imageBlocks } from '../image/image-block.js';
import { inkBox } from '../image/ink.js';
import type { Picture } from '../image/load.js';
import { tooFineMessage } from '../image/symbols/redraw.js';
import { oncePerPaper, type PdfCopy } from '../job/draft.js';
import type { Draft, Paper, ParsedReceipt } from '../job/snapshot.js';
import { dotsPerMm, printableHeight } from '../profiles/label.js';
import { checkLimit } from '../receipt/limits.js';
import type { Block, ImageBlock } from '../receipt/types.js';
import { PrintError } from '../support/errors.js';
import { runInSlices } from '../support/slices.js';
import { Warnings } from '../support/warnings.js';
import { toDots } from './dots.js';
import { fitInk, inkOf, windowOf } from './fit.js';
import { forEachPage } from './renderer/document.js';
import type { PdfPage } from './renderer/page.js';
import { moveFineSymbols, redrawPageSymbols } from './symbols.js';
import { checkTextSize, warnOfLosses } from './warnings.js';

const POINTS_PER_MM = 72 / 25.4;
/** The ink is looked for at the paper's resolution, unless a page is so large that it would take more pixels. */
const MAX_SURVEY_PIXELS = 8_000_000;
/** In dots. On a roll, a symbol at the top or the bottom of a page can grow into this much blank paper. */
const GROWING_ROOM = 64;
/** In dots, between two pages that are not cut apart. It is about the space between two lines. */
const PAGE_GAP = 12;

/** Rounds a box outwards, and moves its origin to the corner of `window`. */
function inWindow(box: Box, window: Box): Box {
  const { left, top, right, bottom } = intersection(box, window);
  return {
    left: Math.floor(left) - window.left,
    top: Math.floor(top) - window.top,
    right: Math.ceil(right) - window.left,
    bottom: Math.ceil(bottom) - window.top,
  };
}

/** The box around a page's ink, in points. */
async function findInk(page: PdfPage, trueScale: number): Promise<Box | undefined> {
  const [width, height] = [widthOf(page.box), heightOf(page.box)];
  const scale = Math.min(trueScale, Math.sqrt(MAX_SURVEY_PIXELS / (width * height)));
  const whole = { left: 0, top: 0, right: Math.ceil(width * scale), bottom: Math.ceil(height * scale) };
  const ink = inkOf(await page.draw({ scale, turn: 0 }, whole));
  return ink && { left: ink.left / scale, top: ink.top / scale, right: ink.right / scale, bottom: ink.bottom / scale };
}

/** Joins the parts of a page on a roll, without the blank paper at its ends. */
function joinTrimmed(parts: Bitmap[]): Bitmap {
  const joined = new Bitmap(
    parts[0].width,
    parts.reduce((rows, { height }) => rows + height, 0),
  );
  let y = 0;
  for (const part of parts) {
    joined.draw(part, 0, y);
    y += part.height;
  }
  const ink = inkBox(joined);
  return joined.crop(0, ink.top, joined.width, Math.max(0, heightOf(ink)));
}

/** Returns nothing for a blank page. */
async function drawPage(page: PdfPage, paper: Paper, warnings: Warnings): Promise<Bitmap | undefined> {
  const contents = await page.contents();
  warnOfLosses(page, contents, paper, warnings);
  const trueScale = dotsPerMm(paper) / POINTS_PER_MM;
  const ink = await findInk(page, trueScale);
  if (!ink) return undefined;

  const room = { width: paper.width, height: printableHeight(paper) };
  const { zoom, isTurned } = fitInk(widthOf(ink) * trueScale, heightOf(ink) * trueScale, room);
  checkTextSize(page, contents, zoom, paper, warnings);
  // Of the two ways to turn a page, one makes its sideways text upright.
  const view = { scale: trueScale * zoom, turn: isTurned ? (contents.downwardText > 0 ? 270 : 90) : 0 };
  const window = windowOf(page.boxInView(page.box, view), page.boxInView(ink, view), room, GROWING_ROOM);
  checkLimit('pixels', widthOf(window) * heightOf(window), `The size of ${page.name}`);
  const pictures = contents.pictures
    .map((box) => inWindow(page.boxInView(box, view), window))
    .filter((box) => widthOf(box) > 0 && heightOf(box) > 0);
  const gray = await page.draw(view, window);
  const dots = await runInSlices(toDots(gray, pictures));

  const symbols = await redrawPageSymbols({ page, view, window, zoom, gray, dots });
  const { parts, moved } = room.height === undefined ? moveFineSymbols(dots, symbols) : { parts: undefined, moved: [] };
  if (moved.length)
    warnings.add(
      'unsupported',
      `A barcode on ${page.name} was too fine to scan, so it was enlarged on a line of its own.`,
    );
  for (const symbol of symbols)
    if (symbol.neededWidth && !moved.some((other) => other === symbol))
      warnings.add('unsupported', tooFineMessage(page.name, symbol.neededWidth));
  return parts ? joinTrimmed(parts) : dots;
}

export async function layOut({ file, pageBreaks }: PdfCopy, paper: Paper): Promise<ParsedReceipt> {
  const warnings = new Warnings();
  const drawn = new Map<ImageBlock, Picture>();
  const content: Block[] = [];
  const isCut = pageBreaks === 'cut' || paper.label !== undefined;
  let length = 0;
  await forEachPage(file, async (page) => {
    const dots = await drawPage(page, paper, warnings);
    if (!dots?.height) return warnings.add('empty', `There is nothing on ${page.name}, so it was skipped.`);
    checkLimit('dots', (length += dots.height), 'The PDF');
    if (content.length) content.push(isCut ? { type: 'cut' } : { type: 'feed', length: PAGE_GAP });
    content.push(...imageBlocks(dots, drawn));
  });
  if (content.length) return { receipt: { version: 1, content }, warnings: warnings.list, drawn };
  const causes = warnings.list.filter(({ code }) => code !== 'empty').map(({ message }) => message);
  throw new PrintError('invalid-receipt', ['All pages of the PDF are blank.', ...causes].join(' '));
}

/** Throws if the file cannot be opened, or has too many pages. */
export function checkPdf({ file }: PdfCopy): Promise<void> {
  return forEachPage(file);
}

export function draftOf(copy: PdfCopy, paper: Paper | undefined): Draft {
  return { format: 'pdf', paper, layOut: oncePerPaper((other) => layOut(copy, other)), toStored: () => copy };
}
