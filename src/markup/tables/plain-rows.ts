import type { Cell } from '../../receipt/types.js';
import { collapseWhiteSpace, withFormat } from '../flow/block-writer.js';
import { alignAttribute, PLAIN } from '../context.js';
import { isElement, isText, attributeNamesOf, type StyledElement, type Reader } from '../reader.js';

const isHarmless = (name: string): boolean => name === 'align' || name === 'class' || name.startsWith('data-');

/**
 * Reads a row of `<td>` cells that hold only text, or returns undefined for any other row. A long report consists of
 * such rows and must be read in one task, so this makes as few DOM calls as it can.
 */
export function plainCells(
  { element, attributeNames, context }: StyledElement,
  { limits, samples }: Reader,
): (string | Cell)[] | undefined {
  if (!attributeNames.every(isHarmless) || context.whiteSpace || context.transform || element.shadowRoot)
    return undefined;
  const isBare = context.style === PLAIN && !context.align && !context.dir && !context.lineHeight;
  const cells: (string | Cell)[] = [];
  for (let node = element.firstChild; node; node = node.nextSibling) {
    const td = node as Element;
    if (td.localName !== 'td') {
      if (isElement(node) || (isText(node) && /\S/.test(node.data))) return undefined;
      continue;
    }
    const own = attributeNamesOf(td);
    if (td.firstElementChild || !own.every(isHarmless)) return undefined;
    samples?.note(td, 'td', own);
    const text = collapseWhiteSpace(limits.text(td.textContent));
    const align = own.includes('align') ? alignAttribute(td) : undefined;
    if (isBare) cells.push(align ? { text, align } : text);
    else cells.push(withFormat<Cell>({ text, ...context.style }, align ? { ...context, align } : context));
  }
  return cells;
}
