import { dotsMark, type Mark, needleMark } from '../../../engine/marks.js';
import { Bitmap } from '../../../image/bitmap.js';
import { fromColumns } from '../../../image/from-columns.js';
import { hasQuirk } from '../../../profiles/quirks.js';
import { fromLatin1 } from '../../../support/bytes.js';
import { enlarged, type Host } from '../../emulation.js';
import { type ArgsOf, each, type Handlers } from '../../table/command.js';
import type { imageCommands } from '../commands/graphics.js';
import type { State } from './state.js';

type Commands = typeof imageCommands;
type Key = { key1: number; key2: number };

const SECOND_COLOR = 50;

export const graphicsKey = ({ key1, key2 }: Key, place = 'flash'): string => `${place} ${key1} ${key2}`;

export function imageHandlers({ engine, flash, reply }: Host, state: State, restart: () => void): Handlers<Commands> {
  const print = (layers: Mark[]): void =>
    void (layers.length && (engine.atLineStart || engine.page) && engine.block(...layers));
  const store = (bitmap: Bitmap, { scaleX, scaleY, color }: Omit<ArgsOf<Commands['storeGraphics']>, 'data'>): void => {
    const red = color === SECOND_COLOR;
    state.graphics = [
      ...state.graphics.filter((mark) => mark.kind === 'dots' && mark.red !== red),
      dotsMark(bitmap, scaleX, scaleY, red),
    ];
  };
  const storeRows = (args: ArgsOf<Commands['storeGraphics']>): void =>
    store(new Bitmap(args.width, args.height, args.data), args);
  const printStored = (): void => print(state.graphics.splice(0));
  const define = (place: string) => (args: ArgsOf<Commands['defineFlashGraphics']>) => {
    flash.logos.set(
      graphicsKey(args, place),
      args.planes.map(({ color, data }) =>
        dotsMark(new Bitmap(args.width, args.height, data), 1, 1, color === SECOND_COLOR),
      ),
    );
    if (place === 'flash') flash.writes++;
  };
  const printDefined = (place: string) => (args: ArgsOf<Commands['printFlashGraphics']>) =>
    print(enlarged(flash.logos.get(graphicsKey(args, place)), args.scaleX - 1 + 2 * (args.scaleY - 1)));
  const tell = (kind: string, size: number): void => reply(fromLatin1(`7${kind}${size}\0`));
  const used = (): number =>
    [...flash.logos.values()].flat().reduce((sum, mark) => sum + (mark.width * mark.height) / 8, 0);

  return {
    ...each(['graphicsDensity'], engine.noteSetting),
    columnImage({ mode, data }) {
      const { profile } = engine;
      if (profile.impact && mode <= 1) return engine.inline(needleMark(data, mode === 1, engine.style.red));
      const rowHeight = mode > 1 || hasQuirk(profile, 'flat-8-dot-pictures') ? 1 : 3;
      engine.inline(dotsMark(fromColumns(data, mode > 1 ? 3 : 1), mode & 1 ? 1 : 2, rowHeight));
    },
    rasterImage({ mode, stride, height, data }) {
      // White rows leave no ink, so the paper can still end at a cut above them.
      if (engine.atLineStart && !engine.page && !data.some(Boolean))
        return engine.print(height * (mode & 2 ? 2 : 1), false);
      const { margin } = engine.modes;
      if (hasQuirk(engine.profile, 'ignores-picture-margin')) engine.modes.margin = 0;
      print(enlarged([dotsMark(new Bitmap(stride * 8, height, data))], mode));
      engine.modes.margin = margin;
    },
    defineImage({ height, data }) {
      state.downloaded = [dotsMark(fromColumns(data, height))];
      state.characters.glyphs.clear();
    },
    printImage: ({ mode }) => print(enlarged(state.downloaded, mode)),
    defineLogos({ logos }) {
      flash.replaceLogos(logos);
      restart();
    },
    printLogo: ({ number, mode }) => print(enlarged(flash.logos.get(number), mode)),
    printVendorLogo: ({ number }) => print(flash.logos.get(number) ?? []),

    storeGraphics: storeRows,
    storeLargeGraphics: storeRows,
    storeColumnGraphics: (args) =>
      store(fromColumns(args.data, Math.ceil(args.height / 8)).crop(0, 0, args.width, args.height), args),
    printGraphics: printStored,
    printGraphicsOld: printStored,
    graphicsCapacity: () => tell('0', engine.profile.logoCapacity),
    graphicsRoom: () => tell('1', Math.max(0, Math.floor(engine.profile.logoCapacity - used()))),
    deleteAllFlashGraphics: () => flash.logos.clear(),
    deleteFlashGraphics: (key) => flash.logos.delete(graphicsKey(key)),
    defineFlashGraphics: define('flash'),
    defineLargeFlashGraphics: define('flash'),
    printFlashGraphics: printDefined('flash'),
    defineMemoryGraphics: define('memory'),
    printMemoryGraphics: printDefined('memory'),
  };
}
