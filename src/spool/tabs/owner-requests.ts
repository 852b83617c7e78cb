import { systemClock, withDeadline } from '../../support/clock.js';
import { PrintError, toPrintError } from '../../support/errors.js';
import type { OwnerRequest, Failure, Message } from './messages.js';
import type { QueueWorker } from '../queue/queue-worker.js';

const RESPONSE_TIMEOUT_MS = 30_000;

export function toFailure(cause: unknown): Failure {
  const { code, message } = toPrintError(cause, 'disconnected');
  return { code, message };
}

async function perform(errand: OwnerRequest, owner: QueueWorker): Promise<void> {
  if (errand === 'connect') return owner.connect();
  if (errand !== 'recover') throw new PrintError('unsupported', 'The tab that has the printer is older. Reload it.');
  if (!owner.printer) throw new PrintError('disconnected', 'The spool has no printer.');
  return owner.printer.recover();
}

/** Has the owner do something, whichever tab it is in. */
export class OwnerRequests {
  readonly #worker: () => QueueWorker | undefined;
  readonly #send: (message: Message) => void;
  readonly #pending = new Map<string, (error?: Failure) => void>();

  constructor(owner: () => QueueWorker | undefined, send: (message: Message) => void) {
    this.#worker = owner;
    this.#send = send;
  }

  async request(errand: OwnerRequest): Promise<void> {
    const owner = this.#worker();
    if (owner) return perform(errand, owner);
    const id = crypto.randomUUID();
    const answer = new Promise<Failure | undefined>((resolve) => this.#pending.set(id, resolve));
    this.#send({ type: 'ask', id, errand });
    const error = await withDeadline(
      systemClock,
      RESPONSE_TIMEOUT_MS,
      answer,
      () => new PrintError('timeout', 'The tab that has the printer does not answer. Reload or close it.'),
    ).finally(() => this.#pending.delete(id));
    if (error) throw new PrintError(error.code, error.message);
  }

  receive(message: Message): void {
    const owner = this.#worker();
    if (message.type === 'answer') this.#pending.get(message.id)?.(message.error);
    if (message.type !== 'ask' || !owner) return;
    const answer = (error?: Failure): void => this.#send({ type: 'answer', id: message.id, error });
    perform(message.errand, owner).then(
      () => answer(),
      (cause: unknown) => answer(toFailure(cause)),
    );
  }
}
