import type { WebSocket } from 'ws';
import { PROTOCOL_VERSION, type Reply, type Request } from '../bridge/messages.js';
import { isRecord } from '../support/checks.js';
import { PrintError, quote, toPrintError } from '../support/errors.js';
import type { SharedPrinter, User } from './shared-printer.js';

/** A hidden tab's timers may run only once a minute, so a page counts as frozen after two. */
const FROZEN_MS = 120_000;
/** Of a printer's answers that the page has not read. */
const MAX_UNREAD_BYTES = 2 ** 20;

function misuse(what: string): PrintError {
  return new PrintError('invalid-argument', `The bridge got ${what}. Use it through thermal-receipt/bridge.`);
}

function parse(text: string): Request {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw misuse('a message that is not JSON');
  }
  const { type, printer, purpose, complete } = isRecord(value) ? value : ({} as Record<string, unknown>);
  if (type === 'open' && typeof printer === 'string') return { type, printer };
  if (type === 'take' && (purpose === 'job' || purpose === 'status')) return { type, purpose };
  if (type === 'end' && typeof complete === 'boolean') return { type, complete };
  if (type === 'cancel') return { type };
  throw misuse('a request that it does not know');
}

/** Serves one WebSocket, which may open one of the named printers. */
export class Page implements User {
  readonly #socket: WebSocket;
  readonly #printers: ReadonlyMap<string, SharedPrinter>;
  readonly #onFailure: (error: PrintError) => void;
  #printer: SharedPrinter | undefined;
  #answering = false;
  #hasTurn = false;
  #gone = false;
  #taking: AbortController | undefined;
  #frozenTimer: NodeJS.Timeout | undefined;

  constructor(socket: WebSocket, printers: ReadonlyMap<string, SharedPrinter>, onFailure: (error: PrintError) => void) {
    this.#socket = socket;
    this.#printers = printers;
    this.#onFailure = onFailure;
    socket.on('message', (message: Buffer, binary) => {
      this.#receive(message, binary).catch((error: unknown) => this.lost(toPrintError(error, 'disconnected')));
    });
    socket.on('error', () => this.#leave());
    socket.on('close', () => this.#leave());
    this.#send({ type: 'hello', version: PROTOCOL_VERSION, printers: [...printers.keys()] });
  }

  data(bytes: Uint8Array): void {
    if (this.#gone) return;
    if (this.#socket.bufferedAmount < MAX_UNREAD_BYTES) this.#socket.send(bytes);
    else this.lost(new PrintError('disconnected', 'The printer sends more than the page reads. Check its address.'));
  }

  lost(error: PrintError): void {
    if (this.#gone) return;
    this.#onFailure(error);
    this.#send({ type: 'failed', code: error.code, message: error.message, delivery: error.delivery });
    this.#socket.close();
    this.#leave();
  }

  async #receive(message: Buffer, binary: boolean): Promise<void> {
    if (this.#gone) return;
    const request = binary ? message : parse(message.toString());
    if ('type' in request && request.type === 'cancel') return this.#taking?.abort();
    if (this.#answering) throw misuse('a request before it had answered the last');
    clearTimeout(this.#frozenTimer);
    this.#answering = true;
    const reply = await this.#answer(request);
    this.#answering = false;
    if (this.#gone) return this.#leave();
    if (this.#hasTurn) this.#watchForFreeze();
    this.#send(reply);
  }

  async #answer(request: Request | Buffer): Promise<Reply> {
    const printer = this.#printer;
    if (Buffer.isBuffer(request)) {
      if (!printer || !this.#hasTurn) throw misuse('bytes outside a turn');
      await printer.write(request);
      return { type: 'written' };
    }
    if (request.type === 'open' && !printer) return this.#open(request.printer);
    if (request.type === 'take' && printer && !this.#hasTurn) {
      this.#taking = new AbortController();
      const result = await printer.take(this, request.purpose, this.#taking.signal);
      this.#hasTurn = result !== 'declined';
      return { type: 'turn', result };
    }
    if (request.type === 'end' && printer && this.#hasTurn) {
      this.#hasTurn = false;
      await printer.end(this, request.complete);
      return { type: 'ended' };
    }
    throw misuse(`"${request.type}" out of order`);
  }

  async #open(name: string): Promise<Reply> {
    this.#printer = this.#printers.get(name);
    if (!this.#printer)
      throw new PrintError('disconnected', `The bridge has no printer ${quote(name)}. Start it with that --printer.`);
    const { target } = this.#printer;
    return { type: 'opened', queued: target.queued, ...(await target.inspect()) };
  }

  /** A page that has stopped in its turn must not keep the printer from the others for ever. */
  #watchForFreeze(): void {
    this.#frozenTimer = setTimeout(() => {
      if (!this.#printer?.contested) return this.#watchForFreeze();
      this.lost(
        new PrintError('timeout', 'The page sent nothing for two minutes while others waited for the printer.'),
      );
    }, FROZEN_MS);
  }

  #send(reply: Reply): void {
    this.#socket.send(JSON.stringify(reply));
  }

  #leave(): void {
    this.#gone = true;
    clearTimeout(this.#frozenTimer);
    this.#taking?.abort();
    if (this.#hasTurn) this.#printer?.abandon(this);
    this.#hasTurn = false;
  }
}
