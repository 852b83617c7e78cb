import { abortError, ignore, PrintError, toPrintError } from '../support/errors.js';
import { Mutex } from '../support/mutex.js';
import type { DeliveryTracker } from './session.js';

/** Runs one task at a time, in the order of the calls, and gives the error of a task that fails its `delivery`. */
export class TaskQueue {
  readonly #onIdle: () => void;
  readonly #mutex = new Mutex();

  constructor(onIdle: () => void) {
    this.#onIdle = onIdle;
  }

  get isBusy(): boolean {
    return this.#mutex.isLocked;
  }

  /** Resolves once no task is left. That includes the tasks that are added meanwhile. */
  async drained(): Promise<void> {
    while (this.isBusy) await this.#mutex.idle();
  }

  /**
   * `input` is prepared while earlier tasks run. If it fails, or if the signal aborts, the result rejects at once. A
   * task that is running then still keeps the later ones waiting until it has stopped.
   */
  add<Input, Result>(
    input: Promise<Input> | Input,
    task: (input: Input, tracker: DeliveryTracker) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      let hasStarted = false;
      let isHandedOver = false;
      const tracker: DeliveryTracker = {
        started: () => (hasStarted = true),
        refused: () => (hasStarted = false),
        handedOver: () => (isHandedOver = true),
        hasStarted: () => hasStarted,
      };
      // A task that has failed while it waited must not hold up the queue until its input is ready.
      let stopWaiting = ignore;
      const failed = new Promise<never>((_, fail) => (stopWaiting = fail));
      failed.catch(ignore);
      const fail = (cause: unknown): void => {
        const error = toPrintError(cause, 'invalid-argument');
        signal?.removeEventListener('abort', onAbort);
        stopWaiting();
        reject(hasStarted ? asPartial(error) : error);
      };
      const onAbort = (): void => {
        if (!isHandedOver) fail(abortError(signal as AbortSignal));
      };
      signal?.addEventListener('abort', onAbort);
      if (signal?.aborted) onAbort();
      Promise.resolve(input).catch(fail);
      const run = async (): Promise<void> => resolve(await task(await Promise.race([failed, input]), tracker));
      void this.#mutex
        .run(() => run().catch(fail))
        .then(() => {
          signal?.removeEventListener('abort', onAbort);
          if (!this.isBusy) this.#onIdle();
        });
    });
  }
}

function asPartial({ code, message, cause }: PrintError): PrintError {
  return new PrintError(code, `${message} Part of the job may be on paper.`, { cause, delivery: 'partial' });
}
