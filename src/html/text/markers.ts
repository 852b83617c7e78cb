import { formatCounter, isBullet } from '../css/counters.js';
import { contentText, unescapeString } from '../css/generated-content.js';
import { styleOf } from '../page/tree.js';

/** The markers of list items, which must be asked for in their order. */
export class Markers {
  readonly #ordinals = new Map<Element | null, number>();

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
    const list = item.parentElement;
    const step = list?.hasAttribute('reversed') ? -1 : 1;
    const start = Number(list?.getAttribute('start') ?? (step < 0 ? list?.childElementCount : 1));
    const given = parseInt(item.getAttribute('value') ?? '');
    const ordinal = Number.isNaN(given) ? (this.#ordinals.get(list) ?? (start || 0) - step) + step : given;
    this.#ordinals.set(list, ordinal);
    return ordinal;
  }
}
