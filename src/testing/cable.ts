import type { VirtualPrinter } from '../virtual/virtual-printer.js';

export interface CableOptions {
  /** Replies come back one byte at a time, this many milliseconds apart. Without it, they come whole after 1 ms. */
  splitReplies?: number;
}

export function fail(name: string, message: string): never {
  throw new DOMException(message, name);
}

/** Connects a virtual printer to a double of a browser API. It delays replies, and wakes those who wait for a change. */
export class Cable {
  readonly printer: VirtualPrinter;
  readonly #splitReplies: number;
  #onBytes: ((bytes: Uint8Array) => void) | undefined;
  #lastReplyAt = 0;
  #waiting: (() => void)[] = [];

  constructor(printer: VirtualPrinter, { splitReplies = 0 }: CableOptions, onChange?: () => void) {
    this.printer = printer;
    this.#splitReplies = splitReplies;
    printer.observe({
      reply: (bytes) => this.reply(bytes),
      change: () => {
        onChange?.();
        this.wake();
      },
    });
  }

  /** Sets where replies go. Those still on their way to an earlier listener are lost. */
  listen(onBytes: ((bytes: Uint8Array) => void) | undefined): void {
    this.#onBytes = onBytes;
    this.wake();
  }

  reply(bytes: Uint8Array): void {
    const { clock } = this.printer;
    const listener = this.#onBytes;
    for (const part of this.#splitReplies ? Array.from(bytes, (byte) => Uint8Array.of(byte)) : [bytes]) {
      this.#lastReplyAt = Math.max(this.#lastReplyAt, clock.now()) + (this.#splitReplies || 1);
      clock.after(this.#lastReplyAt - clock.now(), () => listener === this.#onBytes && listener?.(part));
    }
  }

  wake(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  async until(condition: () => boolean): Promise<void> {
    while (!condition()) await new Promise<void>((resolve) => this.#waiting.push(resolve));
  }
}

/** What the three choosers have in common. */
export class Chooser extends EventTarget {
  /** Set it to false to see what happens outside a click. */
  userGesture = true;
  /** Set it to false, and the user closes the chooser. */
  userChooses = true;

  protected choose<T>(listed: T[]): T {
    if (!this.userGesture) fail('SecurityError', 'Must be handling a user gesture to show a permission request.');
    return (this.userChooses ? listed.at(0) : undefined) ?? fail('NotFoundError', 'No device selected.');
  }
}
