import { isDraft, READ, readReceipt, type ReceiptSource } from '../job/snapshot.js';
import { isBinary } from '../job/wrong-content.js';
import { isJob, type Printable } from '../job/printable.js';
import { copyBytes } from '../support/bytes.js';

/** Stands in for an element, and gives what `take` gives. */
export function sourceOf(element: ReceiptSource, take: () => ReturnType<typeof readReceipt>): ReceiptSource {
  return { [READ]: take, toJSON: () => element.toJSON() } as ReceiptSource;
}

/** The content as it is now, for a printer that is not there yet. */
export function snapshotContent(content: Printable): Printable {
  if (isBinary(content)) return copyBytes(content);
  if (isJob(content)) return { ...content, bytes: copyBytes(content.bytes) };
  const reading = readReceipt(content);
  if (isDraft(reading) || READ in content) return sourceOf(content as ReceiptSource, () => reading);
  // Of receipt JSON that has been read, only pixels are still shared with the app. Jest's simulated DOM cannot clone.
  return globalThis.structuredClone?.(reading.receipt) ?? reading.receipt;
}
