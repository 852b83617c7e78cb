import { systemClock, withDeadline } from '../../support/clock.js';
import { PrintError, toPrintError } from '../../support/errors.js';
import type { OwnerRequest, Failure, Message } from './messages.js';
import type { QueueWorker } from '../queue/queue-worker.js';

/** The owner may first have to finish a job and then search for a printer, which can each take several seconds. */
const RESPONSE_TIMEOUT_MS = 30_000;

export function toFailure(cause: unknown): Failure {
  const { code, message } = toPrintError(cause, 'disconnected');
  return { code, message };
}

async function perform(request: OwnerRequest, worker: QueueWorker): Promise<void> {
  if (request === 'connect') return worker.connect();
  if (request !== 'recover') throw new PrintError('unsupported', 'The tab that has the printer is older. Reload it.');
  if (!worker.printer) throw new PrintError('disconnected', 'The spool has no printer.');
  return worker.printer.recover();
}

/** Sends a request to the owner, whether that is this tab or another, and answers other tabs' requests. */
export class OwnerRequests {
  readonly #worker: () => QueueWorker | undefined;
  readonly #send: (message: Message) => void;
  readonly #pending = new Map<string, (error?: Failure) => void>();

  constructor(worker: () => QueueWorker | undefined, send: (message: Message) => void) {
    this.#worker = worker;
    this.#send = send;
  }

  async request(request: OwnerRequest): Promise<void> {
    const worker = this.#worker();
    if (worker) return perform(request, worker);
    const id = crypto.randomUUID();
    const answer = new Promise<Failure | undefined>((resolve) => this.#pending.set(id, resolve));
    this.#send({ type: 'ask', id, errand: request });
    const error = await withDeadline(
      systemClock,
      RESPONSE_TIMEOUT_MS,
      answer,
      () => new PrintError('timeout', 'The tab that has the printer does not answer. Reload or close it.'),
    ).finally(() => this.#pending.delete(id));
    if (error) throw new PrintError(error.code, error.message);
  }

  receive(message: Message): void {
    const worker = this.#worker();
    if (message.type === 'answer') this.#pending.get(message.id)?.(message.error);
    if (message.type !== 'ask' || !worker) return;
    const answer = (error?: Failure): void => this.#send({ type: 'answer', id: message.id, error });
    perform(message.errand, worker).then(
      () => answer(),
      (cause: unknown) => answer(toFailure(cause)),
    );
  }
}
