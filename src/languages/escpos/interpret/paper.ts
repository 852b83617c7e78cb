import { hasQuirk } from '../../../profiles/quirks.js';
import { type Host, MARK_PITCH } from '../../emulation.js';
import { each, type Handlers } from '../../table/command.js';
import type { paperCommands } from '../commands/paper.js';
import type { State } from './state.js';

/** The manuals allow one command to feed 40 inches at most. */
const LONGEST_FEED = 8120;
const FEED_AND_CUT_PARTLY = 66;

export function paperHandlers({ engine }: Host, state: State): Handlers<typeof paperCommands> {
  const down = (units: number): number => Math.min(LONGEST_FEED, state.down(units, engine));
  const cut = (mode: 'full' | 'partial', feedFirst: boolean, extra = 0): void => {
    if (!engine.atLineStart || engine.page) return;
    engine.feed(extra);
    engine.cut(mode, feedFirst);
  };
  // If both stations are selected with different text, a line starts on the receipt and RS moves to the journal.
  const chooseStations = (): void => {
    engine.stations =
      state.stations === 1
        ? ['journal']
        : state.stations === 3 && state.sameOnBoth
          ? ['receipt', 'journal']
          : ['receipt'];
  };
  const endLine = (feed?: number): void => {
    engine.print(feed);
    chooseStations();
  };
  return {
    ...each(['settingStation'], engine.noteSetting),
    lineFeed: () => endLine(),
    carriageReturn() {
      // The thermal manuals leave CR to a switch, which is off on a serial or USB link.
      if (engine.profile.impact) engine.overprint();
    },
    feed({ units }) {
      if (!hasQuirk(engine.profile, 'ignores-feed')) engine.print(down(units), false);
    },
    feedLines: ({ lines }) => endLine(Math.min(LONGEST_FEED, lines * engine.modes.lineSpacing)),
    reverseLines({ lines }) {
      engine.flush();
      engine.feed(-lines * engine.modes.lineSpacing);
    },
    defaultLineSpacing: () => (engine.modes.lineSpacing = engine.profile.lineSpacing),
    lineSpacing: ({ units }) => (engine.modes.lineSpacing = down(units)),
    feedToMark: () => engine.print(MARK_PITCH - (engine.receipt.y % MARK_PITCH), false),
    cut: ({ mode }) => cut(mode ? 'partial' : 'full', false),
    feedAndCut({ mode, units }) {
      if (mode === FEED_AND_CUT_PARTLY && hasQuirk(engine.profile, 'ignores-feed-and-cut')) return;
      cut(mode % 2 ? 'full' : 'partial', true, down(units));
    },
    fullCut: () => cut('full', false),
    partialCut: () => cut('partial', false),

    pageMode: () => engine.enterPage(),
    standardMode: () => engine.leavePage(),
    formFeed() {
      engine.printPage();
      engine.leavePage();
    },
    printPage: () => engine.printPage(),
    clearArea() {
      if (engine.page) engine.dropLine();
      engine.page?.clearArea();
    },
    pageDirection: ({ direction }) => engine.selectArea(undefined, direction),
    pageArea({ x, y, width, height }) {
      const [across, along] = [state.unit.x, state.unit.y].map((unit) => (units: number) => Math.trunc(units * unit));
      engine.selectArea({ x: across(x), y: along(y), width: across(width), height: along(height) });
    },
    verticalPosition: ({ units }) => engine.moveBaseline(state.down(units, engine), false),
    verticalMove: ({ units }) => engine.moveBaseline(state.down(units, engine), true),

    journalTab() {
      if (state.stations !== 3 || state.sameOnBoth || engine.page || !engine.profile.commands.includes('RS')) return;
      engine.print();
      engine.stations = ['journal'];
    },
    station({ stations }) {
      if (engine.atLineStart) state.stations = stations;
      chooseStations();
    },
    sameOnBoth({ on }) {
      if (engine.atLineStart) state.sameOnBoth = on;
      chooseStations();
    },
  };
}
