import { loadPicture, type Picture } from '../image/load.js';
import type { ImageBlock, Receipt } from '../receipt/types.js';
import { validateReceipt } from '../receipt/validate.js';
import { walk } from '../receipt/walk.js';
import type { CanvasModule } from '../support/canvas.js';
import { ignore } from '../support/errors.js';
import type { Warning } from '../support/warnings.js';

/** A receipt read from markup, which has been checked as it was read. */
export interface Reading {
  receipt: Receipt;
  warnings: Warning[];
  /** The elements that show its pictures, by address. */
  images?: Map<string, HTMLImageElement>;
}

/** The method by which an element hands over its content. A registered symbol, so that two copies of the library agree. */
export const READ: unique symbol = Symbol.for('thermal-receipt.read');

/** A `<thermal-receipt>` element. */
export interface ReceiptSource {
  toJSON(): Receipt;
}

/** A receipt as it was at one moment. */
export interface Snapshot extends Reading {
  pictures: Promise<Map<ImageBlock, Picture>>;
  canvas: CanvasModule | undefined;
  takenAt: number;
}

function read(content: Receipt | ReceiptSource): Reading {
  const element = content as { [READ]?: () => Reading } | undefined;
  return element?.[READ]?.() ?? { receipt: validateReceipt(content), warnings: [] };
}

/** Synchronous, so that nothing which the app does afterwards changes what is printed. */
export function takeSnapshot(content: Receipt | ReceiptSource, canvas?: CanvasModule): Snapshot {
  const takenAt = performance.now();
  const reading = read(content);
  const bySource = new Map<unknown, Promise<Picture>>();
  const loads: Promise<[ImageBlock, Picture]>[] = [];
  walk(reading.receipt.content, {
    block(block) {
      if (block.type !== 'image') return;
      const load = bySource.get(block.src ?? block) ?? loadPicture(block, canvas, reading.images?.get(block.src ?? ''));
      bySource.set(block.src ?? block, load);
      loads.push(load.then((picture) => [block, picture]));
    },
  });
  const pictures = Promise.all(loads).then((entries) => new Map(entries));
  // It is awaited later, and must not count as unhandled until then.
  pictures.catch(ignore);
  return { ...reading, pictures, canvas, takenAt };
}
