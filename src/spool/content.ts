import type { Picture } from '../image/load.js';
import { isBinary } from '../job/mistakes.js';
import { read, type Reading, snapshotOf } from '../job/snapshot.js';
import { isJob, type Printable } from '../printer/content.js';
import type { ImageBlock } from '../receipt/types.js';
import { copyBytes } from '../support/bytes.js';
import { runInSlices } from '../support/slices.js';
import type { JobRecord } from './record.js';

/** No profile is wider. */
const WIDEST = 1024;

/** A picture's address may be dead or out of reach by the time that the job prints, so its pixels are kept instead. */
async function embed(block: ImageBlock, picture: Picture): Promise<void> {
  if (block.src?.startsWith('data:')) return;
  // A drawing that is given a size of its own may be enlarged, and should stay sharp.
  const enlarges = /\.svg(?:$|[?#])/i.test(block.src ?? '') && (block.width ?? block.height) !== undefined;
  const width = enlarges ? WIDEST : Math.min(picture.width, WIDEST);
  const gray = await runInSlices(
    picture.toGray(width, Math.max(1, Math.round((picture.height * width) / picture.width))),
  );
  const words = Uint32Array.from(gray.data, (light) => 0xff000000 + light * 0x010101);
  block.pixels = { width, height: gray.height, data: new Uint8ClampedArray(words.buffer) };
  delete block.src;
}

/** Reads the content before it first waits, and makes it complete in itself. */
export async function toStored(content: Printable): Promise<Pick<JobRecord, 'content' | 'warnings'>> {
  if (isBinary(content)) return { content: { bytes: copyBytes(content) }, warnings: [] };
  if (isJob(content))
    return {
      content: { bytes: copyBytes(content.bytes), language: content.profile.language },
      warnings: content.warnings,
    };
  const { receipt, warnings, pictures } = snapshotOf(read(content) as Reading);
  for (const [block, picture] of await pictures) await embed(block, picture);
  return { content: { receipt }, warnings };
}
