import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Purpose, TurnResult } from '../bridge/messages.js';
import { ignore, messageOf, PrintError } from '../support/errors.js';
import type { Outlet, OutletListener, Target } from './targets/target.js';

/** A page, as a printer sees it. */
export interface User {
  data(bytes: Uint8Array): void;
  /** The printer went away during this page's turn. */
  lost(error: PrintError): void;
}

/** In milliseconds. */
const TIMING = {
  /** A printer is kept this long after a job, since the next often follows at once. */
  linger: 500,
  /** After letting go, this long passes before it is held again only to be asked for its status. */
  statusGap: 2000,
  /** A printer that refuses may be serving another till, so it counts as away only after this long. */
  refused: 5000,
  retry: 250,
};

/** Gives one printer to one page at a time, and holds it only while it is in use. */
export class SharedPrinter {
  readonly target: Target;
  /** Those who want a turn, in order. The first one has it. */
  readonly #line: { user: User; admit(): void }[] = [];
  #outlet: Outlet | undefined;
  /** Who has had the printer since it was last connected or used by another. Its replies go there. */
  #lastUser: User | undefined;
  #purpose: Purpose = 'job';
  #writing = false;
  #closing: Promise<void> = Promise.resolve();
  #idleTimer: NodeJS.Timeout | undefined;
  /** Infinity while it is being let go. */
  #releasedAt = -Infinity;
  #refusedSince: number | undefined;

  constructor(target: Target) {
    this.target = target;
  }

  /** Whether a page is waiting behind the one that has the turn. */
  get contested(): boolean {
    return this.#line.length > 1;
  }

  /** Rejects if the printer cannot be reached. */
  async take(user: User, purpose: Purpose, signal: AbortSignal): Promise<TurnResult> {
    const resting = !this.#outlet && performance.now() - this.#releasedAt < TIMING.statusGap;
    if (purpose === 'status' && (this.#line.length || resting || this.target.queued)) return 'declined';
    let result: TurnResult = 'declined';
    try {
      await this.#waitInLine(user, signal);
      if (signal.aborted) return result;
      clearTimeout(this.#idleTimer);
      this.#purpose = purpose;
      if (this.#outlet || (await this.#connect(purpose, signal))) {
        result = this.#lastUser === user ? 'kept' : 'regained';
        this.#lastUser = user;
      }
      return result;
    } finally {
      if (result === 'declined') this.#leaveLine(user);
    }
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.#writing = true;
    try {
      if (!this.#outlet) throw new Error('it closed the connection');
      await this.#outlet.write(bytes);
    } catch (cause) {
      void this.#release('drop');
      throw lostError(cause);
    } finally {
      this.#writing = false;
    }
  }

  /** Ends the turn of `user`. It rejects if a queue does not take the document. */
  async end(user: User, complete: boolean): Promise<void> {
    try {
      if (this.target.queued) await this.#release(complete ? 'finish' : 'drop');
    } finally {
      this.#leaveLine(user);
    }
  }

  /** For a page that has gone in the middle of its turn. */
  abandon(user: User): void {
    if (this.#line[0]?.user !== user) return;
    // The next page gets a new connection, so that no answer that is still due can reach it.
    void this.#release(this.#writing || this.target.queued ? 'drop' : 'finish');
    this.#leaveLine(user);
  }

  /** Resolves when all that was accepted has been passed on. */
  async close(): Promise<void> {
    clearTimeout(this.#idleTimer);
    await this.#release(this.target.queued ? 'drop' : 'finish');
  }

  #waitInLine(user: User, signal: AbortSignal): Promise<void> {
    return new Promise((admit) => {
      signal.addEventListener('abort', () => admit());
      if (this.#line.push({ user, admit }) === 1) admit();
    });
  }

  #leaveLine(user: User): void {
    const place = this.#line.findIndex((entry) => entry.user === user);
    if (place >= 0) this.#line.splice(place, 1);
    if (place !== 0) return;
    if (this.#line.length) return this.#line[0].admit();
    clearTimeout(this.#idleTimer);
    if (this.#outlet)
      this.#idleTimer = setTimeout(() => this.#release('finish'), this.#purpose === 'job' ? TIMING.linger : 0);
  }

  /** Resolves with false if the turn is withdrawn, or is for status and the printer may only be busy. */
  async #connect(purpose: Purpose, signal: AbortSignal): Promise<boolean> {
    await Promise.race([this.#closing, once(signal, 'abort')]);
    if (purpose === 'job') this.#refusedSince = undefined;
    while (!signal.aborted) {
      const triedAt = performance.now();
      try {
        await this.#open(signal);
        this.#refusedSince = undefined;
        return true;
      } catch (error) {
        if (signal.aborted) break;
        this.#refusedSince ??= triedAt;
        const mayBeBusy = error instanceof PrintError && error.code === 'disconnected';
        if (!mayBeBusy || performance.now() - this.#refusedSince >= TIMING.refused) throw error;
        if (purpose === 'status') break;
        await sleep(TIMING.retry, undefined, { signal }).catch(ignore);
      }
    }
    return false;
  }

  async #open(signal: AbortSignal): Promise<void> {
    const opened: { outlet?: Outlet } = {};
    const isCurrent = (): boolean => opened.outlet !== undefined && opened.outlet === this.#outlet;
    const listener: OutletListener = {
      data: (bytes) => void (isCurrent() && this.#lastUser?.data(bytes)),
      lost: (cause) => {
        if (!isCurrent()) return;
        void this.#release('drop');
        this.#line.at(0)?.user.lost(lostError(cause));
      },
    };
    this.#outlet = opened.outlet = await this.target.connect(listener, signal);
  }

  #release(how: 'finish' | 'drop'): Promise<void> {
    const outlet = this.#outlet;
    if (!outlet) return this.#closing;
    this.#outlet = this.#lastUser = undefined;
    this.#releasedAt = Infinity;
    const released = outlet[how]();
    this.#closing = released.catch(ignore).then(() => void (this.#releasedAt = performance.now()));
    return released;
  }
}

function lostError(cause: unknown): PrintError {
  if (cause instanceof PrintError) return cause;
  return new PrintError(
    'disconnected',
    `The bridge lost the printer (${messageOf(cause)}). Check its cable and power.`,
    { cause },
  );
}
