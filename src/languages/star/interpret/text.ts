import { Bitmap } from '../../../image/bitmap.js';
import type { Host } from '../../emulation.js';
import { each, type Handlers } from '../../table/command.js';
import type { textCommands } from '../commands/text.js';
import type { State } from './state.js';

/** Margins that leave less than 36 mm are ignored. */
const NARROWEST = 288;
const GLYPH_BYTES = 48;
const UTF8_PAGE = 128;
const OCR_B = 16;

export function textHandlers({ engine, flash }: Host, { characters }: State): Handlers<typeof textCommands> {
  const setEdges = (left: number, right: number): void => {
    if (right - left >= NARROWEST) engine.setAtLineStart({ margin: left, areaWidth: right - left });
  };
  const rightEdge = (): number => engine.modes.margin + engine.room;
  const style = (changes: Parameters<typeof engine.setStyle>[0]) => (): void => engine.setStyle(changes);
  return {
    ...each(['slashZero', 'smoothing', 'twoColor', 'singleByteSpacing'], engine.noteSetting),
    font: ({ font }) => engine.setStyle(font === OCR_B ? { font: 'a', spacing: 4 } : { font: font ? 'b' : 'a' }),
    codePage({ page }) {
      if (page === UTF8_PAGE || characters.multiByte === 'utf-8')
        characters.multiByte = page === UTF8_PAGE ? 'utf-8' : undefined;
      characters.selectPage(page);
    },
    defineBlankPage({ data }) {
      for (let i = 0; i < 128 && (i + 1) * GLYPH_BYTES <= data.length; i++)
        flash.blankPage.set(128 + i, new Bitmap(12, 24, data.subarray(i * GLYPH_BYTES, (i + 1) * GLYPH_BYTES)));
      flash.writes++;
    },
    // Star's set 14 is Ireland, not Slovenia, and no manual here has its table.
    country: ({ country }) => (characters.country = country === 14 ? 0 : country),
    characterSpacing: ({ dots }) => engine.setStyle({ spacing: dots }),
    pitch12: style({ spacing: 0 }),
    pitch14: style({ spacing: 2 }),
    pitch15: style({ spacing: 3 }),
    pitch16: style({ spacing: 4 }),
    size: ({ width, height }) => engine.setStyle({ scaleX: width + 1, scaleY: height + 1 }),
    width: ({ width }) => engine.setStyle({ scaleX: width + 1 }),
    height: ({ height }) => engine.setStyle({ scaleY: height + 1 }),
    doubleWidth: style({ scaleX: 2 }),
    singleWidth: style({ scaleX: 1 }),
    doubleHeight: style({ scaleY: 2 }),
    singleHeight: style({ scaleY: 1 }),
    boldOn: style({ bold: true }),
    boldOff: style({ bold: false }),
    underline: ({ on }) => engine.setStyle({ underline: on }),
    upperline: ({ on }) => engine.setStyle({ upperline: on }),
    invertOn: style({ invert: true }),
    invertOff: style({ invert: false }),
    upsideDownOn: () => engine.setAtLineStart({ upsideDown: true }),
    upsideDownOff: () => engine.setAtLineStart({ upsideDown: false }),
    color: ({ color }) => engine.setStyle({ red: color === 1 }),

    defineGlyph: ({ code, data }) => characters.glyphs.set(characters.key(code), new Bitmap(12, 24, data)),
    deleteGlyph: ({ code }) => characters.glyphs.delete(characters.key(code)),
    useOwnGlyphs: ({ on }) => (characters.useOwnGlyphs = on),

    jisOn: () => (characters.multiByte = 'jis'),
    jisOff: () => characters.multiByte === 'jis' && (characters.multiByte = undefined),
    shiftJis: ({ on }) =>
      (on || characters.multiByte === 'shift_jis') && (characters.multiByte = on ? 'shift_jis' : undefined),
    doubleByteSpacing: (spaces) => Object.assign(characters.wide, spaces),
    defineDoubleByteGlyph: ({ lead, trail, data }) =>
      characters.glyphs.set(characters.key((lead << 8) | trail), new Bitmap(24, 24, data)),

    leftMargin: ({ columns }) => setEdges(columns * engine.style.advance, rightEdge()),
    rightMargin: ({ columns }) =>
      setEdges(engine.modes.margin, Math.min(engine.profile.width, columns * engine.style.advance)),
    tab: () => engine.tab(),
    tabStops: ({ columns }) =>
      (engine.modes.tabs = Array.from(columns, (column) => column * engine.style.advance - engine.modes.margin)),
    position: ({ dots }) => engine.moveTo(dots),
    move: ({ dots }) => engine.moveTo(engine.x + dots),
    align: ({ align }) => (engine.modes.align = align),
  };
}
