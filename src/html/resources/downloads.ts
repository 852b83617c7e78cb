// Downloads style sheets and fonts for all receipts of the page. A host that does not answer delays one receipt only.
import { type Clock, withDeadline } from '../../support/clock.js';
import { LruCache } from '../../support/lru-cache.js';

/** How long a receipt waits for all of its fonts together, and the same for its sheets and for each picture. */
export const DEADLINE_MS = 10_000;
/** The wait for a file after the deadline, or for one that was slow before. A server that is well answers within it. */
const GRACE_MS = 500;
/** A late download goes on this long for later receipts. Then it is aborted, so that a new request can be made. */
const ABORT_AFTER_MS = 60_000;
/** A CJK font from a font service comes in about a hundred files. */
const CACHED_FILES = 256;

export type Download = (address: string, signal: AbortSignal) => Promise<string>;

export const noAnswer = (): Error => new Error('no answer in time');

export class Downloads {
  readonly #clock: Clock;
  /** Files are kept as long as the page lives, as its own are, so that later receipts need no network. */
  readonly #files = new LruCache<string, string>(CACHED_FILES);
  /** The wait for each running download. Once it has rejected, later receipts fail at once instead of waiting again. */
  readonly #running = new Map<string, Promise<string>>();
  /** The addresses whose last download failed slowly. */
  readonly #slow = new Set<string>();

  constructor(clock: Clock) {
    this.#clock = clock;
  }

  /** Returns a function that loads files under one deadline, which starts with the first file that needs the network. */
  withSharedDeadline(download: Download): (address: string) => Promise<string> {
    let deadline: number | undefined;
    return async (address) => {
      const cached = this.#files.get(address);
      if (cached !== undefined) return cached;
      deadline ??= this.#clock.now() + DEADLINE_MS;
      const timeLeft = this.#slow.has(address) ? 0 : deadline - this.#clock.now();
      return this.#running.get(address) ?? this.#start(address, download, Math.max(GRACE_MS, timeLeft));
    };
  }

  #start(address: string, download: Download, limit: number): Promise<string> {
    const startedAt = this.#clock.now();
    const request = new AbortController();
    const cancelAbort = this.#clock.after(ABORT_AFTER_MS, () => request.abort());
    const file = download(address, request.signal).finally(() => {
      cancelAbort();
      this.#running.delete(address);
    });
    file.then(
      (content) => {
        this.#files.set(address, content);
        this.#slow.delete(address);
      },
      () => this.#clock.now() - startedAt > GRACE_MS && this.#slow.add(address),
    );
    const wait = withDeadline(this.#clock, limit, file, noAnswer);
    this.#running.set(address, wait);
    return wait;
  }
}
