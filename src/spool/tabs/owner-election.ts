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
  /** This tab has become the owner, or has ceased to be. */
  onChange(): void;
}

/** An owner that misses this many pings in a row is frozen. They are counted, since this tab may have slept too. */
const PING = { every: 2000, misses: 4 };
/** How long an owner gets to hand over, which includes finishing its job. One of release 1.0 never does. */
const HANDOVER_MS = { willing: 60_000, unwilling: 3000, reminder: 500 };
/**
 * A shared lock that marks the tabs which notice when their spool's lock is taken from them. A tab of release 1.0 would
 * go on printing beside the new owner.
 */
const SUPPORTS_HANDOVER_LOCK = 'thermal-receipt-spool-gives-way';

function whenAborted(signal: AbortSignal): Promise<unknown> {
  return new Promise((resolve) => (signal.aborted ? resolve(null) : signal.addEventListener('abort', resolve)));
}

/** Decides which tab drives a spool's printer: the one with the lock, for as long as it runs. */
export class OwnerElection {
  /** Set while this tab holds the lock. */
  worker: QueueWorker | undefined;
  readonly #options: OwnerElectionOptions;
  readonly #changes = new ChangeSignal(systemClock);
  readonly #ending = new AbortController();
  /** Aborting it leaves the line for the lock, or lets go of the lock at once. */
  #request = new AbortController();
  /** The owner until it has stopped, which is after the loss of the lock if that was taken from it. */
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

  /** Stops for good. A job that has begun gets `grace` milliseconds to finish. */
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
    for (let waited = 0; !isOver(); waited += HANDOVER_MS.reminder) {
      const { givesWay } = await this.#queryLocks();
      if (waited >= (givesWay ? HANDOVER_MS.willing : HANDOVER_MS.unwilling)) return undefined;
      if (!isOver()) this.#options.send({ type: 'claim' });
      await this.#changes.until(isOver, HANDOVER_MS.reminder);
    }
    return this.worker;
  }

  receive({ type }: Message): void {
    if (type === 'pong') this.#missedPings = 0;
    else if (type === 'claim') this.#releaseLock();
    else if (type === 'hello' || type === 'ping') this.#othersWait = true;
    if (type === 'ping' && this.worker) this.#options.send({ type: 'pong' });
  }

  /** Goes to the end of the line. */
  #releaseLock(): void {
    if (this.#runningWorker) this.#runningWorker.stopAfterJob();
    else this.#request.abort();
  }

  /** Nothing runs after this event, so it cannot wait for anything. A tab that is alone keeps its printer and its job. */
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
      // That is how both leaving the line and being robbed of the lock end.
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

  /** A tab in `alert()`, or one that hangs, gets no `freeze` event. So the others ask, and take the lock by force. */
  async #checkOwner(): Promise<void> {
    const { send, hasPendingJobs } = this.#options;
    const isOverdue = this.#missedPings >= PING.misses && (await hasPendingJobs());
    const { holder, givesWay, othersWait } = await this.#queryLocks();
    this.#othersWait = othersWait;
    if (this.#runningWorker || this.#frozen || holder !== this.#holder || !givesWay) this.#missedPings = 0;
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

  async #queryLocks(): Promise<{ holder: string | undefined; givesWay: boolean; othersWait: boolean }> {
    const { key } = this.#options;
    const { held = [], pending = [] } = await navigator.locks.query();
    const holder = held.find(({ name }) => name === key)?.clientId;
    return {
      holder,
      givesWay: !holder || held.some(({ name, clientId }) => name === SUPPORTS_HANDOVER_LOCK && clientId === holder),
      othersWait: pending.some(({ name }) => name === key),
    };
  }
}
