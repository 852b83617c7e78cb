import { PrintError } from '../support/errors.js';
import type { Link, Turns } from '../transports/transport.js';
import type { Line } from './line.js';
import { MAX_MESSAGE_BYTES, type Purpose, type Traits, type TurnResult } from './messages.js';

/** One printer of the bridge, which other pages may use between our turns. */
export class BridgeLink implements Link {
  readonly twoWay: boolean;
  readonly backPressure: boolean;
  readonly isSerialLine: boolean;
  readonly turns: Turns;
  readonly #line: Line;
  #holding = false;

  constructor(line: Line, { twoWay, queued, serial }: Traits) {
    this.#line = line;
    this.twoWay = twoWay;
    this.backPressure = !serial;
    this.isSerialLine = serial;
    this.turns = { queued, take: (purpose, signal) => this.#take(purpose, signal), end: (whole) => this.#end(whole) };
  }

  /** Code that knows only the public `Link` takes no turns, so each of its writes is one. */
  async write(bytes: Uint8Array): Promise<void> {
    const alone = !this.#holding;
    const steps: Promise<unknown>[] = alone ? [this.#line.ask({ type: 'take', purpose: 'job' }, 'turn')] : [];
    // All are asked for at once, so that no other request can come between them. The line sends them in turn.
    for (let at = 0; at < bytes.length; at += MAX_MESSAGE_BYTES)
      steps.push(this.#line.ask(bytes.slice(at, at + MAX_MESSAGE_BYTES), 'written'));
    if (alone) steps.push(this.#line.ask({ type: 'end', complete: true }, 'ended'));
    await Promise.all(steps);
  }

  async close(): Promise<void> {
    this.#line.close();
  }

  async #take(purpose: Purpose, signal?: AbortSignal): Promise<TurnResult> {
    const { result } = await this.#line.ask({ type: 'take', purpose }, 'turn', signal);
    this.#holding = result !== 'declined';
    // A turn that came despite the abort is returned: the caller ends it, and must learn whether it was regained.
    if (!this.#holding && signal?.aborted)
      throw new PrintError('aborted', 'The job was aborted.', { cause: signal.reason });
    return result;
  }

  async #end(complete: boolean): Promise<void> {
    if (!this.#holding) return;
    this.#holding = false;
    await this.#line.ask({ type: 'end', complete }, 'ended');
  }
}
