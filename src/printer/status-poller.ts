import type { Clock } from '../support/clock.js';
import { ignore } from '../support/errors.js';
import type { Connection } from './connection.js';

const WITHOUT_SESSION_MS = 1000;

/** Keeps the status of an idle printer fresh. */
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

  /** Starts the idle time afresh. */
  start(): void {
    this.stop();
    const connection = this.#connection;
    if (connection.state === 'closed') return;
    this.#cancel = this.#clock.after(connection.session?.checkInterval ?? WITHOUT_SESSION_MS, () => {
      this.#checkStatus().catch(ignore);
    });
  }

  stop(): void {
    this.#cancel();
  }
}
