import { type Clock, withDeadline } from '../support/clock.js';
import { ignore, PrintError } from '../support/errors.js';
import { blockedByBrowser, mayPrompt, promptHint } from '../transports/local-network.js';
import type { LinkListener } from '../transports/transport.js';
import { BRIDGE_HOST, DEFAULT_PORT, PROTOCOL_VERSION, type Reply, type Request } from './messages.js';

type ReplyOf<Type extends Reply['type']> = Extract<Reply, { type: Type }>;

const CONNECT_MS = { plain: 15_000, prompting: 120_000 };
const PROBE_MS = 2000;

/** One WebSocket to the bridge, with its requests in turn. */
export class Line {
  printers: string[] = [];
  listener: LinkListener | undefined;
  readonly #socket: WebSocket;
  #awaited: { type: Reply['type']; resolve(reply: Reply): void; reject(error: PrintError): void } | undefined;
  #last: Promise<unknown> = Promise.resolve();
  #failure: PrintError | undefined;

  private constructor(port: number) {
    this.#socket = new WebSocket(`ws://${BRIDGE_HOST}:${port}/`);
    this.#socket.binaryType = 'arraybuffer';
    this.#socket.onmessage = ({ data }): void => this.#receive(data);
    this.#socket.onerror = ignore;
    this.#socket.onclose = (): void =>
      this.#fail(new PrintError('disconnected', 'The bridge has stopped. Start it again.'));
  }

  static async connect(port: number, clock: Clock): Promise<Line> {
    if (typeof WebSocket === 'undefined')
      throw new PrintError('unsupported', 'The bridge is for web pages. In Node, use thermal-receipt/stream.');
    const address = new URL(`http://${BRIDGE_HOST}:${port}/`);
    const limit = (await mayPrompt(address)) ? CONNECT_MS.prompting : CONNECT_MS.plain;
    let line: Line | undefined;
    let hello: ReplyOf<'hello'>;
    try {
      line = new Line(port);
      hello = await withDeadline(clock, limit, line.#reply('hello'), () => new Error('no answer'));
    } catch (cause) {
      line?.close();
      throw await explain(address, port, clock, cause);
    }
    if (hello.version !== PROTOCOL_VERSION) {
      line.close();
      throw new PrintError(
        'unsupported',
        `The bridge speaks version ${hello.version} of its protocol, and this page version ${PROTOCOL_VERSION}. Use the same release of thermal-receipt for both.`,
      );
    }
    line.printers = hello.printers;
    return line;
  }

  /** Sends a request once all earlier ones are answered. An abort asks the bridge to answer it at once. */
  ask<Type extends Reply['type']>(
    request: Request | Uint8Array<ArrayBuffer>,
    type: Type,
    signal?: AbortSignal,
  ): Promise<ReplyOf<Type>> {
    const cancel = (): void => this.#send({ type: 'cancel' });
    const answer = this.#last.then(() => {
      if (this.#failure) throw this.#failure;
      this.#send(request);
      if (signal?.aborted) cancel();
      signal?.addEventListener('abort', cancel);
      return this.#reply(type).finally(() => signal?.removeEventListener('abort', cancel));
    });
    this.#last = answer.catch(ignore);
    return answer;
  }

  close(): void {
    this.listener = undefined;
    this.#fail(new PrintError('disconnected', 'The link to the bridge was closed.'));
  }

  #send(request: Request | Uint8Array<ArrayBuffer>): void {
    if (!this.#failure) this.#socket.send(request instanceof Uint8Array ? request : JSON.stringify(request));
  }

  #reply<Type extends Reply['type']>(type: Type): Promise<ReplyOf<Type>> {
    return new Promise((resolve, reject) => {
      this.#awaited = { type, resolve: (reply) => resolve(reply as ReplyOf<Type>), reject };
    });
  }

  #receive(data: string | ArrayBuffer): void {
    if (typeof data !== 'string') return this.listener?.data(new Uint8Array(data));
    const reply = parse(data);
    if (reply?.type === 'failed')
      return this.#fail(new PrintError(reply.code, reply.message, { delivery: reply.delivery }));
    const awaited = this.#awaited;
    if (!awaited || reply?.type !== awaited.type)
      return this.#fail(new PrintError('disconnected', 'The bridge gave an answer that was not expected. Restart it.'));
    this.#awaited = undefined;
    awaited.resolve(reply);
  }

  #fail(error: PrintError): void {
    if (this.#failure) return;
    this.#failure = error;
    this.#socket.close();
    this.#awaited?.reject(error);
    this.listener?.lost(error);
  }
}

function parse(text: string): Reply | undefined {
  try {
    return JSON.parse(text) as Reply;
  } catch {
    return undefined;
  }
}

/** A WebSocket does not say why it failed. A plain request shows at least whether anything listens. */
async function explain(address: URL, port: number, clock: Clock, cause: unknown): Promise<PrintError> {
  const blocked = await blockedByBrowser(
    address,
    'Safari cannot use the bridge from such a page: use Chrome, Edge or Firefox, or a printer with a web service.',
    cause,
  );
  if (blocked) return blocked;
  const origin = globalThis.location?.origin ?? 'ORIGIN';
  const probe = fetch(address, { mode: 'no-cors', cache: 'no-store', credentials: 'omit' });
  const listens = await withDeadline(clock, PROBE_MS, probe, () => new Error('no answer')).catch(ignore);
  if (listens)
    return new PrintError(
      'access-denied',
      `The program on port ${port} refused this page. If it is the bridge, start it with --allow ${origin}`,
      { cause },
    );
  const portOption = port === DEFAULT_PORT ? '' : ` --port ${port}`;
  return new PrintError(
    'disconnected',
    `No bridge answers on port ${port}.${await promptHint(address)} A Content-Security-Policy must allow ws://${address.host}. Start the bridge on this computer with: npx thermal-receipt bridge${portOption} --allow ${origin} --printer NAME=ADDRESS`,
    { cause },
  );
}
