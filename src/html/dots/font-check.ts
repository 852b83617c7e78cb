// An SVG image can report that it has loaded while its fonts are still being unpacked, and its text is then invisible.
// The image therefore gets a sample letter in each font below the layout, and is not drawn until all samples show.
import { createContext } from '../../support/canvas.js';
import { sleep, systemClock } from '../../support/clock.js';
import { PrintError, quote } from '../../support/errors.js';
import { familyName, type WebFont } from '../resources/fonts.js';

/** The room for each letter, in dots. */
export const SAMPLE_ROWS = 40;
const [PAUSE_MS, LIMIT_MS] = [10, 10_000];

/** Picks a character in the `unicode-range` of a font, because the browser loads the font only for such a character. */
function characterFor({ descriptors }: WebFont): string {
  const [, first = '48', last = first] =
    /u\+([\da-f?]+)(?:-([\da-f]+))?/i.exec(descriptors['unicode-range'] ?? '') ?? [];
  const character = String.fromCodePoint(Math.min(parseInt(last.replaceAll('?', 'f'), 16), 0x10ffff));
  return /[\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/u.test(character) ? '' : character;
}

/** The text and the style of each letter. */
export function samplesOf(fonts: WebFont[]): { text: string; declarations: string }[] {
  return fonts.map((font) => {
    const own = ['font-weight', 'font-style', 'font-stretch'].map(
      (name) => `${name}:${font.descriptors[name]?.split(' ')[0] ?? 'normal'}`,
    );
    const box = `height:${SAMPLE_ROWS}px;line-height:${SAMPLE_ROWS}px;font-size:24px;overflow:hidden;white-space:pre`;
    // An icon font may have blank letters, so a full block is added. Hardly any web font has that character, so a
    // fallback font draws it.
    return {
      text: `H\u2588${characterFor(font)}`,
      declarations: [box, `font-family:${font.descriptors['font-family']}`, ...own].join(';'),
    };
  });
}

/** `top` is where the letters start in the picture. */
export async function whenFontsShow(image: HTMLImageElement, fonts: WebFont[], top: number): Promise<void> {
  if (!fonts.length) return;
  const [width, height] = [Math.min(image.naturalWidth, 64), fonts.length * SAMPLE_ROWS];
  const context = createContext(undefined, width, height);
  const isBlank = (i: number): boolean =>
    context.getImageData(0, i * SAMPLE_ROWS, width, SAMPLE_ROWS).data.every((value) => value === 0);
  for (const end = systemClock.now() + LIMIT_MS; ; await sleep(systemClock, PAUSE_MS)) {
    context.drawImage(image, 0, top, width, height, 0, 0, width, height);
    const late = fonts.find((_, i) => isBlank(i));
    if (!late) return;
    if (systemClock.now() > end)
      throw new PrintError(
        'image-failed',
        `The browser would not draw text in the font ${quote(familyName(late.descriptors['font-family'] ?? ''))}. Try again, or use another font.`,
      );
  }
}
