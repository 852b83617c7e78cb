import type { RemoteJob, RemotePrinter } from '../../bridge/remote-printer.js';
import type { Outcome } from '../../printer/session.js';
import { ChangeSignal } from '../../support/change-signal.js';
import type { Clock } from '../../support/clock.js';
import { abortError, ignore, PrintError, toPrintError } from '../../support/errors.js';
import type { PageJob } from '../shared-printer.js';

export interface JobRequest extends Pick<RemoteJob, 'bytes' | 'profileId' | 'onProgress'> {
  /** Tells the page that the printer is ready. It is undefined if the page has not asked to be told. */
  onReady: (() => void) | undefined;
}

/** A page's `onStart` usually writes one record. If it takes longer than this, the other pages' jobs go first. */
const START_MS = 2000;
const LISTED_JOBS = 20;

/** A page's job in the bridge, from the page's request to print it until its end. */
export class JobFromPage {
  readonly #request: JobRequest;
  readonly #changes: ChangeSignal;
  readonly #aborter = new AbortController();
  readonly #entry: PageJob;
  /** Whether the job may print with no further word from the page. */
  #mayStart: boolean;
  #hasAsked = false;

  /** The job is added to `list`, which keeps only the latest ones. */
  constructor(request: JobRequest, list: PageJob[], clock: Clock) {
    this.#request = request;
    this.#changes = new ChangeSignal(clock);
    this.#mayStart = request.onReady === undefined;
    this.#entry = { submittedAt: Date.now(), size: request.bytes.length, state: 'queued' };
    if (list.push(this.#entry) > LISTED_JOBS) list.shift();
  }

  get isPrinting(): boolean {
    return this.#entry.state === 'printing';
  }

  async print(printer: RemotePrinter): Promise<Outcome> {
    try {
      const outcome = await this.#printWhenStarted(printer);
      Object.assign(this.#entry, { state: 'printed', outcome });
      return outcome;
    } catch (cause) {
      const { code, message, delivery } = toPrintError(cause, 'disconnected');
      Object.assign(this.#entry, { state: delivery === 'partial' ? 'unsure' : 'failed', error: { code, message } });
      throw cause;
    }
  }

  start(): void {
    this.#mayStart = true;
    this.#changes.notify();
  }

  abort(): void {
    this.#aborter.abort();
    this.#changes.notify();
  }

  /** A job that has arrived whole prints whole, unless it still needs the page's `start`. */
  pageHasGone(): void {
    if (!this.#mayStart) this.abort();
  }

  async #printWhenStarted(printer: RemotePrinter): Promise<Outcome> {
    const { bytes, profileId, onProgress, onReady } = this.#request;
    const { signal } = this.#aborter;
    const isAnswered = (): boolean => this.#mayStart || signal.aborted;
    const late = new PrintError('timeout', 'The page has not let its job start.');
    const onStart = async (): Promise<void> => {
      if (!this.#hasAsked) onReady?.();
      this.#hasAsked = true;
      if (!(await this.#changes.until(isAnswered, START_MS))) throw late;
      if (signal.aborted) throw abortError(signal);
      this.#entry.state = 'printing';
    };
    const print = (): Promise<Outcome> =>
      printer.print({ bytes, profileId, signal, onStart, onProgress, onHandedOver: ignore });
    try {
      return await print();
    } catch (error) {
      if (error !== late) throw error;
    }
    // The printer is free for others while this page stands still, and the job joins the queue again when it answers.
    while (!isAnswered()) await this.#changes.until(isAnswered, START_MS);
    return print();
  }
}
