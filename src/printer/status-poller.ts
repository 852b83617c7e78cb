import type { Clock } from '../support/clock.js';
import { ignore } from '../support/errors.js';
import type { Connection } from './connection.js';
import { IDLE_POLL_MS } from './time-limits.js';

/** Polls the status of an idle printer. `Printer` starts it whenever its queue is empty, which includes the end of a poll. */
export class StatusPoller {
  readonly #connection: Connection;
  readonly #clock: Clock;
  readonly #checkStatus: () => Promise<void>;
  #cancel = ignore;

  constructor(connection: Connection, clock: Clock, checkStatus: () => Promise<void>) {
    this.#connection = connection;
    this.#clock = clock;
    this.#checkStatus = checkStatus;
  }

  /** Schedules the next poll, in place of any that was scheduled. */
  start(): void {
    this.stop();
    const connection = this.#connection;
    if (connection.state === 'closed') return;
    this.#cancel = this.#clock.after(connection.session?.checkInterval ?? IDLE_POLL_MS.usual, () => {
      this.#checkStatus().catch(ignore);
    });
  }

  stop(): void {
    this.#cancel();
  }
}
