import { itemCounter } from '../../markup/list-numbering.js';
import { formatCounter, isBullet } from '../css/counters.js';
import { contentText, unescapeString } from '../css/generated-content.js';
import { styleOf } from '../page/tree.js';

/** The markers of list items, which must be asked for in their order. */
export class Markers {
  readonly #counters = new Map<Element, (item: Element) => number>();

  of(item: Element): string {
    const ordinal = this.#next(item);
    const { content } = styleOf(item, '::marker');
    if (content !== 'normal') return contentText(content, item, () => [ordinal]).trim();
    const type = styleOf(item).listStyleType;
    if (type.startsWith('"')) return unescapeString(type.slice(1, -1)).trim();
    if (type.startsWith('disclosure')) return '';
    return formatCounter(ordinal, type) + (isBullet(type) ? '' : '.');
  }

  #next(item: Element): number {
    const list = item.parentElement ?? item;
    const counter = this.#counters.get(list) ?? itemCounter(list, list.childElementCount, integerAttribute);
    this.#counters.set(list, counter);
    return counter(item);
  }
}

/** As in a browser, an attribute that is no number counts as absent. */
function integerAttribute(element: Element, name: string): number | undefined {
  const number = parseInt(element.getAttribute(name) ?? '');
  return Number.isNaN(number) ? undefined : number;
}
