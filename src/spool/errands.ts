import { systemClock, withDeadline } from '../support/clock.js';
import { PrintError, toPrintError } from '../support/errors.js';
import type { Errand, Failure, Message } from './messages.js';
import type { Owner } from './owner.js';

const ANSWER_MS = 30_000;

export function toFailure(cause: unknown): Failure {
  const { code, message } = toPrintError(cause, 'disconnected');
  return { code, message };
}

async function perform(errand: Errand, owner: Owner): Promise<void> {
  if (errand === 'connect') return owner.connect();
  if (errand !== 'recover') throw new PrintError('unsupported', 'The tab that has the printer is older. Reload it.');
  if (!owner.printer) throw new PrintError('disconnected', 'The spool has no printer.');
  return owner.printer.recover();
}

/** Has the owner do something, whichever tab it is in. */
export class Errands {
  readonly #owner: () => Owner | undefined;
  readonly #send: (message: Message) => void;
  readonly #waiting = new Map<string, (error?: Failure) => void>();

  constructor(owner: () => Owner | undefined, send: (message: Message) => void) {
    this.#owner = owner;
    this.#send = send;
  }

  async ask(errand: Errand): Promise<void> {
    const owner = this.#owner();
    if (owner) return perform(errand, owner);
    const id = crypto.randomUUID();
    const answer = new Promise<Failure | undefined>((resolve) => this.#waiting.set(id, resolve));
    this.#send({ type: 'ask', id, errand });
    const error = await withDeadline(
      systemClock,
      ANSWER_MS,
      answer,
      () => new PrintError('timeout', 'The tab that has the printer does not answer. Reload or close it.'),
    ).finally(() => this.#waiting.delete(id));
    if (error) throw new PrintError(error.code, error.message);
  }

  receive(message: Message): void {
    const owner = this.#owner();
    if (message.type === 'answer') this.#waiting.get(message.id)?.(message.error);
    if (message.type !== 'ask' || !owner) return;
    const answer = (error?: Failure): void => this.#send({ type: 'answer', id: message.id, error });
    perform(message.errand, owner).then(
      () => answer(),
      (cause: unknown) => answer(toFailure(cause)),
    );
  }
}
