import type { WebSocket } from 'ws';
import {
  type BridgeMessage,
  MAX_JOB_BYTES,
  type MethodCall,
  type PageMessage,
  type PrinterSettings,
  PROTOCOL_VERSION,
  type RemoteState,
  type Request,
} from '../../bridge/messages.js';
import { profileFromOtherSide, type RemotePrinter } from '../../bridge/remote-printer.js';
import type { Outcome } from '../../printer/session.js';
import { boolean, checked, integer } from '../../support/checks.js';
import { type Clock, systemClock } from '../../support/clock.js';
import { ignore, PrintError, quote } from '../../support/errors.js';
import { AWAY_AFTER_MS, type PortUser } from '../device-port.js';
import type { SharedPrinter } from '../shared-printer.js';
import {
  failureOf,
  MAX_UNREAD_BYTES,
  misuseError,
  type PageContext,
  parseMessage,
  printerNamed,
  tokenError,
} from './page-context.js';
import { JobFromPage } from './page-job.js';

/** A socket that has not shown its token by then is closed, so that it cannot keep one of the bridge's connections. */
const HELLO_MS = 10_000;
/** A page has one job and a few calls open at a time. */
const MAX_OPEN_REQUESTS = 64;
const METHODS: MethodCall['method'][] = [
  'openDrawer',
  'recover',
  'identify',
  'readCounters',
  'readMemory',
  'detectModel',
];

interface Upload {
  parts: Buffer[];
  missing: number;
  done(): void;
}

/** Serves one page over its WebSocket. `bridge/messages.ts` describes the messages. */
export class PageConnection implements PortUser {
  readonly #socket: WebSocket;
  readonly #context: PageContext;
  readonly #clock: Clock;
  /** What `abort` and `start` can reach, by the id of the request. */
  readonly #calls = new Map<number, AbortController>();
  readonly #jobs = new Map<number, { job: JobFromPage; ended: Promise<unknown> }>();
  readonly #cancelHelloTimer: () => void;
  #state: 'new' | 'admitted' | 'closed' = 'new';
  #openRequests = 0;
  #shared: SharedPrinter | undefined;
  #printer: RemotePrinter | undefined;
  #upload: Upload | undefined;

  constructor(socket: WebSocket, context: PageContext) {
    this.#socket = socket;
    this.#context = context;
    this.#clock = context.clock ?? systemClock;
    this.#cancelHelloTimer = this.#clock.after(HELLO_MS, () => this.lost(misuseError('no hello')));
    socket.on('message', (message: Buffer, isBinary) => {
      try {
        if (this.#state === 'closed') return;
        if (isBinary) this.#receiveBytes(message);
        else this.#receive(parseMessage(message.toString()) as PageMessage);
      } catch (error) {
        this.lost(error);
      }
    });
    socket.on('error', () => this.#leave());
    socket.on('close', () => this.#leave());
  }

  data(bytes: Uint8Array): void {
    this.#send({ type: 'data', bytes: [...bytes] });
  }

  lost(cause: unknown): void {
    if (this.#state === 'closed') return;
    const failure = failureOf(cause);
    this.#context.log(failure.message);
    this.#send({ type: 'closed', ...failure, wasIdle: this.#openRequests === 0 });
    this.#socket.close();
    this.#leave();
  }

  #receive(message: PageMessage): void {
    if (this.#state === 'new') return this.#admit(message);
    if (message.type === 'start') return this.#jobs.get(message.job)?.job.start();
    if (message.type === 'abort')
      return (this.#jobs.get(message.request)?.job ?? this.#calls.get(message.request))?.abort();
    // A message without an id is an event of a later release.
    if (!('id' in message)) return;
    if (++this.#openRequests > MAX_OPEN_REQUESTS) throw misuseError('too many requests at once');
    const { id } = message;
    void this.#answer(message, id)
      .then(
        (value) => this.#send({ type: 'result', id, value }),
        (cause: unknown) => {
          const failure = failureOf(cause);
          if (failure.code !== 'aborted') this.#context.log(failure.message);
          this.#send({ type: 'failure', id, ...failure });
        },
      )
      .finally(() => this.#openRequests--);
  }

  #admit(message: PageMessage): void {
    if (message.type !== 'hello') throw misuseError('a request before the hello');
    if (!this.#context.acceptsToken(typeof message.token === 'string' ? message.token : undefined)) throw tokenError();
    this.#cancelHelloTimer();
    this.#state = 'admitted';
    this.#send({ type: 'hello', version: PROTOCOL_VERSION, printers: [...this.#context.printers.keys()] });
  }

  async #answer(request: Request, id: number): Promise<unknown> {
    switch (request.type) {
      case 'ping':
        return undefined;
      case 'open':
        return this.#open(request.printer, request.settings);
      case 'upload':
        return this.#startUpload(request.size);
      case 'print':
        return this.#print(id, request.profileId, request.waitsForStart);
      case 'withdraw':
        return this.#withdraw(request.job);
      case 'call':
        return this.#call(id, request);
      case 'link':
        return this.#choose(request.printer).inspect();
      case 'write':
        return this.#write();
      default:
        throw unknownError((request as Request).type);
    }
  }

  #choose(name: string): SharedPrinter {
    if (this.#shared) throw misuseError('a second printer for one socket');
    return (this.#shared = printerNamed(name, this.#context));
  }

  async #open(name: string, given: Partial<PrinterSettings> = {}): Promise<RemoteState | undefined> {
    const settings: PrinterSettings = {
      profile: given.profile && profileFromOtherSide(given.profile, 'bridge'),
      timeout: checked(integer(1, 2 ** 30), given.timeout, 'timeout', 'invalid-argument'),
      answers: given.answers === undefined ? undefined : checked(boolean, given.answers, 'answers', 'invalid-argument'),
    };
    let latest: RemoteState | undefined;
    this.#printer = await this.#choose(name).open(name, settings, {
      state: (state) => {
        latest = state;
        if (this.#printer) this.#send({ type: 'state', state });
      },
      lost: (error) => this.lost(error),
    });
    if (this.#state === 'closed') this.#leave();
    return latest;
  }

  #startUpload(size: number): Promise<void> {
    if (this.#upload?.missing) throw misuseError('an upload inside another');
    const missing = checked(integer(0, MAX_JOB_BYTES), size, "A job's size", 'limit-exceeded');
    return new Promise((done) => {
      this.#upload = { parts: [], missing, done };
      if (!missing) done();
    });
  }

  #receiveBytes(bytes: Buffer): void {
    const upload = this.#upload;
    if (!upload || bytes.length > upload.missing) throw misuseError('bytes outside an upload');
    upload.parts.push(bytes);
    upload.missing -= bytes.length;
    if (upload.missing) this.#send({ type: 'alive' });
    else upload.done();
  }

  #takeUpload(): Uint8Array {
    const upload = this.#upload;
    if (!upload || upload.missing) throw misuseError('a job without its bytes');
    this.#upload = undefined;
    return Buffer.concat(upload.parts);
  }

  async #print(id: number, profileId: string, waitsForStart: boolean): Promise<Outcome> {
    const [printer, shared] = [this.#printer, this.#shared];
    if (!printer || !shared || this.#jobs.size) throw misuseError('"print" out of order');
    const bytes = this.#takeUpload();
    const onProgress = (sent: number): void => {
      // A page that stands still has no use for old figures.
      if (this.#socket.bufferedAmount < MAX_UNREAD_BYTES / 2) this.#send({ type: 'progress', id, sent });
    };
    const onReady = waitsForStart ? (): void => this.#send({ type: 'ready', id }) : undefined;
    const job = new JobFromPage({ bytes, profileId, onProgress, onReady }, shared.pageJobs, this.#clock);
    const printing = job.print(printer).finally(() => this.#jobs.delete(id));
    this.#jobs.set(id, { job, ended: printing.catch(ignore) });
    return printing;
  }

  /** Resolves with whether the job was withdrawn before anything of it had reached the printer. */
  async #withdraw(id: number): Promise<boolean> {
    const { job, ended } = this.#jobs.get(id) ?? {};
    if (!job || job.isPrinting) return false;
    job.abort();
    await ended;
    return true;
  }

  async #call(id: number, call: MethodCall): Promise<unknown> {
    if (!this.#printer) throw misuseError('"call" out of order');
    if (!METHODS.includes(call.method)) throw unknownError(call.method);
    const aborter = new AbortController();
    this.#calls.set(id, aborter);
    return this.#printer.call(call, aborter.signal).finally(() => this.#calls.delete(id));
  }

  async #write(): Promise<void> {
    if (!this.#shared || this.#printer) throw misuseError('"write" out of order');
    const { port } = this.#shared;
    const bytes = this.#takeUpload();
    await port.use(this, { patience: AWAY_AFTER_MS }, async () => {
      // The bridge does not read these bytes, so they may end inside a command.
      port.interruptions++;
      port.noteUnconfirmed(bytes.length);
      await port.write(this, bytes);
      await port.submitDocument();
    });
  }

  #send(message: BridgeMessage): void {
    if (this.#state === 'closed') return;
    if (this.#socket.bufferedAmount < MAX_UNREAD_BYTES) this.#socket.send(JSON.stringify(message));
    else this.#socket.terminate();
  }

  #leave(): void {
    this.#state = 'closed';
    this.#upload = undefined;
    this.#cancelHelloTimer();
    for (const { job } of this.#jobs.values()) job.pageHasGone();
    for (const aborter of this.#calls.values()) aborter.abort();
    void this.#printer?.close(new PrintError('disconnected', 'The page has gone.'));
  }
}

function unknownError(name: unknown): PrintError {
  return new PrintError('unsupported', `This bridge does not know ${quote(name)}. Upgrade it to the page's release.`);
}
