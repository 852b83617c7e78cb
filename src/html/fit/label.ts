// Finds how far a layout must be scaled down so that what stands between two cuts fits the height of a label.
import { loadCompiler } from '../../job/load.js';
import { type Paper, type ParsedReceipt, snapshotOf, takeSnapshot } from '../../job/snapshot.js';
import { printableHeight } from '../../profiles/label.js';
import { resolveProfile } from '../../profiles/resolve.js';
import type { Block } from '../../receipt/types.js';
import { PrintError } from '../../support/errors.js';
import type { Geometry } from '../geometry/measure.js';
import { middleOf } from '../page/tree.js';
import type { Insertion } from '../thermal-tags.js';
import { dotsPerPixel } from './view.js';

/** In dots. The top and the bottom of a label's content are each rounded to a row. */
const ROUNDING = 1;

const blocksOf = (insertion: Insertion): Block[] => ('blocks' in insertion ? insertion.blocks : []);
export const isCut = (insertion: Insertion): boolean => blocksOf(insertion).some(({ type }) => type === 'cut');

/** The dots that some blocks take. All label printers draw them alike, so a generic one on a roll can tell. */
async function lengthOf(content: Block[], { width, dpi }: Paper): Promise<number> {
  const profile = { ...resolveProfile('generic-zpl'), width, dpi, cutterGap: 0 };
  try {
    const { segments } = await (await loadCompiler())(takeSnapshot({ version: 1, content }), profile, []);
    return segments.reduce((sum, { dots }) => sum + dots, 0);
  } catch {
    // The same error comes again when the whole receipt is encoded.
    return 0;
  }
}

/** Whether a receipt is refused on these labels for its size. Any other error comes again when it is encoded. */
export async function overflowsLabel(parsed: ParsedReceipt, { dpi, label }: Paper): Promise<boolean> {
  const compile = await loadCompiler();
  return compile(snapshotOf(parsed), resolveProfile({ extends: 'generic-zpl', dpi, label }), []).then(
    () => false,
    (error: unknown) => error instanceof PrintError && error.code === 'does-not-fit',
  );
}

export class LabelRoom {
  readonly #paper: Paper;
  /** The dots that each `thermal-*` element takes, by the JSON of its blocks. Scaling the layout does not change them. */
  readonly #lengths = new Map<string, number>();

  private constructor(paper: Paper) {
    this.#paper = paper;
  }

  /** Undefined on a roll. */
  static async of(paper: Paper, { inserts }: Geometry): Promise<LabelRoom | undefined> {
    if (!paper.label) return undefined;
    const room = new LabelRoom(paper);
    for (const blocks of inserts.filter((insertion) => !isCut(insertion)).map(blocksOf)) {
      const key = JSON.stringify(blocks);
      if (!room.#lengths.has(key)) room.#lengths.set(key, await lengthOf(blocks, paper));
    }
    return room;
  }

  /** The largest factor at which every label fits. `top` is where the first one starts, in pixels. */
  largestShrink({ runs, pictures, paintedBoxes, inserts }: Geometry, top: number): number {
    const height = (printableHeight(this.#paper) as number) - ROUNDING;
    const labels = [{ top, bottom: top, room: height }];
    for (const insertion of inserts) {
      const label = labels[labels.length - 1];
      const length = this.#lengths.get(JSON.stringify(blocksOf(insertion))) ?? 0;
      if (isCut(insertion)) labels.push({ top: insertion.top, bottom: insertion.top, room: height });
      else if (length) Object.assign(label, { bottom: insertion.top, room: label.room - length });
    }
    for (const box of [...runs, ...pictures, ...paintedBoxes]) {
      const index = Math.max(
        0,
        labels.findLastIndex((label) => label.top <= middleOf(box)),
      );
      labels[index].bottom = Math.max(labels[index].bottom, Math.min(box.bottom, labels[index + 1]?.top ?? Infinity));
    }
    // Where the `thermal-*` elements alone are too tall, no scaling helps, and encoding reports that.
    return labels
      .filter(({ room }) => room > 0)
      .reduce(
        (least, label) => Math.min(least, label.room / ((label.bottom - label.top) * dotsPerPixel(this.#paper))),
        1,
      );
  }
}
