import { Characters } from '../../../engine/characters.js';
import type { Engine } from '../../../engine/engine.js';
import type { Mark } from '../../../engine/marks.js';
import type { Bars } from '../../../engine/symbols.js';
import { hasQuirk } from '../../../profiles/quirks.js';
import type { Profile } from '../../../profiles/types.js';
import type { Host } from '../../emulation.js';

/** The settings of one kind of `GS ( k` symbol. */
export interface SymbolSettings {
  module: number;
  data?: Uint8Array;
}

export const DEFAULT_BARS: Bars = { module: 3, height: 162, caption: 0, font: 'a' };

/** The interpreter's state that `ESC @` resets. */
export class State {
  readonly characters: Characters;
  /** Dots in one motion unit. */
  unit = { x: 1, y: 1 };
  doubleByte = { on: false, system: 0, utf8: false, underline: false, scaleX: 1, scaleY: 1 };
  reducedHeight = false;
  stations = 3;
  sameOnBoth = false;
  downloaded: Mark[] = [];
  graphics: Mark[] = [];
  bars = { ...DEFAULT_BARS };
  selectedSymbol = 0;
  symbols: Record<number, SymbolSettings> = {
    48: { module: 3 },
    49: { module: 3 },
    53: { module: 3 },
    54: { module: 3 },
  };
  qrLevel = 0;
  aztecPercent = 23;
  pdf417 = { columns: 0, rows: 0, rowHeight: 3, level: undefined as number | undefined };
  readonly #host: Host;

  constructor(host: Host) {
    const { engine, flash } = host;
    const { country, doubleByte } = engine.profile;
    this.#host = host;
    engine.reset();
    this.setUnits(0, 0);
    if (engine.profile.impact) engine.setStyle({ font: 'b' });
    engine.modes.tabs = Array.from({ length: 32 }, (_, i) => (i + 1) * 96);
    this.characters = new Characters(engine, { 0: 'cp437', 1: 'epson/katakana' }, flash.blankPage);
    this.characters.selectPage(0);
    this.characters.country = country;
    this.characters.wide.style = () => {
      const { underline, scaleX, scaleY } = this.doubleByte;
      return engine.styleWith({ font: 'a', spacing: 0, underline, scaleX, scaleY });
    };
    // Chinese and Korean units start in double-byte mode.
    this.setDoubleByte({
      on: doubleByte !== 'none' && doubleByte !== 'shift_jis',
      system: doubleByte === 'big5' ? 1 : 0,
    });
  }

  setDoubleByte(changes: Partial<State['doubleByte']>): void {
    const { on, system, utf8 } = Object.assign(this.doubleByte, changes);
    const { engine, strict } = this.#host;
    this.characters.multiByte = utf8
      ? 'utf-8'
      : strict && engine.profile.doubleByte === 'none'
        ? undefined
        : encodingOf(engine.profile, on, system);
  }

  /** The arguments are units per inch, and 0 selects the model's default. */
  setUnits(x: number, y: number): void {
    const { profile } = this.#host.engine;
    const ownFeed = hasQuirk(profile, 'half-dot-feeds') ? 0.5 : 1;
    this.unit = { x: x ? profile.dpi / x : 1, y: y ? profile.dpi / y : ownFeed };
  }

  /** Horizontal units in dots. In page mode with the text turned, the two units change places. */
  across(units: number, engine: Engine): number {
    return Math.trunc(units * (engine.page && engine.modes.pageTurns % 2 ? this.unit.y : this.unit.x));
  }

  down(units: number, engine: Engine): number {
    return Math.trunc(units * (engine.page && engine.modes.pageTurns % 2 ? this.unit.x : this.unit.y));
  }
}

/**
 * `FS C 1` selects Shift JIS on a Japanese unit and Big5 on a Chinese one. A unit of unknown region is taken for
 * Japanese if it has Epson's Katakana page.
 */
function encodingOf({ doubleByte, codePages }: Profile, on: boolean, system: number): Characters['multiByte'] {
  if (system && (doubleByte === 'shift_jis' || (doubleByte === 'none' && 'epson/katakana' in codePages)))
    return 'shift_jis';
  if (!on) return undefined;
  return doubleByte === 'shift_jis' ? 'jis' : doubleByte === 'euc-kr' ? doubleByte : system ? 'big5' : 'gbk';
}
