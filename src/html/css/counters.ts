// CSS counters, whose values no API tells.

const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const BULLETS: Record<string, string | undefined> = { none: '', disc: '·', circle: '·', square: '·' };

function roman(value: number): string {
  const [letters, worth] = ROMAN.find((entry) => entry[1] <= value) ?? ['', 0];
  return worth ? letters + roman(value - worth) : '';
}

function alphabetic(value: number): string {
  return value < 1 ? '' : alphabetic(Math.floor((value - 1) / 26)) + String.fromCharCode(97 + ((value - 1) % 26));
}

export function formatCounter(value: number, type = 'decimal'): string {
  const lower = /-roman$/.test(type) ? roman(value) : /-(alpha|latin)$/.test(type) ? alphabetic(value) : '';
  if (lower) return type.startsWith('upper') ? lower.toUpperCase() : lower;
  return BULLETS[type] ?? String(value).padStart(type === 'decimal-leading-zero' ? 2 : 1, '0');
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
