// Warnings about content that the page shows but that cannot be printed.
import type { Paper } from '../../job/snapshot.js';
import { quote } from '../../support/errors.js';
import type { Warnings } from '../../support/warnings.js';
import { CanvasText } from '../../text/raster/canvas-text.js';
import { describeCharacter } from '../../text/characters.js';
import { StyleCache } from '../../text/style.js';
import { familyName } from '../resources/fonts.js';
import type { FrameWindow } from './frame.js';
import type { FontRule } from '../css/print-css.js';
import type { TextRun } from '../geometry/measure.js';

/**
 * The characters that may lack a glyph. Every system has a font for Latin, Greek and Cyrillic, so those are not
 * checked.
 */
const UNCOMMON = /[^\0-\u052f\u2010-\u2027€\p{Z}\p{DI}]/gu;

export function warnOfUnprintable(elements: Element[], warnings: Warnings): void {
  for (const element of elements)
    if (element.checkVisibility({ visibilityProperty: true }))
      warnings.add('unsupported', `<${element.getAttribute('title')}> cannot be printed and was skipped.`);
}

/**
 * Warns of fonts that a script made with `new FontFace()`. They are in `pageFonts` but in no rule, and their files
 * cannot be read.
 */
export function warnOfScriptFonts(runs: TextRun[], pageFonts: string[], rules: FontRule[], warnings: Warnings): void {
  const named = new Set(rules.map(({ descriptors }) => familyName(descriptors['font-family'] ?? '')));
  const unnamed = pageFonts.map(familyName).filter((family) => !named.has(family));
  for (const { ink } of unnamed.length ? runs : []) {
    const family = familyName(ink.paint.style.fontFamily.split(',')[0]);
    if (unnamed.includes(family))
      warnings.add(
        'unreadable',
        `The font ${quote(family)} is in no style sheet that can be read, so another stands in for it. Declare it with @font-face.`,
      );
  }
}

export function warnOfMissingGlyphs(runs: TextRun[], window: FrameWindow, paper: Paper, warnings: Warnings): void {
  const byFamily = new Map<string, Set<string>>();
  for (const { source, ink } of runs) {
    const characters = (typeof source === 'string' ? source : source.data).match(UNCOMMON);
    if (!characters) continue;
    const { fontFamily } = ink.paint.style;
    const seen = byFamily.get(fontFamily) ?? new Set();
    byFamily.set(fontFamily, seen);
    for (const character of characters) seen.add(character);
  }
  // Only a canvas of the frame has the frame's web fonts.
  const canvas = { createCanvas: (width: number, height: number) => new window.OffscreenCanvas(width, height) };
  const style = new StyleCache(paper.fontB).get({});
  for (const [family, characters] of byFamily) {
    const text = new CanvasText(canvas, family);
    for (const character of characters)
      if (text.lacks(character, style))
        warnings.add(
          'missing-glyph',
          `No font has ${describeCharacter(character)}, so it prints as a box. Name a web font that has it in "font-family".`,
        );
  }
}
