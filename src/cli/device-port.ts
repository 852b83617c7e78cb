import { type Clock, sleep } from '../support/clock.js';
import { abortError, ignore, messageOf, PrintError, toPrintError } from '../support/errors.js';
import { Mutex } from '../support/mutex.js';
import type { Outlet, OutletListener, Target } from './targets/target.js';

/** Whoever writes to the device: a `Printer` in the bridge, or a page that sends bytes of its own. */
export interface PortUser {
  data(bytes: Uint8Array): void;
  /** The device went away while this user had it. */
  lost(error: PrintError): void;
}

export interface UseOptions {
  /** How long to go on trying a device that cannot be reached. With 0, it is tried once. */
  patience: number;
  /** The device is released soon after a status check, since no job is likely to follow. */
  isStatusCheck?: boolean;
  signal?: AbortSignal;
}

/** How long the device stays connected after a task. A job is often followed by another, and a status by a late reply. */
const LINGER_MS = { job: 500, statusCheck: 50 };
/** A printer that refuses connections may be serving another program, so it counts as away only after this long. */
export const AWAY_AFTER_MS = 5000;
/** A printer needs a moment to listen again after a connection has ended, so the first retry comes soon. */
const RETRY_MS = { first: 10, longest: 250 };

/**
 * The bridge's connection to one device. It has one user at a time, and it is open only while it is in use, because
 * many printers take only one connection and other programs may need it.
 */
export class DevicePort {
  /** How often a user has stopped in the middle of a command, which the next user must then complete with padding. */
  interruptions = 0;
  readonly #target: Target;
  readonly #clock: Clock;
  readonly #mutex = new Mutex();
  readonly #closed = new AbortController();
  #outlet: Outlet | undefined;
  /** The user whose task is running. */
  #holder: PortUser | undefined;
  /** The last user of the present connection, who gets the device's replies. */
  #lastUser: PortUser | undefined;
  #waiting = 0;
  #writes = 0;
  /** The bytes of jobs on this connection that the printer has not confirmed. */
  #unconfirmedBytes = 0;
  #releasing: Promise<void> | undefined;
  #cancelLinger = ignore;
  #failure: { error: PrintError; firstAt: number; lastAt: number } | undefined;

  constructor(target: Target, clock: Clock) {
    this.#target = target;
    this.#clock = clock;
  }

  get isInUse(): boolean {
    return this.#mutex.isLocked;
  }

  /** How many users wait behind the one that has the device. */
  get waiting(): number {
    return this.#waiting;
  }

  /** Why the device cannot be reached, once it is certain that it is not just busy. */
  get awayError(): PrintError | undefined {
    const failure = this.#failure;
    const isAway = failure && (!mayBeBusy(failure.error) || failure.lastAt - failure.firstAt >= AWAY_AFTER_MS);
    return isAway ? failure.error : undefined;
  }

  /** Runs `task` after all earlier ones, with the device connected. `isKept` says that nobody else can have used it since `user` did. */
  use<T>(user: PortUser, options: UseOptions, task: (isKept: boolean) => Promise<T>): Promise<T> {
    const askedAt = this.#clock.now();
    this.#waiting++;
    return this.#mutex.run(async () => {
      this.#waiting--;
      this.#cancelLinger();
      this.#holder = user;
      try {
        await this.#connectWithin(askedAt, options);
        const isKept = this.#lastUser === user;
        this.#lastUser = user;
        return await task(isKept);
      } finally {
        this.#holder = undefined;
        if (this.#target.queued) void this.#release('drop');
        else if (this.#outlet)
          this.#cancelLinger = this.#clock.after(LINGER_MS[options.isStatusCheck ? 'statusCheck' : 'job'], () =>
            this.#release('finish'),
          );
      }
    });
  }

  /** Connects again for the user whose task is running. It rejects for any other, whose bytes would disturb that task. */
  async reconnect(user: PortUser): Promise<void> {
    if (this.#holder === user && !this.#outlet) await this.#connect();
    if (this.#holder !== user) {
      if (!this.#holder) void this.#release('finish');
      throw this.#failure?.error ?? lostError('its connection has ended');
    }
    this.#lastUser = user;
  }

  async write(user: PortUser, bytes: Uint8Array): Promise<void> {
    const outlet = this.#lastUser === user ? this.#outlet : undefined;
    if (!outlet) throw lostError('it closed the connection');
    this.#writes++;
    try {
      await outlet.write(bytes);
    } catch (cause) {
      if (outlet === this.#outlet) void this.#release('drop');
      throw lostError(cause);
    } finally {
      this.#writes--;
    }
  }

  /** Notes bytes that the printer may not have read yet, so that the next connection waits until it has. */
  noteUnconfirmed(count: number): void {
    this.#unconfirmedBytes += count;
  }

  /** Gives a system queue what was written, as one document. It rejects if the queue refuses. */
  async submitDocument(): Promise<void> {
    if (this.#target.queued) await this.#release('finish');
  }

  /** Ends the connection if it is this user's. The next user gets a new one, on which no old reply can arrive. */
  async disconnect(user: PortUser): Promise<void> {
    if (this.#lastUser === user) await this.#release(this.#writes || this.#target.queued ? 'drop' : 'finish');
  }

  /** Resolves when all that was written has been passed on. */
  async close(): Promise<void> {
    this.#closed.abort();
    this.#cancelLinger();
    if (this.#lastUser) await this.disconnect(this.#lastUser);
    await this.#releasing;
  }

  async #connectWithin(askedAt: number, { patience, signal }: UseOptions): Promise<void> {
    for (let pause = RETRY_MS.first; ; pause = Math.min(2 * pause, RETRY_MS.longest)) {
      if (this.#closed.signal.aborted) throw new PrintError('disconnected', 'The bridge is shutting down.');
      if (signal?.aborted) throw abortError(signal);
      if (this.#outlet) return;
      try {
        await this.#connect();
      } catch (error) {
        const since = Math.max(askedAt, this.#failure?.firstAt ?? 0);
        if (!mayBeBusy(error) || this.#clock.now() - since >= patience) throw error;
        await sleep(this.#clock, pause);
      }
    }
  }

  async #connect(): Promise<void> {
    await this.#releasing;
    const triedAt = this.#clock.now();
    let outlet: Outlet | undefined;
    const isCurrent = (): boolean => outlet !== undefined && outlet === this.#outlet;
    const listener: OutletListener = {
      data: (bytes) => void (isCurrent() && this.#lastUser?.data(bytes)),
      lost: (cause) => {
        if (!isCurrent()) return;
        void this.#release('drop');
        // Some printers close an idle connection themselves, which loses nothing.
        this.#holder?.lost(lostError(cause));
      },
    };
    try {
      outlet = await this.#target.connect(listener, this.#closed.signal);
    } catch (cause) {
      const error = toPrintError(cause, 'disconnected');
      this.#failure = { error, firstAt: this.#failure?.firstAt ?? triedAt, lastAt: this.#clock.now() };
      throw error;
    }
    this.#failure = undefined;
    // A reconnection whose task has ended can overlap with the next task's own.
    if (this.#outlet) await outlet.drop();
    else this.#outlet = outlet;
  }

  async #release(how: 'finish' | 'drop'): Promise<void> {
    const outlet = this.#outlet;
    if (!outlet) return;
    const released = how === 'drop' ? outlet.drop() : outlet.finish(this.#unconfirmedBytes);
    this.#outlet = this.#lastUser = undefined;
    this.#unconfirmedBytes = 0;
    this.#releasing = released.catch(ignore);
    await released;
  }
}

function mayBeBusy(error: unknown): boolean {
  return error instanceof PrintError && error.code === 'disconnected';
}

function lostError(cause: unknown): PrintError {
  if (cause instanceof PrintError) return cause;
  return new PrintError(
    'disconnected',
    `The bridge lost the printer (${messageOf(cause)}). Check its cable and power.`,
    { cause },
  );
}
