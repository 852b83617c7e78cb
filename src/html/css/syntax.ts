// Just enough of CSS's syntax to find rules and addresses. What they mean is left to the browser.

/** A string is a declaration or a statement such as `@import`. */
export type CssNode = string | CssBlock;

export interface CssBlock {
  prelude: string;
  children: CssNode[];
}

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'`;
const ADDRESS = String.raw`url\(\s*(?:${STRING}|[^'"\s)][^)]*)\s*\)`;
const STRUCTURE = new RegExp(String.raw`\\.|/\*.*?(?:\*/|$)|<!--|-->|${ADDRESS}|${STRING}|[{};]`, 'gis');
const VALUE_PART = new RegExp(
  String.raw`\\.|(${ADDRESS})|${STRING}|(?<![\w-])(-?\d*\.?\d+)[sld]?v(w|h|i|b|min|max)\b`,
  'gis',
);

export function parseCss(text: string): CssNode[] {
  const open: CssNode[][] = [[]];
  let pending = '';
  let at = 0;
  for (const { 0: token, index } of `${text}\n;`.matchAll(STRUCTURE)) {
    pending += text.slice(at, index);
    at = index + token.length;
    if (token.length > 1) {
      if (!/^(\/\*|<!--|-->)/.test(token)) pending += token;
      continue;
    }
    const [nodes, words] = [open[open.length - 1], pending.trim()];
    pending = '';
    if (token === '{') {
      const block = { prelude: words, children: [] };
      nodes.push(block);
      open.push(block.children);
    } else if (words) nodes.push(words);
    if (token === '}' && open.length > 1) open.pop();
  }
  return open[0];
}

/** The address in `url(…)` or in quotes. */
export function addressIn(token: string): string {
  const inner = /^url\(/i.test(token) ? token.slice(4, -1).trim() : token;
  return (/^["']/.test(inner) ? inner.slice(1, -1) : inner).replace(/\\([^\da-f])/gi, '$1');
}

export function urlOf(address: string): string {
  return `url("${address.replace(/["\\]/g, '\\$&')}")`;
}

export function addressesIn(value: string): string[] {
  return [...value.matchAll(VALUE_PART)].flatMap(([, token]) => (token ? [addressIn(token)] : []));
}

/** Splits `@import` into its address and what follows. */
export function parseImport(statement: string): [address: string, conditions: string] | undefined {
  const [, token, conditions] =
    new RegExp(String.raw`^@import\s*(${ADDRESS}|${STRING})(.*)`, 'is').exec(statement) ?? [];
  return token ? [addressIn(token), conditions.trim()] : undefined;
}

export interface Size {
  width: number;
  height: number;
}

/** Replaces the addresses in some declarations by `relocate`, and turns `vw`, `vh` and the like into pixels. */
export function rewriteValues(text: string, viewport: Size, relocate: (address: string) => string | undefined): string {
  const { width, height } = viewport;
  const sides = {
    w: width,
    i: width,
    h: height,
    b: height,
    min: Math.min(width, height),
    max: Math.max(width, height),
  };
  return text.replace(VALUE_PART, (whole, token?: string, amount?: string, side = '') => {
    if (amount) return `${(Number(amount) * sides[side.toLowerCase() as keyof typeof sides]) / 100}px`;
    const address = token && relocate(addressIn(token));
    return address === undefined ? whole : urlOf(address);
  });
}
