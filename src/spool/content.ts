import type { HtmlCopy } from '../html/copy/types.js';
import { loadHtml } from '../html/load.js';
import type { Picture } from '../image/load.js';
import {
  type Draft,
  isDraft,
  type Paper,
  paperKey,
  READ,
  readReceipt,
  type ParsedReceipt,
  type ReceiptSource,
  snapshotOf,
} from '../job/snapshot.js';
import { type PdfCopy, pdfLayout } from '../job/draft.js';
import { type Printable, copyContent } from '../job/printable.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile } from '../profiles/types.js';
import type { ImageBlock, Receipt } from '../receipt/types.js';
import { runInSlices } from '../support/slices.js';
import type { JobRecord } from './queue/record.js';

/** No profile is wider than this, so a stored picture needs no more pixels across. */
const MAX_PAPER_DOTS = 1024;

/** A picture's address may be dead or out of reach by the time that the job prints, so its pixels are kept instead. */
async function embedPixels(block: ImageBlock, picture: Picture): Promise<void> {
  if ((block.src as string | undefined)?.startsWith('data:')) return;
  // A drawing that is given a size of its own may be enlarged, and should stay sharp.
  const enlarges = /\.svg(?:$|[?#])/i.test(String(block.src)) && (block.width ?? block.height) !== undefined;
  const width = enlarges ? MAX_PAPER_DOTS : Math.min(picture.width, MAX_PAPER_DOTS);
  const gray = await runInSlices(
    picture.toGray(width, Math.max(1, Math.round((picture.height * width) / picture.width))),
  );
  const words = Uint32Array.from(gray.data, (light) => 0xff000000 + light * 0x010101);
  block.pixels = { width, height: gray.height, data: new Uint8ClampedArray(words.buffer) };
  delete block.src;
}

/** Stored with a receipt from HTML: the paper that it was laid out for, and the copy to lay out for any other paper. */
interface StoredHtml {
  paper: string;
  copy: HtmlCopy;
}

/** The same for a receipt from a PDF. Releases that do not know it print the receipt as it was drawn. */
interface StoredPdf {
  paper: string;
  copy: PdfCopy;
}

/** The paper that HTML is laid out for while the printer is not known. */
const LIKELY_PROFILE = 'generic-80';

async function withEmbeddedPictures(reading: ParsedReceipt): Promise<Receipt> {
  const { receipt, pictures } = snapshotOf(reading);
  for (const [block, picture] of await pictures) await embedPixels(block, picture);
  return receipt;
}

/** Copies the content synchronously, and then embeds its pictures. `profile` is the printer's, if it is known. */
export async function toStored(
  content: Printable,
  profile?: Profile,
): Promise<Pick<JobRecord, 'content' | 'warnings'>> {
  const copy = copyContent(content);
  if ('bytes' in copy) return { content: copy, warnings: [] };
  if ('job' in copy) {
    const {
      bytes,
      warnings,
      profile: { language, width },
    } = copy.job;
    return { content: { bytes, language, width }, warnings };
  }
  const parsed = copy.receipt;
  if (!isDraft(parsed)) {
    const reading = (profile?.label && parsed.onLabels) || parsed;
    return { content: { receipt: await withEmbeddedPictures(reading) }, warnings: reading.warnings };
  }
  const paper = profile ?? parsed.paper ?? resolveProfile(LIKELY_PROFILE);
  const reading = await parsed.layOut(paper);
  const source = { paper: paperKey(paper), copy: parsed.toStored() };
  const stored = { receipt: await withEmbeddedPictures(reading), [parsed.format ?? 'html']: source };
  return { content: stored, warnings: reading.warnings };
}

async function layOutPdf(copy: PdfCopy, paper: Paper, asDrawn: ParsedReceipt): Promise<ParsedReceipt> {
  await pdfLayout.load?.();
  if (pdfLayout.layOut) return pdfLayout.layOut(copy, paper);
  const message =
    'This PDF was drawn for another paper, and the tab that prints it does not use fromPdf(), so it could not be drawn again.';
  return { ...asDrawn, warnings: [{ code: 'unsupported', message }] };
}

/** What to print for a stored receipt. One from HTML or a PDF is laid out again if the paper is a different one. */
export function fromStored({
  receipt,
  html,
  pdf,
}: {
  receipt: Receipt;
  html?: StoredHtml;
  pdf?: StoredPdf;
}): Receipt | ReceiptSource {
  const stored = html ?? pdf;
  if (stored?.copy.version !== 1) return receipt;
  const asDrawn = (): ParsedReceipt => readReceipt(receipt) as ParsedReceipt;
  const draft: Draft = {
    async layOut(paper) {
      if (paperKey(paper) === stored.paper) return asDrawn();
      const { copy } = stored;
      return 'file' in copy ? layOutPdf(copy, paper, asDrawn()) : (await loadHtml()).layOut(copy, paper);
    },
    toStored: () => stored.copy,
  };
  const source = { [READ]: () => draft, toJSON: () => receipt };
  return source;
}
