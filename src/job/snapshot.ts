import { loadPicture, type Picture } from '../image/load.js';
import { printableHeight } from '../profiles/label.js';
import type { Profile } from '../profiles/types.js';
import { attachOrigin } from '../receipt/origins.js';
import type { ImageBlock, Receipt } from '../receipt/types.js';
import { validateReceipt } from '../receipt/validate.js';
import { walk } from '../receipt/walk.js';
import { copyBytes, isBinary } from '../support/bytes.js';
import type { CanvasModule } from '../support/canvas.js';
import { ignore, PrintError } from '../support/errors.js';
import type { Warning } from '../support/warnings.js';
import { refuseFile, refuseMistake } from './wrong-content.js';

/** A receipt that has been checked, with the warnings and pictures that came from reading it. */
export interface ParsedReceipt {
  receipt: Receipt;
  warnings: Warning[];
  /** The `<img>` elements of its pictures, by URL. They supply a picture whose URL no longer loads. */
  images?: Map<string, HTMLImageElement>;
  /** The pictures that are decoded already, such as those of a `<canvas>`. */
  drawn?: Map<ImageBlock, Picture>;
  /** What a label printer gets instead, where that differs. */
  onLabels?: ParsedReceipt;
}

/** The facts of a profile that the layout of HTML depends on. */
export type Paper = Pick<Profile, 'width' | 'dpi' | 'fontB' | 'label'>;

/** Two papers have the same key if HTML is laid out the same on both. */
export function paperKey(paper: Paper): string {
  return `${paper.width} ${paper.dpi} ${paper.fontB.width} ${printableHeight(paper) ?? ''}`.trimEnd();
}

/** Content that has been copied, but that can be laid out as a receipt only once the paper is known. */
export interface Draft {
  /** It is HTML unless this says otherwise. */
  format?: 'pdf';
  layOut(paper: Paper): Promise<ParsedReceipt>;
  /** Returns plain data from which another tab can lay it out. The data includes the files loaded so far. */
  toStored(): unknown;
  /** The paper of the profile that the app named, if it named one. */
  paper?: Paper;
}

/** The method by which an element hands over its content. The symbol is registered, so that two copies of the library share it. */
export const READ: unique symbol = Symbol.for('thermal-receipt.read');

/** A `<thermal-receipt>` element, or the result of `fromHtml()`. */
export interface ReceiptSource {
  /** Gives the content as receipt JSON. */
  toJSON(): Receipt;
}

/** A receipt as it was at one moment, with its pictures. */
export interface Snapshot extends ParsedReceipt {
  pictures: Promise<Map<ImageBlock, Picture>>;
  canvas: CanvasModule | undefined;
  /** When the reading began. That time counts towards the first slice of work, so that the task stays short. */
  takenAt: number;
}

export function isDraft(content: ParsedReceipt | Draft): content is Draft {
  return 'layOut' in content;
}

/** Checks and copies a receipt. It is synchronous, so that later changes by the app do not reach the paper. */
export function readReceipt(content: Receipt | ReceiptSource): ParsedReceipt | Draft {
  const parsed = (content as { [READ]?: () => ParsedReceipt | Draft } | undefined)?.[READ]?.();
  if (parsed) return parsed;
  refuseMistake(content);
  if (isBinary(content)) {
    refuseFile(copyBytes(content));
    throw new PrintError('invalid-receipt', 'Bytes need no encoding. Pass printer commands to print() as they are.');
  }
  return { receipt: validateReceipt(content), warnings: [] };
}

/** Copies the pixels of the receipt's pictures and requests their URLs before it returns. */
export function snapshotOf(parsed: ParsedReceipt, canvas?: CanvasModule, takenAt = performance.now()): Snapshot {
  const blocks: ImageBlock[] = [];
  walk(parsed.receipt.content, { block: (block) => block.type === 'image' && blocks.push(block) });
  const bySource = new Map<unknown, Promise<Picture>>();
  const load = (block: ImageBlock): Promise<Picture> => {
    const source = block.src ?? block.pixels;
    const loading =
      bySource.get(source) ??
      loadPicture(block, canvas, parsed.images?.get(block.src as string)).catch((error: unknown) => {
        throw attachOrigin(error, block);
      });
    bySource.set(source, loading);
    return loading;
  };
  const pictures = Promise.all(blocks.map((block) => parsed.drawn?.get(block) ?? load(block))).then(
    (loaded) => new Map(blocks.map((block, index) => [block, loaded[index]])),
  );
  // The promise is awaited later. Until then, its rejection must not be reported as unhandled.
  pictures.catch(ignore);
  return { ...parsed, pictures, canvas, takenAt };
}

export function takeSnapshot(receipt: Receipt, canvas?: CanvasModule): Snapshot {
  return snapshotOf({ receipt: validateReceipt(receipt), warnings: [] }, canvas);
}

/** Returns a stand-in for `source` whose content is whatever `read` returns. */
export function sourceOf(source: ReceiptSource, read: () => ParsedReceipt | Draft): ReceiptSource {
  return { [READ]: read, toJSON: () => source.toJSON() } as ReceiptSource;
}
