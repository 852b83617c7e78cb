// The adapter for pages that were built with release 1.1. Such a page drives the printer itself, byte by byte, while it
// holds a lease. It has one request open at a time, and a binary message counts as one.
import type { WebSocket } from 'ws';
import { ignore, PrintError } from '../../support/errors.js';
import { AWAY_AFTER_MS, type DevicePort, type PortUser } from '../device-port.js';
import {
  failureOf,
  MAX_UNREAD_BYTES,
  misuseError,
  type PageContext,
  parseMessage,
  printerNamed,
  tokenError,
} from './page-context.js';

/** A working page sends something every few seconds. One that is silent for this long loses its lease to any that waits. */
const SILENT_PAGE_MS = 30_000;
/** Between two status checks, the printer is left free for other programs for this long. */
const STATUS_GAP_MS = 2000;

export class Version1Connection implements PortUser {
  readonly #socket: WebSocket;
  readonly #context: PageContext;
  #port: DevicePort | undefined;
  #isQueue = false;
  #isAnswering = false;
  #isGone = false;
  #taking: AbortController | undefined;
  /** Set while the page has the lease. */
  #endLease: (() => void) | undefined;
  #checkedAt = -Infinity;
  #silenceTimer: NodeJS.Timeout | undefined;

  constructor(socket: WebSocket, context: PageContext) {
    this.#socket = socket;
    this.#context = context;
    socket.on('message', (message: Buffer, isBinary) => {
      this.#receive(message, isBinary).catch((error: unknown) => this.lost(error));
    });
    socket.on('error', () => this.#leave());
    socket.on('close', () => this.#leave());
    // This version has no token, so it serves only the pages that need none.
    if (context.acceptsToken(undefined))
      this.#send({ type: 'hello', version: 1, printers: [...context.printers.keys()] });
    else this.lost(tokenError());
  }

  data(bytes: Uint8Array): void {
    if (this.#isGone) return;
    if (this.#socket.bufferedAmount < MAX_UNREAD_BYTES) this.#socket.send(bytes);
    else this.lost(new PrintError('disconnected', 'The printer sends more than the page reads. Check its address.'));
  }

  lost(cause: unknown): void {
    if (this.#isGone) return;
    const failure = failureOf(cause);
    this.#context.log(failure.message);
    this.#send({ type: 'failed', ...failure });
    this.#socket.close();
    this.#leave();
  }

  async #receive(message: Buffer, isBinary: boolean): Promise<void> {
    if (this.#isGone) return;
    const request = isBinary ? { type: 'write' } : parseMessage(message.toString());
    if (request.type === 'cancel') return this.#taking?.abort();
    if (this.#isAnswering) throw misuseError('a request before it had answered the last');
    clearTimeout(this.#silenceTimer);
    this.#isAnswering = true;
    const reply = isBinary ? await this.#write(message) : await this.#answer(request);
    this.#isAnswering = false;
    if (this.#isGone) return this.#leave();
    if (this.#endLease) this.#watchForSilence();
    this.#send(reply);
  }

  async #write(bytes: Buffer): Promise<object> {
    if (!this.#port || !this.#endLease) throw misuseError('bytes outside a lease');
    this.#port.noteUnconfirmed(bytes.length);
    await this.#port.write(this, bytes);
    return { type: 'written' };
  }

  async #answer({ type, printer, purpose, complete }: Record<string, unknown>): Promise<object> {
    const port = this.#port;
    if (type === 'open' && !port) {
      const shared = printerNamed(printer, this.#context);
      this.#port = shared.port;
      this.#isQueue = shared.target.queued;
      const { queued, twoWay, serial } = await shared.inspect();
      return { type: 'opened', queued, twoWay, serial };
    }
    if (type === 'take' && port && !this.#endLease)
      return { type: 'turn', result: await this.#take(port, purpose === 'status') };
    if (type === 'end' && port && this.#endLease) {
      await (complete ? port.submitDocument() : Promise.resolve()).finally(() => this.#giveBack());
      return { type: 'ended' };
    }
    throw misuseError('a request that is out of order, or that it does not know');
  }

  #take(port: DevicePort, isStatusCheck: boolean): Promise<'kept' | 'regained' | 'declined'> {
    const isTooSoon = performance.now() - this.#checkedAt < STATUS_GAP_MS;
    if (isStatusCheck && (port.isInUse || isTooSoon || this.#isQueue)) return Promise.resolve('declined');
    this.#checkedAt = performance.now();
    const { signal } = (this.#taking = new AbortController());
    return new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => resolve('declined'));
      const hold = (isKept: boolean): Promise<void> =>
        new Promise((end) => {
          if (signal.aborted) return end();
          this.#endLease = end;
          resolve(isKept ? 'kept' : 'regained');
        });
      port
        .use(this, { patience: isStatusCheck ? 0 : AWAY_AFTER_MS, isStatusCheck, signal }, hold)
        .catch((error: unknown) => (isStatusCheck && !port.awayError ? resolve('declined') : reject(error)));
    });
  }

  #giveBack(): void {
    this.#endLease?.();
    this.#endLease = undefined;
  }

  #watchForSilence(): void {
    this.#silenceTimer = setTimeout(() => {
      if (!this.#port?.waiting) return this.#watchForSilence();
      this.lost(new PrintError('timeout', 'The page sent nothing for 30 s while others waited for the printer.'));
    }, SILENT_PAGE_MS);
  }

  #send(reply: object): void {
    this.#socket.send(JSON.stringify(reply));
  }

  #leave(): void {
    this.#isGone = true;
    clearTimeout(this.#silenceTimer);
    this.#taking?.abort();
    if (!this.#endLease || !this.#port) return;
    this.#port.interruptions++;
    this.#port.disconnect(this).catch(ignore);
    this.#giveBack();
  }
}
