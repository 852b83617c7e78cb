const TOKEN = /\\.|"[^"]*"|'[^']*'|[()[\],]|[.#](?:\\[\da-f]{1,6} ?|\\.|[\w\u0080-\uffff-])+/gi;
const ESCAPE = /\\(?:([\da-f]{1,6}) ?|(.))/gi;

function unescaped(name: string): string {
  return name.replace(ESCAPE, (_, code?: string, character = '') =>
    code ? String.fromCodePoint(Math.min(parseInt(code, 16), 0x10ffff)) : character,
  );
}

/**
 * Returns false if every selector in the list needs a class or an id that the copy lacks. That rules out most of a
 * framework's rules.
 */
export function mayMatch(selectors: string, names: ReadonlySet<string>): boolean {
  let depth = 0;
  let possible = true;
  for (const token of selectors.match(TOKEN) ?? []) {
    if (token === '(' || token === '[') depth++;
    else if (token === ')' || token === ']') depth--;
    else if (depth > 0) continue;
    else if (token === ',') {
      if (possible) return true;
      possible = true;
    } else if (possible && (token[0] === '.' || token[0] === '#'))
      possible = names.has(token.includes('\\') ? unescaped(token) : token);
  }
  return possible;
}
