import type { Clock } from '../support/clock.js';
import { ignore } from '../support/errors.js';
import type { Connection } from './connection.js';
import { isStopped } from './status.js';

const IDLE_MS = { reporting: 3000, polled: 1000 };

/**
 * Keeps the status of an idle printer fresh. Even one that reports by itself is asked now and then, because on a
 * serial line nothing else shows that it was switched off.
 */
export class Watch {
  readonly #connection: Connection;
  readonly #clock: Clock;
  /** Runs a step as the only user of the link. */
  readonly #exclusively: (step: () => Promise<void>) => Promise<void>;
  #cancel = ignore;
  #misses = 0;

  constructor(connection: Connection, clock: Clock, exclusively: (step: () => Promise<void>) => Promise<void>) {
    this.#connection = connection;
    this.#clock = clock;
    this.#exclusively = exclusively;
  }

  /** Starts the idle time afresh. */
  start(): void {
    this.stop();
    if (this.#connection.state === 'closed') return;
    const reporting = this.#connection.current?.channel.protocol.reportsChanges && !this.#misses;
    this.#cancel = this.#clock.after(
      reporting ? IDLE_MS.reporting : IDLE_MS.polled,
      () => void this.#exclusively(() => this.#check()).catch(ignore),
    );
  }

  stop(): void {
    this.#cancel();
  }

  async #check(): Promise<void> {
    const { channel, sender } = this.#connection.current ?? {};
    if (!channel || !sender || !channel.canProbe) return;
    // A printer that has never answered is asked too, in case it was only switched off. That must not hold up a job.
    if (channel.heardAt === -Infinity)
      return void (
        channel.probing || channel.probe().then((answered) => (sender.handshake.done &&= !answered), ignore)
      );
    this.#misses = (await channel.probe(!isStopped(channel.status) || this.#misses > 0)) ? 0 : this.#misses + 1;
    if (this.#misses) sender.handshake.done = false;
    if (this.#misses > 1) channel.setStatus({ online: false });
    if (!this.#misses && !sender.handshake.done && !isStopped(channel.status)) await sender.handshake.run(false);
  }
}
