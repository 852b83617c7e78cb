import { abortError, ignore, PrintError, toPrintError } from '../support/errors.js';
import type { DeliveryTracker } from './session.js';

/** Runs one task at a time, in the order of the calls. */
export class TaskQueue {
  readonly #onIdle: () => void;
  #last: Promise<unknown> = Promise.resolve();
  #length = 0;

  constructor(onIdle: () => void) {
    this.#onIdle = onIdle;
  }

  get length(): number {
    return this.#length;
  }

  /** Resolves once no task is left, those that are added meanwhile included. */
  async drained(): Promise<void> {
    while (this.#length) await this.#last;
  }

  /**
   * `input` is made ready while earlier tasks run. If it fails, or the signal aborts, the caller hears at once; the
   * task itself keeps its turn until it has stopped.
   */
  add<Input, Result>(
    input: Promise<Input> | Input,
    task: (input: Input, tracker: DeliveryTracker) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    return new Promise((resolve, reject) => {
      let started = false;
      let handedOver = false;
      const tracker: DeliveryTracker = {
        started: () => (started = true),
        refused: () => (started = false),
        handedOver: () => (handedOver = true),
        hasStarted: () => started,
      };
      let stopWaiting = ignore;
      const failed = new Promise<never>((_, fail) => (stopWaiting = fail));
      failed.catch(ignore);
      const fail = (cause: unknown): void => {
        const error = toPrintError(cause, 'invalid-argument');
        signal?.removeEventListener('abort', onAbort);
        stopWaiting();
        reject(
          started
            ? new PrintError(error.code, `${error.message} Part of the job may be on paper.`, {
                cause: error.cause,
                delivery: 'partial',
              })
            : error,
        );
      };
      const onAbort = (): void => {
        if (!handedOver) fail(abortError(signal as AbortSignal));
      };
      signal?.addEventListener('abort', onAbort);
      if (signal?.aborted) onAbort();
      Promise.resolve(input).catch(fail);
      this.#length++;
      this.#last = this.#last
        .then(() => Promise.race([failed, input]))
        .then((ready) => task(ready, tracker))
        .then(resolve, fail)
        .finally(() => {
          signal?.removeEventListener('abort', onAbort);
          if (--this.#length === 0) this.#onIdle();
        });
    });
  }
}
