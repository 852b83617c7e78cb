// Reads from a page's drawing operations what its pixels cannot tell: where its pictures are, and what its text needs.
import { type Box, union } from '../../image/box.js';
import { checkLimit } from '../../receipt/limits.js';
import type { PdfJs } from './load.js';

/** Positions and sizes are in points on the page. */
export interface PageContents {
  pictures: Box[];
  /** The number of pictures that could not be decoded, and are not drawn. */
  brokenPictures: number;
  /** The number of fonts that could not be read. Their text is not drawn. */
  brokenFonts: number;
  /** For each font that is neither in the file nor a standard font, the characters that the system must draw. */
  systemText: Map<string, Set<string>>;
  /** The size of the smallest visible text. */
  smallestText: number;
  /** Positive if more of the sideways text runs down the page than up. */
  downwardText: number;
}

type Matrix = number[];

interface State {
  matrix: Matrix;
  fontId?: string;
  fontSize: number;
  isTextVisible: boolean;
}

/** A number is a shift between two glyphs. */
type Glyph = number | { fontChar: string; unicode: string };

/** PDF.js gives the text of an error in place of a font that it cannot read. */
type Font = string | { name: string; missingFile?: boolean; isType3Font?: boolean };

/** The text rendering modes that draw nothing, as in the recognised text behind a scan. */
const INVISIBLE_MODES = [3, 7];
const IDENTITY = [1, 0, 0, 1, 0, 0];

/** A picture fills the square from 0 to 1 of its coordinate system. */
function unitSquare([a, b, c, d, e, f]: Matrix): Box {
  const corners = [
    [e, f],
    [a + e, b + f],
    [c + e, d + f],
    [a + c + e, b + d + f],
  ];
  return union(corners.map(([x, y]) => ({ left: x, right: x, top: y, bottom: y })));
}

export async function readContents(pdfjs: typeof PdfJs, page: PdfJs.PDFPageProxy, base: Matrix): Promise<PageContents> {
  const { OPS, Util } = pdfjs;
  const { fnArray, argsArray } = await page.getOperatorList({ intent: 'print' });
  const objectOf = <T>(id: string): Promise<T> =>
    new Promise((resolve) => (id.startsWith('g_') ? page.commonObjs : page.objs).get(id, resolve));
  const contents: PageContents = {
    pictures: [],
    brokenPictures: 0,
    brokenFonts: 0,
    systemText: new Map(),
    smallestText: Infinity,
    downwardText: 0,
  };
  const saved: State[] = [];
  let state: State = { matrix: base, fontSize: 0, isTextVisible: true };
  let textMatrix = IDENTITY;
  const transform = (matrix: Matrix | null): void => {
    state.matrix = Util.transform(state.matrix, matrix ?? IDENTITY);
  };

  async function addText(glyphs: Glyph[]): Promise<void> {
    const shown = glyphs.filter((glyph) => typeof glyph !== 'number').filter(({ unicode }) => unicode !== ' ');
    const font = state.fontId && state.isTextVisible && (await objectOf<Font>(state.fontId));
    if (typeof font === 'string') contents.brokenFonts++;
    if (!font || typeof font === 'string' || !shown.length) return;
    const [, down, upX, upY] = Util.transform(state.matrix, textMatrix);
    contents.downwardText += Math.sign(down) * shown.length;
    // A Type 3 font has units of its own, so its size says nothing.
    if (!font.isType3Font)
      contents.smallestText = Math.min(contents.smallestText, Math.abs(state.fontSize) * Math.hypot(upX, upY));
    if (!font.missingFile) return;
    const characters = contents.systemText.get(font.name) ?? new Set();
    for (const { fontChar } of shown) characters.add(fontChar);
    contents.systemText.set(font.name, characters);
  }

  for (const [i, operation] of fnArray.entries()) {
    const args = argsArray[i];
    switch (operation) {
      case OPS.save:
        saved.push({ ...state });
        break;
      case OPS.paintFormXObjectBegin:
        saved.push({ ...state });
        transform(args[0]);
        break;
      case OPS.restore:
      case OPS.paintFormXObjectEnd:
        state = saved.pop() ?? state;
        break;
      case OPS.beginAnnotation:
        state = { matrix: base, fontSize: 0, isTextVisible: true };
        transform(args[2]);
        transform(args[3]);
        break;
      case OPS.transform:
        transform(args);
        break;
      case OPS.beginText:
        textMatrix = IDENTITY;
        break;
      case OPS.setTextMatrix:
        textMatrix = args[0];
        break;
      case OPS.setFont:
        [state.fontId, state.fontSize] = args;
        break;
      case OPS.setTextRenderingMode:
        state.isTextVisible = !INVISIBLE_MODES.includes(args[0]);
        break;
      case OPS.showText:
        await addText(args[0]);
        break;
      case OPS.paintImageXObject:
        checkLimit('pixels', args[1] * args[2], `A picture on page ${page.pageNumber} of the PDF`);
        if (await objectOf(args[0])) contents.pictures.push(unitSquare(state.matrix));
        else contents.brokenPictures++;
        break;
      case OPS.paintInlineImageXObject:
        contents.pictures.push(unitSquare(state.matrix));
        break;
    }
  }
  return contents;
}
