// Works out which characters a font needs for a page. An extra character costs only memory, so this errs on that side.

/** Characters that a browser can draw without their being in the page: hyphens, quotes, bullets and list numbers. */
const IMPLICIT = '\xa0\xad«»·‐…‘’‚“”„‹›「」『』•◦▪■▸▾◂▴◌�İı〇零一二三四五六七八九十百千万、';
/** ASCII is always kept. So only other characters are searched for, which is quick in megabytes of data URLs. */
const ASCII = Array.from({ length: 0x80 }, (_, code) => code);
const BEYOND_ASCII = /[^\0-\x7f]/gu;
/** The alphabets end here. The scripts after them have thousands of characters, of which a receipt uses few. */
const END_OF_ALPHABETS = 0x2000;
const NON_LATIN_LETTER = /(?!\p{Script=Latin})\p{L}/u;
const BLOCK_SIZE = 0x80;

function unescapeCss(text: string): string {
  return text.replace(/\\([\da-f]{1,6})/gi, (_, hex: string) => String.fromCodePoint(parseInt(hex, 16) % 0x110000));
}

/** Gives the code points, in order, that the markup and CSS in `source` could show. */
export function codePointsOf(source: string): number[] {
  const text = unescapeCss(source) + IMPLICIT;
  // CSS can change the case of text, and shaping composes or decomposes accents to suit the font.
  const forms = [text, text.toUpperCase(), text.toLowerCase(), text.normalize('NFC'), text.normalize('NFD')];
  const codePoints = new Set(ASCII);
  for (const character of new Set(forms.flatMap((form) => form.match(BEYOND_ASCII) ?? []))) {
    const code = character.codePointAt(0) as number;
    codePoints.add(code);
    if (code >= END_OF_ALPHABETS || !NON_LATIN_LETTER.test(character)) continue;
    // The whole alphabet is kept, because hinting measures typical letters and lists count in the script's own digits.
    const first = code - (code % BLOCK_SIZE);
    for (let i = 0; i < BLOCK_SIZE; i++) codePoints.add(first + i);
  }
  return [...codePoints].sort((a, b) => a - b);
}
