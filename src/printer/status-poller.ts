import type { Clock } from '../support/clock.js';
import { ignore } from '../support/errors.js';
import type { Connection } from './connection.js';

const WITHOUT_SESSION_MS = 1000;

/** Keeps the status of an idle printer fresh. */
export class StatusPoller {
  readonly #connection: Connection;
  readonly #clock: Clock;
  /** Runs a step as the only user of the link. */
  readonly #exclusively: (step: () => Promise<void>) => Promise<void>;
  #cancel = ignore;

  constructor(connection: Connection, clock: Clock, exclusively: (step: () => Promise<void>) => Promise<void>) {
    this.#connection = connection;
    this.#clock = clock;
    this.#exclusively = exclusively;
  }

  /** Starts the idle time afresh. */
  start(): void {
    this.stop();
    const connection = this.#connection;
    if (connection.state === 'closed') return;
    this.#cancel = this.#clock.after(connection.current?.session.checkInterval ?? WITHOUT_SESSION_MS, () => {
      this.#exclusively(async () => connection.current?.session.check()).catch(ignore);
    });
  }

  stop(): void {
    this.#cancel();
  }
}
