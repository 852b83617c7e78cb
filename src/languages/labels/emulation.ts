// What the interpreters of the label languages share.
import { dotsMark, type Mark } from '../../engine/marks.js';
import type { Bitmap } from '../../image/bitmap.js';
import { labelDots } from '../../profiles/label.js';
import type { Emulation, Host } from '../emulation.js';
import { TYPICAL_HEIGHT } from './syntax.js';

/** The largest label that is emulated, in dots. */
export const MAX_WIDTH = 2048;
export const MAX_HEIGHT = 32_000;

/** A label is printed in one run from memory, so the head cannot stop inside its pictures. */
export const NO_STREAMED_PICTURES: Pick<Emulation, 'pictures' | 'queries'> = {
  pictures: { dots: new Set(), between: new Set() },
  queries: new Set(),
};

/** The printer's picture of the next label, with the settings that outlast it. */
export class LabelBuffer {
  width: number;
  height: number;
  continuous: boolean;
  origin = { x: 0, y: 0 };
  readonly #host: Host;
  #marks: Mark[] = [];

  constructor(host: Host) {
    const { profile, paperWidth } = host.engine;
    this.#host = host;
    this.width = paperWidth;
    this.height = labelDots(profile.label?.height ?? TYPICAL_HEIGHT, profile);
    this.continuous = !profile.label;
  }

  clear(): void {
    this.#marks = [];
  }

  get isEmpty(): boolean {
    return !this.#marks.length;
  }

  draw(bitmap: Bitmap, x: number, y: number): void {
    this.#marks.push({ ...dotsMark(bitmap), x: this.origin.x + x, y: this.origin.y + y });
  }

  print(copies: number): void {
    const { engine, overLimit } = this.#host;
    const marks = [...this.#marks];
    // Labels of one size on a continuous roll are still separate labels to the profile that asked for them.
    const continuous = this.continuous && !engine.profile.label;
    for (let left = copies; left > 0; left--) {
      if (engine.receipt.full) return overLimit();
      engine.printLabel(marks, this.width, this.height, continuous);
    }
  }
}

/** Finds a real-time command in arriving bytes, however they are split and whatever they are part of. */
export class RealTimeScanner {
  readonly #commands: [string, () => void][];
  readonly #longest: number;
  #recent = '';

  constructor(commands: Record<string, () => void>) {
    this.#commands = Object.entries(commands);
    this.#longest = Math.max(...this.#commands.map(([text]) => text.length));
  }

  scan(bytes: Uint8Array): void {
    for (const byte of bytes) {
      const character = String.fromCharCode(byte);
      if (this.#commands.some(([text]) => text[0] === character)) this.#recent = character;
      else if (this.#recent && this.#recent.length < this.#longest) this.#recent += character;
      else continue;
      this.#commands.find(([text]) => text === this.#recent)?.[1]();
    }
  }
}
