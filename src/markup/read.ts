import { Tally } from '../receipt/limits.js';
import type { Block, Receipt } from '../receipt/types.js';
import { type Warning, Warnings } from '../support/warnings.js';
import { compact, isPercent, markupError, parseLength } from './attributes.js';
import { BlockWriter } from './block-writer.js';
import { type Context, contextOf, PLAIN, withStyle } from './context.js';
import { controlText } from './controls.js';
import { NO_DECLARATIONS, parseDeclarations, ruleOf, spaceOf } from './css.js';
import { readFlex, readGrid } from './flex-and-grid.js';
import { type Float, floatSide } from './floats.js';
import { readList } from './lists.js';
import { warnOfStrayAttributes } from './own-attributes.js';
import { readPicture } from './pictures.js';
import { isElement, isText, type Opened, type Reader } from './reader.js';
import { readTable } from './tables.js';
import { EMPTY_TAGS, readPage, readSection, receiptSettings, textTagStyle } from './thermal-tags.js';

const tags = (list: string): Set<string> => new Set(list.split(' '));

const NEVER_SHOWN = tags(
  'script style template head title meta link base noscript noframes datalist source track param area rp thermal-printer',
);
const NOT_PRINTABLE = tags('iframe video audio object embed progress meter');
const PICTURES = tags('img canvas svg');
const ITALIC = tags('i em cite dfn var');
const BLOCKS = tags(
  'p div h1 h2 h3 h4 h5 h6 pre xmp listing center address article aside blockquote body html details dialog dd dl dt fieldset figcaption ' +
    'figure footer form header hgroup legend li main nav section summary tr caption thermal-receipt',
);
const INDENTED = tags('blockquote dd');
const NO_NAMES: string[] = [];
const ISOLATES = { ltr: '\u2066', rtl: '\u2067', auto: '\u2068', end: '\u2069' };

const CONTAINERS = new Map<string, (opened: Opened, reader: Reader) => Block[]>(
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

function containerOf({ tag, css }: Opened): ((opened: Opened, reader: Reader) => Block[]) | undefined {
  if (css.display === 'table') return readTable;
  return CONTAINERS.get(tag) ?? (css.display === 'flex' ? readFlex : css.display === 'grid' ? readGrid : undefined);
}

function isWrapper({ tag, css }: Opened): boolean {
  return (
    tag === 'slot' || tag === 'form' || css.display === 'contents' || (tag.includes('-') && !tag.startsWith('thermal-'))
  );
}

class MarkupReader implements Reader {
  readonly tally = new Tally();
  readonly warnings = new Warnings();
  readonly asJson: boolean;
  /** Trees besides the element's own that the content came from. */
  readonly sources: Node[] = [];
  readonly images = new Map<string, HTMLImageElement>();

  constructor(asJson: boolean) {
    this.asJson = asJson;
  }

  open(element: Element, inherited: Context): Opened | undefined {
    const tag = element.localName.toLowerCase();
    const names = element.hasAttributes() ? element.getAttributeNames() : NO_NAMES;
    const css = names.includes('style') ? parseDeclarations(element.getAttribute('style') as string) : NO_DECLARATIONS;
    const hidden =
      names.includes('hidden') ||
      css.display === 'none' ||
      css.visibility === 'hidden' ||
      css.visibility === 'collapse';
    if (hidden || NEVER_SHOWN.has(tag) || (tag === 'dialog' && !names.includes('open'))) return undefined;
    if (names.length) warnOfStrayAttributes(element, tag, names, this.warnings);
    const context = contextOf(element, tag, names, css, inherited);
    return {
      element,
      tag,
      names,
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

  eachPart(parent: Opened, isWanted: (child: Opened) => boolean, take: (part: Opened | Block[]) => void): void {
    for (const node of this.children(parent.element)) {
      const child = isElement(node) ? this.open(node, parent.context) : undefined;
      if (!child && isText(node) && /\S/.test(node.data)) take(this.blocks([node], parent.context));
      if (!child) continue;
      this.tally.enter();

      if (isWanted(child)) take(child);
      else if (isWrapper(child)) this.eachPart(child, isWanted, take);
      else take(this.blocks([node], parent.context));
      this.tally.leave();
    }
  }

  #readNodes(nodes: Node[], context: Context, block: Context, out: BlockWriter): void {
    // What an unclosed empty element has swallowed is put back in line, so that it counts as neither nested nor hidden.
    const pending = nodes.toReversed();
    for (let node; (node = pending.pop());) {
      if (isText(node)) out.text(this.tally.text(node.data), context, block);
      if (!isElement(node)) continue;
      if (node.firstChild && EMPTY_TAGS.has(node.localName))
        for (const child of this.children(node).reverse()) pending.push(child);
      const opened = this.open(node, context);
      if (!opened) continue;
      this.tally.enter();
      const side = floatSide(opened.css, context);
      // A <br> ends the line of the floats by itself.
      if (opened.css.clear && opened.css.clear !== 'none' && opened.tag !== 'br') out.clear();
      if (side) out.float(this.#readFloat(opened, context, side));
      else this.#readElement(opened, context, block, out);
      this.tally.leave();
    }
  }

  #readFloat(opened: Opened, inherited: Context, side: Float['side']): Float {
    const { tag, css } = opened;
    const context = opened.context.align === inherited.align ? { ...opened.context, align: side } : opened.context;
    const out = new BlockWriter();
    this.#readElement({ ...opened, context }, inherited, context, out);
    // A picture or a table takes its width by itself.
    const width = PICTURES.has(tag) || tag === 'table' ? undefined : parseLength(css.width ?? '');
    return { side, blocks: out.endParagraph(), width };
  }

  #readElement(opened: Opened, inherited: Context, block: Context, out: BlockWriter): void {
    const { element, tag, css, context } = opened;
    if (tag === 'br') return out.lineBreak(context, block);
    if (tag === 'wbr') return out.invisible('\u200b', context, block);
    if (tag === 'hr')
      return out.add(
        ruleOf(
          css['border-style'] ?? css['border-top-style'] ?? css['border-top'] ?? css['border-bottom'] ?? css.border,
        ) ?? { type: 'rule' },
      );
    if (NOT_PRINTABLE.has(tag)) return this.warnings.add('unsupported', `<${tag}> cannot be printed and was skipped.`);
    if (ITALIC.has(tag) || css['font-style'] === 'italic')
      this.warnings.add('unsupported', 'Receipt printers have no italics, so that text prints upright.');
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

    const isClosed = tag === 'details' && !opened.names.includes('open');
    const nodes = this.children(element, tag === 'thermal-receipt' ? element : undefined).filter(
      (node) => !isClosed || (node as Element).localName === 'summary',
    );
    const isBlock = css.display
      ? !/^inline|contents/.test(css.display)
      : BLOCKS.has(tag) || (tag === 'thermal-text' && opened.names.includes('align'));
    if (isBlock) return this.#addBoxed(this.blocks(nodes, context), opened, out);
    const direction = context.dir !== inherited.dir ? context.dir : tag === 'bdi' ? 'auto' : undefined;
    if (direction) out.invisible(ISOLATES[direction], context, block);
    if (tag === 'q') out.text('"', context, block);
    this.#readNodes(nodes, context, block, out);
    if (tag === 'q') out.text('"', context, block);
    if (direction) out.invisible(ISOLATES.end, context, block);
  }

  /** Adds blocks with their element's margins, and rules for its upper and lower border. An empty box keeps its height. */
  #addBoxed(content: Block[], { tag, css, context }: Opened, out: BlockWriter): void {
    out.endParagraph();
    if (css === NO_DECLARATIONS && !INDENTED.has(tag)) return content.forEach((block) => out.add(block));
    const [top, bottom] = ['top', 'bottom'].map((side): (Block | undefined)[] => {
      const length = spaceOf(css, side);
      return [
        length === undefined ? undefined : { type: 'feed', length },
        ruleOf(css[`border-${side}`] ?? (tag === 'table' ? undefined : css.border)),
      ];
    });
    const [start, end] = context.dir === 'rtl' ? ['right', 'left'] : ['left', 'right'];
    const margins = {
      [start]: spaceOf(css, start) ?? (INDENTED.has(tag) ? '2ch' : undefined),
      [end]: spaceOf(css, end),
    };
    const gap = content.length ? undefined : parseLength(css.height ?? '');
    if (gap && !isPercent(gap)) content.push({ type: 'feed', length: gap });
    const body: Block[] =
      margins.left || margins.right
        ? [compact({ type: 'group', content, marginLeft: margins.left, marginRight: margins.right })]
        : content;
    for (const block of [...top, ...body, ...bottom.reverse()]) if (block) out.add(block);
  }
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
  const reader = new MarkupReader(asJson);
  const {
    direction,
    'text-align': textAlign,
    'font-family': fontFamily,
  } = parseDeclarations(root.getAttribute('style') ?? '');
  const names = root.getAttributeNames().filter((name) => name === 'dir' || name === 'align');
  const context = contextOf(root, 'div', names, { direction, 'text-align': textAlign }, { style: PLAIN });
  const receipt: Receipt = {
    version: 1,
    ...compact({ fontFamily }),
    ...receiptSettings(root),
    content: reader.blocks(reader.children(root, root), context),
  };
  return { receipt, warnings: reader.warnings.list, sources: reader.sources, images: reader.images };
}
