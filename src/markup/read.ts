import { LimitCounter } from '../receipt/limits.js';
import { attachElement, recordOrigin } from '../receipt/origins.js';
import type { Block, Length, Receipt } from '../receipt/types.js';
import { type Warning, Warnings } from '../support/warnings.js';
import { compact, markupError, parseLength } from './attributes.js';
import { BlockWriter } from './flow/block-writer.js';
import { hrOf } from './css/borders.js';
import { withBoxModel } from './css/box.js';
import { casingLanguage, type Context, contextOf, PLAIN, withStyle } from './context.js';
import { controlText } from './controls.js';
import { type Declarations, NO_DECLARATIONS, parseDeclarations } from './css/declarations.js';
import { readFlex, readGrid } from './flow/flex-and-grid.js';
import { type Column, type Float, floatSide, inlineColumn } from './flow/floats.js';
import { columnWidth, hasGap, spreadsChildren } from './flow/inline-boxes.js';
import { readList } from './lists.js';
import { warnOfUnknownAttributes } from './own-attributes.js';
import { readPicture } from './pictures.js';
import { isElement, isText, attributeNamesOf, type StyledElement, type Reader } from './reader.js';
import { ElementSample } from './style-sheets/element-sample.js';
import { canCompare, warnOfStyleSheets } from './style-sheets/warnings.js';
import { readTable } from './tables/read-table.js';
import { BLOCKS, ITALIC, NEVER_SHOWN, NOT_PRINTABLE, PICTURES } from './tags.js';
import { EMPTY_TAGS, readPage, readSection, receiptSettings, textTagStyle } from './thermal-tags.js';

const CONTAINERS = new Map<string, (opened: StyledElement, reader: Reader) => Block[]>(
  Object.entries({
    table: readTable,
    ul: readList,
    ol: readList,
    menu: readList,
    dir: readList,
    'thermal-page': readPage,
    'thermal-section': readSection,
  }),
);

function containerOf({ tag, css }: StyledElement): ((opened: StyledElement, reader: Reader) => Block[]) | undefined {
  if (css.display === 'table') return readTable;
  return CONTAINERS.get(tag) ?? (css.display === 'flex' ? readFlex : css.display === 'grid' ? readGrid : undefined);
}

function isWrapper({ tag, css }: StyledElement): boolean {
  return (
    tag === 'slot' || tag === 'form' || css.display === 'contents' || (tag.includes('-') && !tag.startsWith('thermal-'))
  );
}

const isInvisible = ({ visibility }: Declarations): boolean => visibility === 'hidden' || visibility === 'collapse';

/** Whether an element that does not show still takes room in its line. */
function leavesGap(element: Element): boolean {
  const css = parseDeclarations(element.getAttribute('style') ?? '');
  return isInvisible(css) && css.display !== 'none' && !element.hasAttribute('hidden') && element.hasChildNodes();
}

class MarkupReader implements Reader {
  readonly tally = new LimitCounter();
  readonly warnings = new Warnings();
  readonly asJson: boolean;
  /** Trees besides the element's own that the content came from. */
  readonly sources: Node[] = [];
  readonly images = new Map<string, HTMLImageElement>();

  readonly samples: ElementSample | undefined;

  constructor(asJson: boolean, samples: ElementSample | undefined) {
    this.asJson = asJson;
    this.samples = samples;
  }

  resolveStyle(element: Element, inherited: Context): StyledElement | undefined {
    const tag = element.localName.toLowerCase();
    const names = attributeNamesOf(element);
    const css = names.includes('style') ? parseDeclarations(element.getAttribute('style') as string) : NO_DECLARATIONS;
    const hidden = names.includes('hidden') || css.display === 'none' || isInvisible(css);
    if (hidden || NEVER_SHOWN.has(tag) || (tag === 'dialog' && !names.includes('open'))) return undefined;
    this.samples?.note(element, tag, names);
    if (names.length) warnOfUnknownAttributes(element, tag, names, this.warnings);
    const context = contextOf(element, tag, names, css, inherited);
    return {
      element,
      tag,
      attributeNames: names,
      css,
      context: tag === 'thermal-text' ? withStyle(context, textTagStyle(element)) : context,
    };
  }

  children(element: Element, parent: Node = element.shadowRoot ?? element): Node[] {
    const assigned = element.localName === 'slot' ? (element as HTMLSlotElement).assignedNodes() : undefined;
    if (parent !== element) this.sources.push(parent);
    if (assigned) this.sources.push((element.getRootNode() as ShadowRoot).host ?? element);
    if (assigned?.length) return assigned;
    const nodes: Node[] = [];
    for (let node = parent.firstChild; node; node = node.nextSibling) nodes.push(node);
    return nodes;
  }

  blocks(nodes: Node[], context: Context): Block[] {
    const out = new BlockWriter();
    this.#readNodes(nodes, context, context, out);
    return out.endParagraph();
  }

  eachPart(
    parent: StyledElement,
    isWanted: (child: StyledElement) => boolean,
    take: (part: StyledElement | Block[]) => void,
  ): void {
    for (const node of this.children(parent.element)) {
      const child = isElement(node) ? this.resolveStyle(node, parent.context) : undefined;
      if (!child && isText(node) && /\S/.test(node.data)) take(this.blocks([node], parent.context));
      if (!child) continue;
      this.tally.enter();

      if (isWanted(child)) take(child);
      else if (isWrapper(child)) this.eachPart(child, isWanted, take);
      else take(this.blocks([node], parent.context));
      this.tally.leave();
    }
  }

  /** `spread` keeps the elements among the nodes apart from their neighbours. */
  #readNodes(nodes: Node[], context: Context, block: Context, out: BlockWriter, spread = false): void {
    // What an unclosed empty element has swallowed is put back in line, so that it counts as neither nested nor hidden.
    const pending = nodes.toReversed();
    for (let node; (node = pending.pop());) {
      if (isText(node)) out.text(this.tally.text(node.data), context, block);
      if (!isElement(node)) continue;
      if (node.firstChild && EMPTY_TAGS.has(node.localName))
        for (const child of this.children(node).reverse()) pending.push(child);
      const opened = this.resolveStyle(node, context);
      if (opened ? spread : leavesGap(node)) out.gap(context);
      if (!opened) continue;
      try {
        this.tally.enter();
        this.#place(opened, context, block, out);
        this.tally.leave();
      } catch (error) {
        throw attachElement(error, node);
      }
      if (spread) out.gap(context);
    }
  }

  /** Puts an element beside its line, in a column of it, or into the flow. */
  #place(opened: StyledElement, inherited: Context, block: Context, out: BlockWriter): void {
    const { tag, css } = opened;
    // A <br> ends the line of the floats by itself.
    if (css.clear && css.clear !== 'none' && tag !== 'br') out.clear();
    const side = floatSide(opened, inherited);
    if (side) return out.float(this.#readFloat(opened, inherited, side));
    const width =
      out.takesColumn && !PICTURES.has(tag) && !CONTAINERS.has(tag) ? columnWidth(opened, block) : undefined;
    if (width) return out.column(this.#readColumn(opened, width), block);
    if (hasGap(opened, 'start', inherited)) out.gap(inherited);
    this.#readElement(opened, inherited, block, out);
    if (hasGap(opened, 'end', inherited)) out.gap(inherited);
  }

  #readColumn(opened: StyledElement, width: Length): Column {
    const { css, context } = opened;
    const out = new BlockWriter();
    const display = css.display === 'inline-block' ? css.display : css.display?.replace('inline-', '');
    this.#readElement({ ...opened, css: { ...css, display } }, context, context, out);
    return inlineColumn(out.endParagraph(), width);
  }

  #readFloat(opened: StyledElement, inherited: Context, side: Float['side']): Float {
    const { tag, css } = opened;
    const context = opened.context.align === inherited.align ? { ...opened.context, align: side } : opened.context;
    const out = new BlockWriter();
    this.#readElement({ ...opened, context }, inherited, context, out);
    // A picture or a table takes its width by itself.
    const width = PICTURES.has(tag) || tag === 'table' ? undefined : parseLength(css.width ?? '');
    return { side, blocks: out.endParagraph(), width };
  }

  #readElement(opened: StyledElement, inherited: Context, block: Context, out: BlockWriter): void {
    const { element, tag, css, context } = opened;
    if (tag === 'br') return out.lineBreak(context, block);
    if (tag === 'wbr') return out.invisible('\u200b', context, block);
    if (tag === 'hr') return out.add(hrOf(css));
    if (NOT_PRINTABLE.has(tag)) {
      this.warnings.add('unsupported', `<${tag}> cannot be printed and was skipped.`, element);
      return out.gap(inherited);
    }
    if (ITALIC.has(tag) || css['font-style'] === 'italic')
      this.warnings.add('unsupported', 'Receipt printers have no italics, so that text prints upright.', element);
    const shown = controlText(element, tag);
    if (shown !== undefined) return out.text(this.tally.text(shown), { ...context, whiteSpace: 'pre-line' }, block);

    const empty = EMPTY_TAGS.get(tag);
    const container = containerOf(opened);
    if (empty) return this.#addBoxed([empty(opened)], opened, out);
    if (PICTURES.has(tag)) return this.#addBoxed([readPicture(opened, this)], opened, out);
    if (container) return this.#addBoxed(container(opened, this), opened, out);
    if (tag === 'thermal-area') throw markupError(element, 'must be inside a <thermal-page>');
    if (tag.startsWith('thermal-') && tag !== 'thermal-text' && tag !== 'thermal-receipt')
      throw markupError(element, 'is not an element of thermal-receipt');

    const isClosed = tag === 'details' && !opened.attributeNames.includes('open');
    const nodes = this.children(element, tag === 'thermal-receipt' ? element : undefined).filter(
      (node) => !isClosed || (node as Element).localName === 'summary',
    );
    const isBlock = css.display
      ? !/^inline|contents/.test(css.display)
      : BLOCKS.has(tag) || (tag === 'thermal-text' && opened.attributeNames.includes('align'));
    if (isBlock) return this.#addBoxed(this.blocks(nodes, context), opened, out);
    const direction = context.dir !== inherited.dir ? context.dir : tag === 'bdi' ? 'auto' : undefined;
    if (direction) out.openIsolate(direction);
    if (tag === 'q') out.text('"', context, block);
    this.#readNodes(nodes, context, block, out, spreadsChildren(css));
    if (tag === 'q') out.text('"', context, block);
    if (direction) out.closeIsolate(context, block);
  }

  #addBoxed(content: Block[], opened: StyledElement, out: BlockWriter): void {
    out.endParagraph();
    const blocks = withBoxModel(content, opened);
    if (blocks !== content) for (const block of content) recordOrigin(block, opened.element);
    for (const block of blocks) out.add(recordOrigin(block, opened.element));
  }
}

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
}

/** Reads an element's content. Its own look on the page, such as being hidden, is no part of the receipt. */
export function readMarkup(root: Element, asJson = false): MarkupReading {
  const reader = new MarkupReader(asJson, !asJson && canCompare(root) ? new ElementSample() : undefined);
  const {
    direction,
    'text-align': textAlign,
    'font-family': fontFamily,
  } = parseDeclarations(root.getAttribute('style') ?? '');
  const names = root.getAttributeNames().filter((name) => name === 'dir' || name === 'align');
  const context = contextOf(
    root,
    'div',
    names,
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
  return { receipt, warnings: reader.warnings.list, sources: reader.sources, images: reader.images };
}
