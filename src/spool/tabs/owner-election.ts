import { ChangeSignal } from '../../support/change-signal.js';
import { systemClock } from '../../support/clock.js';
import { ignore, nameOf } from '../../support/errors.js';
import type { Message } from './messages.js';
import type { QueueWorker } from '../queue/queue-worker.js';

export interface OwnerElectionOptions {
  /** The name of the Web Lock. */
  key: string;
  createWorker(): QueueWorker;
  hasPendingJobs(): Promise<boolean>;
  send(message: Message): void;
  /** Called when this tab becomes the owner, and when it stops being the owner. */
  onChange(): void;
}

/**
 * An owner that misses four pings in a row, in 8 s, counts as frozen. Pings are counted and not timed, because this tab
 * may have been asleep too.
 */
const PING = { every: 2000, misses: 4 };
/**
 * How long a claim waits for the lock, and how often it is repeated. An owner that supports handover needs time to
 * finish its job. An owner of the first release never hands over, so the claim fails soon.
 */
const HANDOVER_MS = { supported: 60_000, unsupported: 3000, repeat: 500 };
/**
 * Every tab that notices the loss of its spool's lock also holds this shared lock. The spool's lock is stolen only from
 * such a tab, because a tab of the first release would go on printing beside the new owner.
 */
const SUPPORTS_HANDOVER_LOCK = 'thermal-receipt-spool-gives-way';

function whenAborted(signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => (signal.aborted ? resolve(null) : signal.addEventListener('abort', resolve)));
}

/** Leader election between tabs. The tab that holds the spool's Web Lock is the owner, and runs the `QueueWorker`. */
export class OwnerElection {
  /** Set while this tab holds the lock. */
  worker: QueueWorker | undefined;
  readonly #options: OwnerElectionOptions;
  readonly #changes = new ChangeSignal(systemClock);
  readonly #ending = new AbortController();
  /** Aborting this cancels the request for the lock, or releases the lock at once if this tab holds it. */
  #request = new AbortController();
  /** The worker until it has stopped. If the lock is stolen, it still finishes its job after `worker` is unset. */
  #runningWorker: QueueWorker | undefined;
  #ended: Promise<unknown> = Promise.resolve();
  #frozen = false;
  #stealNext = false;
  #othersWait = false;
  #missedPings = 0;
  /** The client id of the tab that was last seen to hold the lock. */
  #holder: string | undefined;

  constructor(options: OwnerElectionOptions) {
    this.#options = options;
  }

  start(): void {
    const { signal } = this.#ending;
    globalThis.document?.addEventListener('freeze', () => this.#freeze(), { signal });
    globalThis.document?.addEventListener('resume', () => this.#resume(), { signal });
    this.#ended = navigator.locks.request(SUPPORTS_HANDOVER_LOCK, { mode: 'shared' }, () => this.#run()).catch(ignore);
    void this.#monitorOwner();
  }

  /** Leaves the election permanently. A job that has begun gets `grace` milliseconds to finish. */
  async end(grace = 0): Promise<void> {
    this.#ending.abort();
    this.#changes.notify();
    this.#releaseLock();
    const cancel = systemClock.after(grace, () => this.#runningWorker?.stopNow());
    await this.#ended;
    cancel();
  }

  /** Asks the other tabs to let this one be the owner. Resolves with undefined if they do not. */
  async claim(): Promise<QueueWorker | undefined> {
    const isOver = (): boolean => this.worker?.isRunning === true || this.#ending.signal.aborted;
    for (let waited = 0; !isOver(); waited += HANDOVER_MS.repeat) {
      const { supportsHandover } = await this.#queryLocks();
      if (waited >= (supportsHandover ? HANDOVER_MS.supported : HANDOVER_MS.unsupported)) return undefined;
      if (!isOver()) this.#options.send({ type: 'claim' });
      await this.#changes.until(isOver, HANDOVER_MS.repeat);
    }
    return this.worker;
  }

  receive({ type }: Message): void {
    if (type === 'pong') this.#missedPings = 0;
    else if (type === 'claim') this.#releaseLock();
    else if (type === 'hello' || type === 'ping') this.#othersWait = true;
    if (type === 'ping' && this.worker) this.#options.send({ type: 'pong' });
  }

  /** Lets the other tabs go first. This tab then requests the lock again, behind them. */
  #releaseLock(): void {
    if (this.#runningWorker) this.#runningWorker.stopAfterJob();
    else this.#request.abort();
  }

  /**
   * No code runs after the `freeze` event, so the lock must be released without waiting. If no other tab waits for the
   * lock, this tab keeps its printer and its job.
   */
  #freeze(): void {
    if (this.worker && !this.#othersWait) return;
    this.#frozen = true;
    this.#runningWorker?.abandon();
    this.#request.abort();
  }

  #resume(): void {
    this.#frozen = false;
    this.#changes.notify();
  }

  async #run(): Promise<void> {
    while (!this.#ending.signal.aborted) {
      if (this.#frozen) await this.#changes.next(PING.every);
      else await this.#holdLockOnce();
    }
  }

  async #holdLockOnce(): Promise<void> {
    const { key, createWorker: makeOwner, onChange } = this.#options;
    const { signal } = (this.#request = new AbortController());
    const how = this.#stealNext ? { steal: true } : { signal };
    this.#stealNext = false;
    let work: Promise<void> | undefined;
    const own = async (): Promise<void> => {
      if (signal.aborted) return;
      this.worker = this.#runningWorker = makeOwner();
      work = this.worker.run();
      this.#changes.notify();
      onChange();
      await Promise.race([work, whenAborted(signal)]);
    };
    await navigator.locks.request(key, how, own).catch((error: unknown) => {
      // An AbortError means that the request was cancelled or the lock was stolen. Any other error would only repeat.
      if (nameOf(error) !== 'AbortError') this.#ending.abort();
    });
    if (!work) return;
    this.worker = undefined;
    this.#runningWorker?.stopAfterJob();
    onChange();
    await work;
    this.#runningWorker = undefined;
  }

  async #monitorOwner(): Promise<void> {
    while (!(await this.#changes.until(() => this.#ending.signal.aborted, PING.every)))
      await this.#checkOwner().catch(ignore);
  }

  /** A tab that hangs or shows `alert()` gets no `freeze` event. So the other tabs ping it, and steal the lock. */
  async #checkOwner(): Promise<void> {
    const { send, hasPendingJobs } = this.#options;
    const isOverdue = this.#missedPings >= PING.misses && (await hasPendingJobs());
    const { holder, supportsHandover, othersWait } = await this.#queryLocks();
    this.#othersWait = othersWait;
    if (this.#runningWorker || this.#frozen || holder !== this.#holder || !supportsHandover) this.#missedPings = 0;
    this.#holder = holder;
    if (isOverdue && this.#missedPings) {
      this.#missedPings = 0;
      this.#stealNext = true;
      this.#request.abort();
    } else if (!this.#runningWorker) {
      this.#missedPings++;
      send({ type: 'ping' });
    }
  }

  async #queryLocks(): Promise<{ holder: string | undefined; supportsHandover: boolean; othersWait: boolean }> {
    const { key } = this.#options;
    const { held = [], pending = [] } = await navigator.locks.query();
    const holder = held.find(({ name }) => name === key)?.clientId;
    return {
      holder,
      supportsHandover:
        !holder || held.some(({ name, clientId }) => name === SUPPORTS_HANDOVER_LOCK && clientId === holder),
      othersWait: pending.some(({ name }) => name === key),
    };
  }
}
