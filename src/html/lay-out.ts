import type { Picture } from '../image/load.js';
import type { Paper, ParsedReceipt } from '../job/snapshot.js';
import { warnOfUnknownAttributes } from '../markup/own-attributes.js';
import { type PageBreaks, pageBreaksAttribute, pageCut, warnOfPageBreak } from '../markup/page-breaks.js';
import { receiptSettings } from '../markup/thermal-tags.js';
import { printableHeight } from '../profiles/label.js';
import type { ImageBlock, Receipt } from '../receipt/types.js';
import { Warnings } from '../support/warnings.js';
import type { HtmlCopy, Images } from './copy/types.js';
import { exactBlocks } from './exact.js';
import { overflowsLabel } from './fit/label.js';
import { dotsPerPixel, pixelsAcross } from './fit/view.js';
import { checkHtmlLimits } from './limits.js';
import { openFrame } from './page/frame.js';
import { layOutPage, type Page, type PageInput } from './page/page.js';
import { textReceipt } from './text/receipt.js';

/**
 * The length of `100vh` on a roll, in pixels. A roll has no height, and blank paper at its ends is not printed, so any ordinary
 * height serves.
 */
const PAGE_HEIGHT = 600;

/** The geometry has a cut at each forced page break. This keeps those cuts only if they are wanted. */
function applyPageBreaks({ geometry, warnings }: Page, mode: PageBreaks | undefined, cut: Receipt['cut']): void {
  if (!mode && geometry.inserts.some(({ isPageBreak }) => isPageBreak)) warnOfPageBreak(warnings);
  geometry.inserts = geometry.inserts.flatMap((insertion) => {
    if (!insertion.isPageBreak) return [insertion];
    return mode === 'cut' ? [{ top: insertion.top, blocks: [pageCut(cut)] }] : [];
  });
}

/** Lets the browser lay out a copy for one paper, and turns the result into a receipt. */
export async function layOut(
  copy: HtmlCopy,
  paper: Paper,
  images: Images = new Map(),
  pause?: PageInput['pause'],
): Promise<ParsedReceipt> {
  checkHtmlLimits(copy.tree);
  const parsed = await layOutInLook(copy, paper, images, pause);
  if (copy.look === 'exact' || !paper.label || !(await overflowsLabel(parsed, paper))) return parsed;
  // The text look's characters have fixed sizes, so only the exact look can be scaled to a label.
  const scaled = await layOutInLook({ ...copy, look: 'exact' }, paper, images, pause);
  const message = 'The text look does not fit the label, so the HTML was scaled in the exact look.';
  return { ...scaled, warnings: [{ code: 'unsupported', message }, ...scaled.warnings] };
}

async function layOutInLook(
  copy: HtmlCopy,
  paper: Paper,
  images: Images,
  pause: PageInput['pause'],
): Promise<ParsedReceipt> {
  const warnings = new Warnings();
  for (const { code, message } of copy.warnings) warnings.add(code, message);
  const labelHeight = printableHeight(paper);
  const height = labelHeight ? Math.floor(labelHeight / dotsPerPixel(paper)) : PAGE_HEIGHT;
  const viewport = { width: pixelsAcross(paper), height };
  const { window, close } = openFrame(viewport);
  try {
    await pause?.();
    const page = await layOutPage({ copy, images, paper, window, viewport, warnings, pause });
    await pause?.();
    const drawn = new Map<ImageBlock, Picture>();
    const holder = page.root.closest('thermal-receipt') ?? page.root.querySelector('thermal-receipt');
    const settings = holder ? receiptSettings(holder) : {};
    if (holder) warnOfUnknownAttributes(holder, holder.localName, holder.getAttributeNames(), warnings);
    const breaks = copy.pageBreaks ?? (holder ? pageBreaksAttribute(holder) : undefined);
    applyPageBreaks(page, paper.label ? 'cut' : breaks, settings.cut);
    const body =
      copy.look === 'exact' ? { content: await exactBlocks(page, drawn, pause) } : await textReceipt(page, drawn);
    await pause?.();
    const receipt: Receipt = { version: 1, ...body, ...settings };
    return { receipt, warnings: warnings.list, drawn };
  } finally {
    close();
  }
}
