import { dotsMark } from '../../../engine/marks.js';
import { Bitmap } from '../../../image/bitmap.js';
import { type Host, MARK_PITCH } from '../../emulation.js';
import { each, type Handlers } from '../../table/command.js';
import type { paperCommands, rasterCommands } from '../commands/paper.js';
import { ENDINGS } from '../raster-encoder.js';
import type { State } from './state.js';

const DOTS_PER_MM = 8;

export function paperHandlers({ engine }: Host, state: State): Handlers<typeof paperCommands> {
  const onPage = (): number => (engine.receipt.y - state.pageTop + state.pageLength * 1e4) % state.pageLength;
  const startPage = (length = state.pageLength): void =>
    void Object.assign(state, { pageTop: engine.receipt.y, pageLength: length });
  const toNextPage = (): void =>
    engine.print(
      engine.profile.blackMark ? MARK_PITCH - (engine.receipt.y % MARK_PITCH) : state.pageLength - onPage(),
      false,
    );
  const finishPage = (): void => {
    engine.printPage();
    engine.leavePage();
  };
  return {
    lineFeed: () => engine.print(),
    // A memory switch decides whether CR feeds, and by default it does not.
    carriageReturn: () => undefined,
    feedLines: ({ lines }) => engine.print(lines * engine.modes.lineSpacing),
    lineSpacing: ({ spacing }) => (engine.modes.lineSpacing = (3 + spacing) * DOTS_PER_MM),
    narrowLineSpacing: () => (engine.modes.lineSpacing = 3 * DOTS_PER_MM),
    feedQuarters: ({ units }) => engine.print(units * 2, false),
    feed: ({ dots }) => engine.print(dots, false),
    formFeed: toNextPage,
    pageLines: ({ lines }) => startPage(lines * engine.modes.lineSpacing),
    pageLength: ({ units }) => startPage(units * 24 * DOTS_PER_MM),
    verticalTab() {
      const stop = state.verticalTabs.find((y) => y > onPage());
      if (stop !== undefined) engine.print(stop - onPage(), false);
      else if (state.verticalTabs.length) toNextPage();
    },
    verticalTabStops: ({ lines }) =>
      (state.verticalTabs = Array.from(lines, (line) => line * engine.modes.lineSpacing)),
    cut({ mode }) {
      engine.flush();
      engine.cut(mode & 1 ? 'partial' : 'full', mode >= 2);
      startPage();
    },

    pageMode: () => engine.enterPage(),
    // Other libraries wrap an empty page in these two only to make the printer flush.
    standardMode: () => engine.leavePage(),
    pageDirection: ({ direction }) => engine.selectArea(undefined, direction),
    pageArea: (area) => engine.selectArea(area),
    verticalPosition: ({ dots }) => engine.moveBaseline(dots, false),
    verticalMove: ({ dots }) => engine.moveBaseline(dots, true),
    printPage: () => engine.printPage(),
    finishPage,
    clearArea: () => engine.page?.clearArea(),
  };
}

/** Raster mode. Rows reach the paper as they come, so there is never a buffer to clear. */
export function rasterHandlers({ engine }: Host): Handlers<typeof rasterCommands> {
  const defaults = { end: ENDINGS.full, feed: ENDINGS.full, left: 0, right: 0, red: false, pageLength: 0 };
  let modes = { ...defaults };
  let rows = 0;
  const addRow = (data: Uint8Array): void => {
    const width = Math.max(0, Math.min(data.length * 8, engine.profile.width - modes.left - modes.right));
    engine.receipt.add({
      ...dotsMark(new Bitmap(data.length * 8, 1, data).crop(0, 0, width, 1), 1, 1, modes.red),
      x: modes.left,
    });
  };
  const feed = (dots: number): void => {
    engine.feed(dots);
    rows += dots;
  };
  /** A form feed or end command neither feeds nor cuts unless a row has come before it. */
  const end = (mode: number): void => {
    if (!rows) return;
    if (mode !== ENDINGS.none && modes.pageLength)
      engine.feed((modes.pageLength - (rows % modes.pageLength)) % modes.pageLength);
    if (mode === 0 || mode >= 8) engine.cut(mode === 12 || mode === 13 ? 'partial' : 'full', mode !== 8 && mode !== 12);
    else if (mode !== ENDINGS.none) engine.feed(engine.profile.cutterGap);
    rows = 0;
  };
  return {
    ...each(['rasterQuality', 'rasterTopMargin', 'rasterClear'], engine.noteSetting),
    rasterInitialize: () => (modes = { ...defaults }),
    rasterEnter: () => engine.flush(),
    rasterQuit: () => end(modes.end),
    rasterDrawer: ({ drawers }) => [1, 2].forEach((drawer) => drawers & drawer && engine.note('drawer', drawer)),
    rasterEndMode: ({ mode }) => (modes.end = mode),
    rasterFeedMode: ({ mode }) => (modes.feed = mode),
    rasterPageLength: ({ dots }) => (modes.pageLength = dots),
    rasterLeftMargin: ({ bytes }) => (modes.left = bytes * 8),
    rasterRightMargin: ({ bytes }) => (modes.right = bytes * 8),
    rasterColor: ({ color }) => (modes.red = color === 1),
    rasterRow({ data }) {
      addRow(data);
      feed(1);
    },
    rasterOverlay: ({ data }) => addRow(data),
    rasterFeed: ({ dots }) => feed(dots),
    rasterFormFeed: () => end(modes.feed),
    rasterEnd: () => end(modes.end),
  };
}
