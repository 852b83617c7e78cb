import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createCanvas, GlobalFonts } from '@napi-rs/canvas';
import CodepageEncoder from '@point-of-sale/codepage-encoder';
import { create, type Font } from 'fontkit';
import { eastAsianWidth } from 'get-east-asian-width';
import type { Plugin } from 'vite';

const locate = createRequire(import.meta.url).resolve;
const FONT_FILE = locate('dejavu-fonts-ttf/ttf/DejaVuSansMono.ttf');

/** Latin, Greek, Cyrillic, punctuation, currency, arrows, mathematics, boxes and shapes. */
const WANTED =
  /[ -~\xa0-\u024f\u02c6-\u02dd\u0384-\u03ce\u0400-\u04ff\u1e00-\u1eff\u2010-\u2044\u20a0-\u20bf\u2116\u2122\u2190-\u2195\u2200-\u2265\u2310\u2320\u2321\u2500-\u25ff\u2605\u2606\u2660-\u266b\u2713\u2717]/u;

/** Lower than half, because thin strokes fade on thermal paper. */
const INK_ALPHA = 100;

function rasterise(characters: string[], width: number, height: number, size: number, baseline: number): string {
  const context = createCanvas(width, height).getContext('2d');
  const rows = Buffer.alloc(characters.length * height * 2);
  context.font = `${size}px CellFont`;
  characters.forEach((character, index) => {
    context.clearRect(0, 0, width, height);
    // Box lines are drawn a little taller than the cell, so that they meet those of the next line.
    const overhang = /[\u2500-\u259f]/.test(character) ? 1 : 0;
    context.setTransform(1, 0, 0, (height + 2 * overhang) / height, 0, -overhang);
    // An accent over a capital would be cut off at the top of the cell, so such a letter is made shorter.
    const ascent = /\p{L}/u.test(character) ? context.measureText(character).actualBoundingBoxAscent : 0;
    if (ascent > baseline) context.setTransform(1, 0, 0, baseline / ascent, 0, baseline * (1 - baseline / ascent));
    context.fillText(character, 0, baseline);
    context.resetTransform();
    const { data } = context.getImageData(0, 0, width, height);
    for (let dot = 0; dot < width * height; dot++) {
      const x = dot % width;
      if (data[dot * 4 + 3] >= INK_ALPHA)
        rows[(index * height + Math.floor(dot / width)) * 2 + (x >> 3)] |= 128 >> (x & 7);
    }
  });
  return rows.toString('base64');
}

function cellFont(): object {
  GlobalFonts.registerFromPath(FONT_FILE, 'CellFont');
  const { characterSet } = create(readFileSync(FONT_FILE)) as Font;
  const characters = characterSet.map((code) => String.fromCodePoint(code)).filter((text) => WANTED.test(text));
  return {
    characters: characters.join(''),
    large: rasterise(characters, 12, 24, 20, 19),
    small: rasterise(characters, 9, 17, 15, 13),
  };
}

/** Half the size of the library that they come from, and ready without its cloning of definitions. */
function codePages(names = CodepageEncoder.getEncodings()): object {
  const pages = names.map((name) => {
    const codes = CodepageEncoder.getCodepoints(name, true);
    let last = 127;
    const steps = Array.from({ length: 128 }, (_, i) => {
      const code = codes[128 + i];
      if (!code || code >= 0xfffd) return '';
      const step = code - last;
      last = code;
      return step.toString(36);
    });
    return [name, steps.join()];
  });
  return Object.fromEntries(pages);
}

/** A third of the size of the library, which also knows the widths that are of no use here. */
function wideRanges(): number[] {
  const lengths: number[] = [];
  for (let code = 0, start = 0; code <= 0x10ffff; code++) {
    if ((eastAsianWidth(code) === 2) === (lengths.length % 2 === 1)) continue;
    lengths.push(code - start);
    start = code;
  }
  return lengths;
}

const assets: Record<string, () => unknown> = {
  'embedded:cell-font': cellFont,
  'embedded:code-pages': codePages,
  'embedded:western-pages': () => ({
    tables: codePages(['cp437', 'cp850', 'cp858', 'windows1252']),
    allNames: CodepageEncoder.getEncodings(),
  }),
  'embedded:wide-ranges': wideRanges,
  'embedded:font-subsetter': () => readFileSync(locate('harfbuzzjs/dist/harfbuzz-subset.wasm')).toString('base64'),
  'embedded:symbol-writer': () => readFileSync(locate('zxing-wasm/writer/zxing_writer.wasm')).toString('base64'),
};

/** Turns the font, the tables and the wasm into plain modules: every bundler can load those, while asset URLs break in many. */
export function embeddedAssets(): Plugin {
  return {
    name: 'embedded-assets',
    resolveId: (id) => (id in assets ? `\0${id}` : undefined),
    load: (id) =>
      id.startsWith('\0embedded:') ? `export default ${JSON.stringify(assets[id.slice(1)]())};` : undefined,
  };
}
