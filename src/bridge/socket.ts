import { type Clock, withDeadline } from '../support/clock.js';
import { ignore, PrintError } from '../support/errors.js';
import { mayPrompt } from '../transports/local-network.js';
import { explainFailure, oldBridgeError } from './connect-errors.js';
import {
  type BridgeMessage,
  type Failure,
  MAX_JOB_BYTES,
  MAX_MESSAGE_BYTES,
  type PageMessage,
  PROTOCOL_PATH,
  PROTOCOL_VERSION,
  type Request,
} from './messages.js';

export interface SocketOptions {
  url: URL;
  token: string | undefined;
  clock: Clock;
  /** How long the bridge may stay silent. */
  timeout: number;
}

/** Time for a person to answer the browser's question about the local network. */
const PROMPT_MS = 120_000;
/** A busy computer needs this long to answer, however short the `timeout` is. */
const SHORTEST_REPLY_MS = 1000;

interface Pending {
  resolve(value: unknown): void;
  reject(error: PrintError): void;
}

const errorOf = ({ code, message, delivery }: Failure): PrintError => new PrintError(code, message, { delivery });

/** One WebSocket to the bridge. It pairs requests with their results, and notices a bridge that has stopped answering. */
export class BridgeSocket {
  printers: string[] = [];
  /** Gets the messages that are not the result of a request. */
  onEvent: (message: BridgeMessage) => void = ignore;
  onLost: (error: PrintError) => void = ignore;
  /** The error that has ended this socket. Requests that were open then are rejected with this very object. */
  failure: PrintError | undefined;
  /** Whether the bridge has said, as it closed the socket, that it carries out none of the open requests. */
  wasIdle = false;
  readonly #socket: WebSocket;
  readonly #options: SocketOptions;
  readonly #pending = new Map<number, Pending>();
  /** The id 0 stands for the `hello`. */
  #lastId = 0;
  #cancelWatchdog = ignore;

  private constructor(options: SocketOptions) {
    this.#options = options;
    this.#socket = new WebSocket(new URL(PROTOCOL_PATH, options.url).href.replace('http', 'ws'));
    this.#socket.onmessage = ({ data }): void => this.#receive(data);
    this.#socket.onerror = ignore;
    this.#socket.onclose = (): void =>
      this.#fail(new PrintError('disconnected', 'The link to the bridge was lost. Check that the bridge runs.'));
  }

  static async connect(options: SocketOptions): Promise<BridgeSocket> {
    const { url, token, clock, timeout } = options;
    if (typeof WebSocket === 'undefined')
      throw new PrintError(
        'unsupported',
        "This program has no WebSocket. In Node 20, use the bridge's HTTP routes, or thermal-receipt/stream.",
      );
    const limit = Math.max(timeout, (await mayPrompt(url)) ? PROMPT_MS : 2 * SHORTEST_REPLY_MS);
    let socket: BridgeSocket | undefined;
    let hasOpened = false;
    try {
      const opening = (socket = new BridgeSocket(options));
      opening.#socket.onopen = (): void => {
        hasOpened = true;
        opening.send({ type: 'hello', token });
      };
      await withDeadline(clock, limit, opening.#resultOf(0), silenceError);
      return opening;
    } catch (cause) {
      socket?.close();
      throw hasOpened ? cause : await explainFailure(url, clock, cause);
    }
  }

  /** The `id` names the request in `start`, `abort` and events. */
  request(request: Request): { id: number; result: Promise<unknown> } {
    const id = ++this.#lastId;
    this.send({ ...request, id });
    return { id, result: this.#resultOf(id) };
  }

  /** Resolves when the bridge has all the bytes. The next `print` or `write` uses them. */
  async upload(bytes: Uint8Array): Promise<void> {
    if (bytes.length > MAX_JOB_BYTES)
      throw new PrintError(
        'limit-exceeded',
        `A job for the bridge may have ${MAX_JOB_BYTES / 2 ** 20} MiB at most. Print it in parts.`,
      );
    const { result } = this.request({ type: 'upload', size: bytes.length });
    for (let at = 0; at < bytes.length && !this.failure; at += MAX_MESSAGE_BYTES)
      this.#socket.send(bytes.slice(at, at + MAX_MESSAGE_BYTES));
    await result;
  }

  send(message: PageMessage): void {
    if (!this.failure) this.#socket.send(JSON.stringify(message));
  }

  close(reason = new PrintError('disconnected', 'The link to the bridge was closed.')): void {
    this.onLost = ignore;
    this.#fail(reason);
  }

  #resultOf(id: number): Promise<unknown> {
    if (this.failure) return Promise.reject(this.failure);
    return new Promise((resolve, reject) => this.#pending.set(id, { resolve, reject }));
  }

  #takePending(id: number): Pending | undefined {
    const pending = this.#pending.get(id);
    this.#pending.delete(id);
    return pending;
  }

  #receive(data: unknown): void {
    if (this.failure) return;
    this.#restartWatchdog();
    const message = parse(data);
    switch (message?.type) {
      case 'hello':
        if (message.version < PROTOCOL_VERSION) return this.#fail(oldBridgeError());
        this.printers = message.printers;
        return this.#takePending(0)?.resolve(undefined);
      case 'result':
        return this.#takePending(message.id)?.resolve(message.value);
      case 'failure':
        return this.#takePending(message.id)?.reject(errorOf(message));
      case 'closed':
        this.wasIdle = message.wasIdle;
        return this.#fail(errorOf(message));
      default:
        if (message) this.onEvent(message);
    }
  }

  /** After half of the `timeout` without a message, the bridge is pinged. It has the other half to answer. */
  #restartWatchdog(): void {
    const { clock, timeout } = this.#options;
    const half = Math.max(timeout / 2, SHORTEST_REPLY_MS);
    this.#cancelWatchdog();
    this.#cancelWatchdog = clock.after(half, () => {
      this.request({ type: 'ping' }).result.catch(ignore);
      this.#cancelWatchdog = clock.after(half, () => this.#fail(silenceError()));
    });
  }

  #fail(error: PrintError): void {
    if (this.failure) return;
    this.failure = error;
    this.#cancelWatchdog();
    this.#socket.close();
    this.onLost(error);
    for (const { reject } of this.#pending.values()) reject(error);
    this.#pending.clear();
  }
}

function silenceError(): PrintError {
  return new PrintError(
    'timeout',
    'The bridge has stopped answering. Check the network, and that its program is not paused or its computer asleep.',
  );
}

function parse(data: unknown): BridgeMessage | undefined {
  try {
    return JSON.parse(data as string) as BridgeMessage;
  } catch {
    return undefined;
  }
}
