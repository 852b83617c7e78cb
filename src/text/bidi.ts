import bidiFactory from 'bidi-js';

const bidi = bidiFactory();

/** Returns the embedding level of each UTF-16 unit and of the paragraph. Text at an odd level runs from right to left. */
export function bidiLevels(text: string, direction: 'ltr' | 'rtl' | 'auto'): { levels: Uint8Array; base: number } {
  // The library looks at UTF-16 units, so a surrogate pair is replaced by two characters of the same direction.
  const units = text.replace(/[\u{10000}-\u{10ffff}]/gu, (character) => {
    const type = bidi.getBidiCharTypeName(character);
    return type === 'L' ? 'aa' : type === 'R' || type === 'AL' ? '\u05d0\u05d0' : '!!';
  });
  const { levels, paragraphs } = bidi.getEmbeddingLevels(units, direction === 'auto' ? undefined : direction);
  return { levels, base: paragraphs.at(0)?.level ?? 0 };
}

export function mirror(character: string): string {
  return bidi.getMirroredCharacter(character) ?? character;
}
