import { Characters } from '../../../engine/characters.js';
import type { DoubleByte } from '../../../profiles/types.js';
import type { Host } from '../../emulation.js';

const DEFAULT_PAGE_LINES = 42;

/** The interpreter's state that `ESC @` resets. */
export class State {
  readonly characters: Characters;
  pageTop: number;
  pageLength: number;
  verticalTabs: number[] = [];
  qr: { level: number; module: number; data?: Uint8Array } = { level: 0, module: 3 };
  pdf417: { rows: number; columns: number; level: number; module: number; rowHeight: number; data?: Uint8Array } = {
    rows: 0,
    columns: 0,
    level: 1,
    module: 2,
    rowHeight: 3,
  };

  constructor({ engine, flash }: Host) {
    const { red } = engine.style;
    engine.reset();
    // A thermal printer's colour outlives a reset, and an impact printer starts with its small font.
    engine.setStyle(engine.profile.impact ? { font: 'b' } : { red });
    this.pageTop = engine.receipt.y;
    this.pageLength = DEFAULT_PAGE_LINES * engine.modes.lineSpacing;
    this.characters = new Characters(
      engine,
      { 0: 'star/standard', 1: 'cp437', 2: 'star/katakana', 3: 'cp437' },
      flash.blankPage,
    );
    this.characters.selectPage(0);
    this.setDestination(engine.profile.doubleByte);
  }

  /** Japanese is switched on by a command; the other double-byte fonts are always on. */
  setDestination(font: DoubleByte | 'none'): void {
    this.characters.multiByte = font === 'none' || font === 'shift_jis' ? undefined : font;
  }
}
