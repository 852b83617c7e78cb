import type { Block, Receipt } from '../receipt/types.js';
import { walk } from '../receipt/walk.js';
import type { Warning } from '../support/warnings.js';
import { compact } from './attributes.js';
import { casingLanguage, contextOf, PLAIN } from './context.js';
import { parseDeclarations } from './css/declarations.js';
import { type CutAt, MarkupReader } from './markup-reader.js';
import { warnOfUnknownAttributes } from './own-attributes.js';
import { PageBreakFinder, pageBreaksAttribute, pageCut, warnOfPageBreak } from './page-breaks.js';
import type { Reader } from './reader.js';
import { ElementSample } from './style-sheets/element-sample.js';
import { canCompare, warnOfStyleSheets } from './style-sheets/warnings.js';
import { receiptSettings } from './thermal-tags.js';

/** The nearest `lang` around an element, also outside its shadow root. */
function languageOf(element: Element | undefined): string | null | undefined {
  if (!element) return undefined;
  return element.closest('[lang]')?.getAttribute('lang') ?? languageOf((element.getRootNode() as ShadowRoot).host);
}

export interface MarkupReading {
  receipt: Receipt;
  warnings: Warning[];
  /** Shadow roots and hosts whose changes change the receipt. */
  sources: Node[];
  images: Reader['images'];
  /** The reading for a label printer, where it differs: there, a page break always ends the label. */
  onLabels?: MarkupReading;
}

function read(root: Element, asJson: boolean, cutAt?: CutAt): [MarkupReading, MarkupReader] {
  const reader = new MarkupReader(asJson, !asJson && canCompare(root) ? new ElementSample() : undefined, cutAt);
  const {
    direction,
    'text-align': textAlign,
    'font-family': fontFamily,
  } = parseDeclarations(root.getAttribute('style') ?? '');
  const names = root.getAttributeNames();
  warnOfUnknownAttributes(root, root.localName, names, reader.warnings);
  const context = contextOf(
    root,
    'div',
    names.filter((name) => name === 'dir' || name === 'align'),
    { direction, 'text-align': textAlign },
    { style: PLAIN, lang: casingLanguage(languageOf(root)) },
  );
  const receipt: Receipt = {
    version: 1,
    ...compact({ fontFamily }),
    ...receiptSettings(root),
    content: reader.blocks(reader.children(root, root), context),
  };
  if (reader.samples) warnOfStyleSheets(root, reader.samples, reader.warnings);
  return [{ receipt, warnings: reader.warnings.list, sources: reader.sources, images: reader.images }, reader];
}

/** Reads the markup with a cut at every page break, and gives the indexes of those that have content on both sides. */
function breaksBetweenPages(root: Element, asJson: boolean): number[] {
  const cuts: Block[] = [];
  const [{ receipt }] = read(root, asJson, (index) => (cuts[index] = { type: 'cut' }));
  const finder = new PageBreakFinder<Block>();
  walk(receipt.content, {
    block: (block) => (cuts.includes(block) ? finder.noteBreak(block) : finder.noteBlock(block)),
    text: (text) => /\S/.test(text) && finder.noteContent(),
  });
  return finder.found.map((cut) => cuts.indexOf(cut));
}

/**
 * Reads an element's content. The element's own style, such as being hidden on the page, does not affect the receipt.
 */
export function readMarkup(root: Element, asJson = false): MarkupReading {
  const mode = pageBreaksAttribute(root);
  const [uncut, { pageBreaks, warnings }] = read(root, asJson);
  const breaks = pageBreaks.length ? breaksBetweenPages(root, asJson) : [];
  if (!breaks.length) return uncut;
  const [cut] = read(root, asJson, (index) => (breaks.includes(index) ? pageCut(uncut.receipt.cut) : undefined));
  if (mode === 'cut') return cut;
  if (!mode) warnOfPageBreak(warnings, pageBreaks[breaks[0]]);
  return { ...uncut, warnings: warnings.list, onLabels: cut };
}
