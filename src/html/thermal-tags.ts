// The `thermal-*` elements, such as a cut or a QR code. They mean the same as in plain markup, so the markup reader
// reads them.
import { readMarkup } from '../markup/read.js';
import { EMPTY_TAGS, textTagStyle } from '../markup/thermal-tags.js';
import type { Align, Block, GroupBlock } from '../receipt/types.js';
import type { Warnings } from '../support/warnings.js';
import type { Box } from './page/tree.js';

/** Font A is about as large as text of this many pixels. */
const FONT_A_PIXELS = 12;

/** A printer command, or the start or end of a section, with its vertical position in the layout. */
export type Insertion = {
  top: number;
  isPageBreak?: boolean;
  /** The box around a command that can have others beside it, such as a table cell. */
  cell?: Box;
} & ({ blocks: Block[] } | { opens: GroupBlock } | { closes: true });

const LAID_OUT = /^thermal-(receipt|text|section|generated)$/;

/** A misspelt `thermal-*` name counts as a command too, so that the markup reader refuses it with a clear error. */
export function isPrinterCommand({ localName }: Element): boolean {
  return EMPTY_TAGS.has(localName) || (localName.startsWith('thermal-') && !LAID_OUT.test(localName));
}

export function readCommand(element: Element, align: Align | undefined, warnings: Warnings): Block[] {
  const holder = element.ownerDocument.createElement('div');
  if (align) holder.setAttribute('align', align);
  const copy = holder.appendChild(element.cloneNode(element.localName === 'thermal-page') as Element);
  // The browser has already applied these two attributes, so the markup reader must not apply them again.
  copy.removeAttribute('style');
  copy.removeAttribute('hidden');
  const reading = readMarkup(holder, true);
  for (const { code, message, element: about } of reading.warnings)
    if (code !== 'style-sheet') warnings.add(code, message, about);
  return reading.receipt.content;
}

function textTagCss(element: Element): string {
  const { bold, underline, upperline, strike, invert, font, scaleX, scaleY } = textTagStyle(element);
  const scale = Math.max(scaleX ?? 1, scaleY ?? 1);
  const lines = [underline && 'underline', upperline && 'overline', strike && 'line-through'].filter(Boolean);
  const align = element.getAttribute('align');
  return [
    bold && 'font-weight:bold;',
    lines.length && `text-decoration:${lines.join(' ')};`,
    invert && 'color:#fff;background:#000;',
    scale > 1 ? `font-size:${scale * FONT_A_PIXELS}px;` : font === 'b' && 'font-size:smaller;',
    align && /^\w+$/.test(align) && `text-align:${align};`,
  ]
    .filter(Boolean)
    .join('');
}

/** Translates the attributes of `<thermal-text>` and `<thermal-receipt>` into CSS declarations for the browser. */
export function attributesAsCss(element: Element, parent: ParentNode): string {
  if (element.localName === 'thermal-text')
    return (parent as Element).closest?.('thermal-page') ? '' : textTagCss(element);
  if (element.localName !== 'thermal-receipt') return '';
  return ['font-family', 'align']
    .filter((name) => element.hasAttribute(name))
    .map((name) => `${name === 'align' ? 'text-align' : name}:${element.getAttribute(name)};`)
    .join('');
}

/** Collects blocks from top to bottom. Each block goes into the innermost section that is open. */
export class BlockList {
  readonly blocks: Block[] = [];
  readonly #open = [this.blocks];

  add(...blocks: Block[]): void {
    this.#open[this.#open.length - 1].push(...blocks);
  }

  insert(insert: Insertion): void {
    if ('blocks' in insert) this.add(...insert.blocks);
    else if ('opens' in insert) {
      this.add(insert.opens);
      this.#open.push(insert.opens.content);
    } else if (this.#open.length > 1) this.#open.pop();
  }
}
