import { loadPicture, type Picture } from '../image/load.js';
import type { Profile } from '../profiles/types.js';
import { attachOrigin } from '../receipt/origins.js';
import type { ImageBlock, Receipt } from '../receipt/types.js';
import { validateReceipt } from '../receipt/validate.js';
import { walk } from '../receipt/walk.js';
import { copyBytes } from '../support/bytes.js';
import type { CanvasModule } from '../support/canvas.js';
import { ignore, PrintError } from '../support/errors.js';
import type { Warning } from '../support/warnings.js';
import { isBinary, refuseFile, refuseMistake } from './wrong-content.js';

/** A receipt read from markup, which has been checked as it was read. */
export interface ParsedReceipt {
  receipt: Receipt;
  warnings: Warning[];
  /** The elements that show its pictures, by address. */
  images?: Map<string, HTMLImageElement>;
  /** Its pictures that need no loading. */
  drawn?: Map<ImageBlock, Picture>;
}

/** What a browser's layout depends on. */
export type Paper = Pick<Profile, 'width' | 'dpi' | 'fontB'>;

/** The same for two papers on which HTML comes out the same. */
export function paperKey({ width, dpi, fontB }: Paper): string {
  return `${width} ${dpi} ${fontB.width}`;
}

/** HTML whose content is fixed, but which becomes a receipt only once the paper is known. */
export interface Draft {
  layOut(paper: Paper): Promise<ParsedReceipt>;
  /** Plain data from which another tab can lay it out. It has the files that the layouts so far have loaded. */
  toStored(): unknown;
  /** The paper that it was said to be for. */
  paper?: Paper;
}

/** The method by which an element hands over its content. A registered symbol, so that two copies of the library agree. */
export const READ: unique symbol = Symbol.for('thermal-receipt.read');

/** A `<thermal-receipt>` element, or the result of `fromHtml()`. */
export interface ReceiptSource {
  toJSON(): Receipt;
}

/** A receipt as it was at one moment. */
export interface Snapshot extends ParsedReceipt {
  pictures: Promise<Map<ImageBlock, Picture>>;
  canvas: CanvasModule | undefined;
  takenAt: number;
}

export function isDraft(content: ParsedReceipt | Draft): content is Draft {
  return 'layOut' in content;
}

/** Synchronous, so that nothing which the app does afterwards changes what is printed. */
export function readReceipt(content: Receipt | ReceiptSource): ParsedReceipt | Draft {
  const reading = (content as { [READ]?: () => ParsedReceipt | Draft } | undefined)?.[READ]?.();
  if (reading) return reading;
  refuseMistake(content);
  if (isBinary(content)) {
    refuseFile(copyBytes(content));
    throw new PrintError('invalid-receipt', 'Bytes need no encoding. Pass printer commands to print() as they are.');
  }
  return { receipt: validateReceipt(content), warnings: [] };
}

/** Copies the pixels of its pictures and requests their addresses before it returns. */
export function snapshotOf(reading: ParsedReceipt, canvas?: CanvasModule, takenAt = performance.now()): Snapshot {
  const bySource = new Map<unknown, Promise<Picture>>();
  const loads: Promise<[ImageBlock, Picture]>[] = [];
  walk(reading.receipt.content, {
    block(block) {
      if (block.type !== 'image') return;
      const drawn = reading.drawn?.get(block);
      if (drawn) return void loads.push(Promise.resolve([block, drawn]));
      const load =
        bySource.get(block.src ?? block.pixels) ?? loadPicture(block, canvas, reading.images?.get(block.src ?? ''));
      bySource.set(block.src ?? block.pixels, load);
      loads.push(
        load.then(
          (picture) => [block, picture],
          (error: unknown) => {
            throw attachOrigin(error, block);
          },
        ),
      );
    },
  });
  const pictures = Promise.all(loads).then((entries) => new Map(entries));
  // It is awaited later, and must not count as unhandled until then.
  pictures.catch(ignore);
  return { ...reading, pictures, canvas, takenAt };
}

export function takeSnapshot(receipt: Receipt, canvas?: CanvasModule): Snapshot {
  return snapshotOf({ receipt: validateReceipt(receipt), warnings: [] }, canvas);
}

/** Reads the content now. The function that it returns gives that same content for any paper. */
export function snapshotReceipt(
  content: Receipt | ReceiptSource,
  canvas?: CanvasModule,
): (paper: Paper) => Snapshot | Promise<Snapshot> {
  const takenAt = performance.now();
  const reading = readReceipt(content);
  if (isDraft(reading)) return async (paper) => snapshotOf(await reading.layOut(paper), canvas);
  const snapshot = snapshotOf(reading, canvas, takenAt);
  return () => snapshot;
}
