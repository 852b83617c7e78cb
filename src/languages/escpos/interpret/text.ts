import { Bitmap } from '../../../image/bitmap.js';
import { fromColumns } from '../../../image/from-columns.js';
import { hasQuirk } from '../../../profiles/quirks.js';
import { cellGlyph, hasCellGlyph } from '../../../text/raster/cell-font.js';
import type { Host } from '../../emulation.js';
import { each, type Handlers } from '../../table/command.js';
import type { textCommands } from '../commands/text.js';
import { DOUBLE_BYTE_MODE, MODE, WIDE_MARGIN } from '../print-modes.js';
import type { State } from './state.js';

export function textHandlers({ engine, flash }: Host, state: State): Handlers<typeof textCommands> {
  const { characters } = state;
  const { profile } = engine;
  const times = (bits: number, mask: number): number => (bits & mask ? 2 : 1);
  const halfHigh = (text: string): Bitmap | undefined => {
    const glyph = hasCellGlyph(text) ? cellGlyph(text, engine.style.cell) : undefined;
    return (
      glyph && Bitmap.from(glyph.width, glyph.height >> 1, (x, y) => glyph.get(x, 2 * y) || glyph.get(x, 2 * y + 1))
    );
  };
  return {
    ...each(['smoothing', 'doubleByteFont', 'fontPriority'], engine.noteSetting),
    tab: () => engine.tab(),
    tabStops: ({ columns }) => (engine.modes.tabs = Array.from(columns, (column) => column * engine.style.advance)),
    characterSpacing: ({ units }) => engine.setStyle({ spacing: Math.min(255, state.across(units, engine)) }),
    printMode: ({ bits }) =>
      engine.setStyle({
        font: bits & MODE.fontB ? 'b' : 'a',
        bold: Boolean(bits & MODE.bold),
        scaleY: times(bits, MODE.tall),
        scaleX: times(bits, MODE.wide),
        underline: Boolean(bits & MODE.underline),
      }),
    underline: ({ dots }) => engine.setStyle({ underline: dots > 0 }),
    bold: ({ on }) => engine.setStyle({ bold: on }),
    doubleStrike: ({ on }) => engine.setStyle({ bold: on }),
    font: ({ font }) => engine.setStyle({ font: font ? 'b' : 'a' }),
    fontSize: ({ size }) => engine.setStyle({ font: size === 2 ? 'b' : 'a' }),
    country: ({ country }) => (characters.country = country),
    codePage: ({ page }) => characters.selectPage(page),
    rotate: ({ mode }) => engine.setStyle({ rotate: mode > 0 }),
    upsideDown: ({ on }) => engine.setAtLineStart({ upsideDown: on }),
    color({ color }) {
      // The ribbon cannot move while the head crosses the paper.
      if (!profile.impact || engine.x === 0) engine.setStyle({ red: color === 1 });
    },
    characterColor: ({ color }) => engine.setStyle({ red: color === 50 }),
    size({ size }) {
      const scale = { scaleX: (size >> 4) + 1, scaleY: (size & 7) + 1 };
      engine.setStyle(scale);
      state.setDoubleByte(scale);
    },
    invert: ({ on }) => engine.setStyle({ invert: on }),
    reducedHeight: ({ on }) => (characters.substitute = on ? halfHigh : undefined),

    useOwnGlyphs: ({ on }) => (characters.useOwnGlyphs = on),
    defineGlyphs({ depth, first, glyphs }) {
      glyphs.forEach(({ data }, i) => characters.glyphs.set(characters.key(first + i), fromColumns(data, depth)));
      state.downloaded = [];
    },
    deleteGlyph: ({ code }) => characters.glyphs.delete(characters.key(code)),
    defineBlankPage({ depth, width, first, last, data }) {
      for (let i = 0; i <= last - first; i++)
        flash.blankPage.set(first + i, fromColumns(data.subarray(i * width * depth, (i + 1) * width * depth), depth));
      flash.writes++;
    },

    doubleByteOn: () => state.setDoubleByte({ on: true }),
    doubleByteOff: () => state.setDoubleByte({ on: false }),
    doubleBytePrintMode: ({ bits }) =>
      state.setDoubleByte({
        scaleX: times(bits, DOUBLE_BYTE_MODE.wide),
        scaleY: times(bits, DOUBLE_BYTE_MODE.tall),
        underline: Boolean(bits & DOUBLE_BYTE_MODE.underline),
      }),
    doubleByteUnderline: ({ dots }) => state.setDoubleByte({ underline: dots > 0 }),
    doubleByteSystem: ({ system }) => state.setDoubleByte({ system }),
    doubleByteSpacing({ left, right }) {
      // An impact head's characters are narrower than the cell that they are drawn in here.
      const inCell = profile.impact ? WIDE_MARGIN : 0;
      characters.wide.left = state.across(left, engine) - inCell;
      characters.wide.right = state.across(right, engine) - inCell;
    },
    doubleByteQuadruple: ({ on }) => state.setDoubleByte({ scaleX: on ? 2 : 1, scaleY: on ? 2 : 1 }),
    defineDoubleByteGlyph: ({ lead, trail, data }) =>
      characters.glyphs.set(characters.key((lead << 8) | trail), fromColumns(data, 3)),
    deleteDoubleByteGlyph: ({ lead, trail }) => characters.glyphs.delete(characters.key((lead << 8) | trail)),
    encoding: ({ encoding }) => state.setDoubleByte({ utf8: encoding === 2 }),

    position({ units }) {
      if (engine.atLineStart || !hasQuirk(profile, 'ignores-position-in-line'))
        engine.moveTo(state.across(units, engine));
    },
    move({ units }) {
      if (units >= 0 || !hasQuirk(profile, 'ignores-move-left')) engine.moveTo(engine.x + state.across(units, engine));
    },
    align: ({ align }) => engine.setAtLineStart({ align }),
    leftMargin: ({ units }) =>
      engine.setAtLineStart({ margin: Math.min(engine.profile.width, Math.trunc(units * state.unit.x)) }),
    printWidth: ({ units }) => engine.setAtLineStart({ areaWidth: Math.trunc(units * state.unit.x) }),
    motionUnits: ({ x, y }) => state.setUnits(x, y),
    lineStart: ({ print }) => (print ? engine.flush() : engine.dropLine()),
  };
}
