import type { Outcome } from '../printer/session.js';
import { abortError, ignore, PrintError } from '../support/errors.js';
import type { BridgeMessage, MethodCall, PrinterSettings, RemoteState, Request } from './messages.js';
import type { RemoteJob, RemoteListener, RemotePrinter } from './remote-printer.js';
import type { BridgeSocket } from './socket.js';

/** The job that the bridge has been told to print. */
interface CurrentJob {
  id: number;
  job: RemoteJob;
  /** Whether the bridge may print it with no further message from this page. */
  isHandedOver: boolean;
  /** Why the page has taken the job back: what `onStart` has thrown, or the reason for closing. */
  refusal?: { error: unknown };
}

/** A printer of the bridge, over a WebSocket. It prints one job at a time. */
export class SocketPrinter implements RemotePrinter {
  readonly #socket: BridgeSocket;
  readonly #listener: RemoteListener;
  #current: CurrentJob | undefined;

  private constructor(socket: BridgeSocket, listener: RemoteListener) {
    this.#socket = socket;
    this.#listener = listener;
    socket.onEvent = (message): void => this.#receive(message);
  }

  static async open(
    socket: BridgeSocket,
    name: string,
    settings: PrinterSettings,
    listener: RemoteListener,
  ): Promise<RemotePrinter> {
    try {
      listener.state((await socket.request({ type: 'open', printer: name, settings }).result) as RemoteState);
    } catch (error) {
      socket.close();
      throw error;
    }
    socket.onLost = listener.lost;
    return new SocketPrinter(socket, listener);
  }

  async print(job: RemoteJob): Promise<Outcome> {
    const { bytes, profileId, signal, onStart } = job;
    await this.#socket.upload(bytes);
    const { id, result } = this.#request({ type: 'print', profileId, waitsForStart: onStart !== undefined }, signal);
    const current: CurrentJob = (this.#current = { id, job, isHandedOver: false });
    if (!onStart) handOver(current);
    try {
      return (await result) as Outcome;
    } catch (error) {
      if (current.refusal && (!current.isHandedOver || (error as PrintError).code === 'aborted'))
        throw current.refusal.error;
      throw current.isHandedOver
        ? this.#withUnknownEnd(error, 'The bridge has the job, and may still print it.')
        : error;
    } finally {
      this.#current = undefined;
    }
  }

  async call(call: MethodCall, signal?: AbortSignal): Promise<unknown> {
    if (call.method !== 'openDrawer' && call.method !== 'recover')
      return this.#request({ type: 'call', ...call }, signal).result;
    // A paused bridge would find the call when it runs again, and open the drawer when nobody stands at it.
    await this.#socket.request({ type: 'ping' }).result;
    return this.#request({ type: 'call', ...call }, signal).result.catch((error: unknown) => {
      throw this.#withUnknownEnd(error, 'The bridge may have carried the command out.');
    });
  }

  async close(reason: PrintError): Promise<void> {
    const current = this.#current;
    if (current && !current.job.signal?.aborted) {
      current.refusal = { error: reason };
      // The job's own failure arrives before this result, and shows that nothing was printed.
      await this.#socket.request({ type: 'withdraw', job: current.id }).result.catch(ignore);
    }
    this.#socket.close(reason);
  }

  /** Throws if nothing can be sent, so that the caller knows that the bridge has not got the request. */
  #request(request: Request, signal: AbortSignal | undefined): ReturnType<BridgeSocket['request']> {
    if (signal?.aborted) throw abortError(signal);
    if (this.#socket.failure) throw this.#socket.failure;
    const { id, result } = this.#socket.request(request);
    const abort = (): void => this.#socket.send({ type: 'abort', request: id });
    signal?.addEventListener('abort', abort);
    return { id, result: result.finally(() => signal?.removeEventListener('abort', abort)) };
  }

  /** The bridge's own errors say how far a request got. After a lost link, that is not known. */
  #withUnknownEnd(error: unknown, warning: string): unknown {
    const { failure, wasIdle } = this.#socket;
    if (!failure || error !== failure || wasIdle) return error;
    return new PrintError(failure.code, `${failure.message} ${warning}`, { cause: failure, delivery: 'partial' });
  }

  #receive(message: BridgeMessage): void {
    const current = this.#current;
    if (message.type === 'state') this.#listener.state(message.state);
    if (message.type === 'progress' && message.id === current?.id) current.job.onProgress(message.sent);
    if (message.type === 'ready' && message.id === current?.id) void this.#start(current);
  }

  async #start(current: CurrentJob): Promise<void> {
    const { id, job } = current;
    try {
      await job.onStart?.();
    } catch (error) {
      current.refusal = { error };
      return this.#socket.send({ type: 'abort', request: id });
    }
    if (job.signal?.aborted || current.refusal || current !== this.#current || this.#socket.failure) return;
    handOver(current);
    this.#socket.send({ type: 'start', job: id });
  }
}

function handOver(current: CurrentJob): void {
  current.isHandedOver = true;
  current.job.onHandedOver();
}
