// The walk over a receipt's DOM. It gives each element to the reader for its kind.
import { LimitCounter } from '../receipt/limits.js';
import { attachElement, recordOrigin } from '../receipt/origins.js';
import type { Block, Length } from '../receipt/types.js';
import { Warnings } from '../support/warnings.js';
import { markupError, parseLength } from './attributes.js';
import { BlockWriter } from './flow/block-writer.js';
import { hrOf } from './css/borders.js';
import { withBoxModel } from './css/box.js';
import { type Context, contextOf, withStyle } from './context.js';
import { controlText } from './controls.js';
import { type Declarations, NO_DECLARATIONS, parseDeclarations } from './css/declarations.js';
import { readFlex, readGrid } from './flow/flex-and-grid.js';
import { type Column, type Float, floatSide, inlineColumn } from './flow/floats.js';
import { columnWidth, hasGap, spreadsChildren } from './flow/inline-boxes.js';
import { readList } from './lists.js';
import { warnOfUnknownAttributes } from './own-attributes.js';
import { forcesBreak } from './page-breaks.js';
import { readPicture } from './pictures.js';
import { isElement, isText, attributeNamesOf, type StyledElement, type Reader } from './reader.js';
import type { ElementSample } from './style-sheets/element-sample.js';
import { readTable } from './tables/read-table.js';
import { BLOCKS, ITALIC, NEVER_SHOWN, NOT_PRINTABLE, PICTURES } from './tags.js';
import { EMPTY_TAGS, readPage, readSection, textTagStyle } from './thermal-tags.js';

const CONTAINERS = new Map<string, (styled: StyledElement, reader: Reader) => Block[]>(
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

function containerOf({ tag, css }: StyledElement): ((styled: StyledElement, reader: Reader) => Block[]) | undefined {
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

/** Gives the cut for the page break with this index, if it is to have one. */
export type CutAt = (index: number) => Block | undefined;

export class MarkupReader implements Reader {
  readonly limits = new LimitCounter();
  readonly warnings = new Warnings();
  readonly asJson: boolean;
  /** Other DOM trees that content came from, such as shadow roots. */
  readonly sources: Node[] = [];
  readonly images = new Map<string, HTMLImageElement>();

  /** The element of each forced page break so far. */
  readonly pageBreaks: Element[] = [];
  readonly samples: ElementSample | undefined;
  readonly #cutAt: CutAt | undefined;

  constructor(asJson: boolean, samples: ElementSample | undefined, cutAt?: CutAt) {
    this.#cutAt = cutAt;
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
      this.limits.enter();

      if (isWanted(child)) take(child);
      else if (isWrapper(child)) this.eachPart(child, isWanted, take);
      else take(this.blocks([node], parent.context));
      this.limits.leave();
    }
  }

  pageBreak({ element, css }: StyledElement, side: 'before' | 'after'): Block | undefined {
    if (css === NO_DECLARATIONS || !forcesBreak(css[`break-${side}`] ?? css[`page-break-${side}`])) return undefined;
    const index = this.pageBreaks.push(element) - 1;
    return this.#cutAt?.(index);
  }

  /** `spread` keeps the elements among the nodes apart from their neighbours. */
  #readNodes(nodes: Node[], context: Context, block: Context, out: BlockWriter, spread = false): void {
    // HTML parses what follows `<thermal-cut />` as its children. They are read as its siblings, so that they count as
    // neither nested nor hidden.
    const pending = nodes.toReversed();
    for (let node; (node = pending.pop());) {
      if (isText(node)) out.text(this.limits.text(node.data), context, block);
      if (!isElement(node)) continue;
      if (node.firstChild && EMPTY_TAGS.has(node.localName))
        for (const child of this.children(node).reverse()) pending.push(child);
      const styled = this.resolveStyle(node, context);
      if (styled ? spread : leavesGap(node)) out.gap(context);
      if (!styled) continue;
      try {
        this.limits.enter();
        out.add(this.pageBreak(styled, 'before'));
        this.#place(styled, context, block, out);
        out.add(this.pageBreak(styled, 'after'));
        this.limits.leave();
      } catch (error) {
        throw attachElement(error, node);
      }
      if (spread) out.gap(context);
    }
  }

  /** Puts an element beside its line, in a column of it, or into the flow. */
  #place(styled: StyledElement, inherited: Context, block: Context, out: BlockWriter): void {
    const { tag, css } = styled;
    // A <br> ends the line of the floats by itself.
    if (css.clear && css.clear !== 'none' && tag !== 'br') out.clear();
    const side = floatSide(styled, inherited);
    if (side) return out.float(this.#readFloat(styled, inherited, side));
    const width =
      out.takesColumn && !PICTURES.has(tag) && !CONTAINERS.has(tag) ? columnWidth(styled, block) : undefined;
    if (width) return out.column(this.#readColumn(styled, width), block);
    if (hasGap(styled, 'start', inherited)) out.gap(inherited);
    this.#readElement(styled, inherited, block, out);
    if (hasGap(styled, 'end', inherited)) out.gap(inherited);
  }

  #readColumn(styled: StyledElement, width: Length): Column {
    const { css, context } = styled;
    const out = new BlockWriter();
    const display = css.display === 'inline-block' ? css.display : css.display?.replace('inline-', '');
    this.#readElement({ ...styled, css: { ...css, display } }, context, context, out);
    return inlineColumn(out.endParagraph(), width);
  }

  #readFloat(styled: StyledElement, inherited: Context, side: Float['side']): Float {
    const { tag, css } = styled;
    const context = styled.context.align === inherited.align ? { ...styled.context, align: side } : styled.context;
    const out = new BlockWriter();
    this.#readElement({ ...styled, context }, inherited, context, out);
    // A picture or a table takes its width by itself.
    const width = PICTURES.has(tag) || tag === 'table' ? undefined : parseLength(css.width ?? '');
    return { side, blocks: out.endParagraph(), width };
  }

  #readElement(styled: StyledElement, inherited: Context, block: Context, out: BlockWriter): void {
    const { element, tag, css, context } = styled;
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
    if (shown !== undefined) return out.text(this.limits.text(shown), { ...context, whiteSpace: 'pre-line' }, block);

    const empty = EMPTY_TAGS.get(tag);
    const container = containerOf(styled);
    if (empty) return this.#addBoxed([empty(styled)], styled, out);
    if (PICTURES.has(tag)) return this.#addBoxed([readPicture(styled, this)], styled, out);
    if (container) return this.#addBoxed(container(styled, this), styled, out);
    if (tag === 'thermal-area') throw markupError(element, 'must be inside a <thermal-page>');
    if (tag.startsWith('thermal-') && tag !== 'thermal-text' && tag !== 'thermal-receipt')
      throw markupError(element, 'is not an element of thermal-receipt');

    const isClosed = tag === 'details' && !styled.attributeNames.includes('open');
    const nodes = this.children(element, tag === 'thermal-receipt' ? element : undefined).filter(
      (node) => !isClosed || (node as Element).localName === 'summary',
    );
    const isBlock = css.display
      ? !/^inline|contents/.test(css.display)
      : BLOCKS.has(tag) || (tag === 'thermal-text' && styled.attributeNames.includes('align'));
    if (isBlock) return this.#addBoxed(this.blocks(nodes, context), styled, out);
    const direction = context.dir !== inherited.dir ? context.dir : tag === 'bdi' ? 'auto' : undefined;
    if (direction) out.openIsolate(direction);
    if (tag === 'q') out.text('"', context, block);
    this.#readNodes(nodes, context, block, out, spreadsChildren(css));
    if (tag === 'q') out.text('"', context, block);
    if (direction) out.closeIsolate(context, block);
  }

  #addBoxed(content: Block[], styled: StyledElement, out: BlockWriter): void {
    out.endParagraph();
    const blocks = withBoxModel(content, styled);
    if (blocks !== content) for (const block of content) recordOrigin(block, styled.element);
    for (const block of blocks) out.add(recordOrigin(block, styled.element));
  }
}
