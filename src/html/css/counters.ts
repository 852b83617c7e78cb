// CSS counters, whose values no API tells.
import { formatNumber } from '../../markup/list-numbering.js';

const BULLETS: Record<string, string | undefined> = { none: '', disc: '·', circle: '·', square: '·' };

export function formatCounter(value: number, type = 'decimal'): string {
  return BULLETS[type] ?? formatNumber(value, type);
}

export function isBullet(type: string): boolean {
  return type in BULLETS;
}

interface Counter {
  name: string;
  value: number;
  /** It ends with the element at this depth. */
  depth: number;
}

function pairsIn(list: string): [name: string, value: number][] {
  return [...list.matchAll(/(\S+) (-?\d+)/g)].map(([, name, value]) => [name, Number(value)]);
}

/** The counters that are in scope during a walk over the tree. */
export class Counters {
  #open: Counter[] = [];

  /** A counter that a box starts lasts until its parent ends. */
  enter({ counterReset, counterIncrement, counterSet }: CSSStyleDeclaration, depth: number): void {
    for (const [name, value] of pairsIn(counterReset)) {
      this.#open = this.#open.filter((counter) => counter.name !== name || counter.depth < depth - 1);
      this.#open.push({ name, value, depth: depth - 1 });
    }
    for (const [name, step] of pairsIn(counterIncrement)) this.#innermost(name, depth).value += step;
    for (const [name, value] of pairsIn(counterSet)) this.#innermost(name, depth).value = value;
  }

  leave(depth: number): void {
    if (this.#open.length) this.#open = this.#open.filter((counter) => counter.depth < depth);
  }

  /** From the outermost on. */
  valuesOf(name: string): number[] {
    const values = this.#open.filter((counter) => counter.name === name).map((counter) => counter.value);
    return values.length ? values : [0];
  }

  #innermost(name: string, depth: number): Counter {
    const found = this.#open.findLast((counter) => counter.name === name);
    return found ?? this.#open[this.#open.push({ name, value: 0, depth: depth - 1 }) - 1];
  }
}
