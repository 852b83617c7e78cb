import { ignore } from './errors.js';

/** Runs asynchronous tasks one at a time, in the order of the calls. A task that fails does not stop the later ones. */
export class Mutex {
  #tail: Promise<void> = Promise.resolve();
  #pending = 0;

  /** Whether a task is running or waiting. A task no longer counts when the promise from its `run()` settles. */
  get isLocked(): boolean {
    return this.#pending > 0;
  }

  /**
   * Starts `task` when all earlier tasks have ended, and never during this call. It settles as the task does.
   * A task must not wait for a later task of the same mutex, because each would wait for the other.
   */
  run<T>(task: () => T | Promise<T>): Promise<T> {
    this.#pending++;
    const result = this.#tail.then(task).finally(() => this.#pending--);
    this.#tail = result.then(ignore, ignore);
    return result;
  }

  /** Resolves when the tasks that were given before this call have ended. It takes no lock, and never rejects. */
  idle(): Promise<void> {
    return this.#tail;
  }
}
