import type { Status } from '../languages/protocol.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile } from '../profiles/types.js';
import type { CanvasModule } from '../support/canvas.js';
import { ChangeSignal } from '../support/change-signal.js';
import type { Clock } from '../support/clock.js';
import { abortError, ignore, PrintError, toPrintError } from '../support/errors.js';
import type { Transport } from '../transports/transport.js';
import { DeviceState, type DeviceStateOptions, type Model } from './device/device-state.js';
import { LONGEST_SILENCE_MS } from './stream/channel.js';
import { deviceKey } from './device/device-key.js';
import type { History } from './history.js';
import {
  type Contact,
  REMOTE,
  type RemoteTransport,
  SERVICE,
  type ServiceTransport,
  type Session,
  type SessionHost,
} from './session.js';
import { StreamSession } from './stream/stream-session.js';

export { loadDetect } from './stream/stream-session.js';

/** `needs-click` means that the browser has forgotten the device, so a person must choose it again. */
export type PrinterState = 'connected' | 'reconnecting' | 'needs-click' | 'closed';

export interface ConnectionOptions extends DeviceStateOptions {
  clock: Clock;
  timeout: number;
  canvas: CanvasModule | undefined;
  history: History;
  onStatus(status: Status): void;
  /** `state` or `contact` may have changed. */
  onChange(): void;
}

/** A session, and what has ended it, if anything has. */
export interface OpenSession {
  session: Session;
  failure?: PrintError;
}

interface UseOptions {
  askedAt: number;
  signal: AbortSignal | undefined;
  hasStarted(): boolean;
}

const SESSIONS_PER_TASK = 3;
const RETRY_MS = { first: 100, longest: 1000 };

/** Keeps a session with one printer open, and opens another when it is lost. */
export class Connection {
  state: PrinterState = 'reconnecting';
  transport: Transport;
  device: DeviceState;
  /** Undefined while the link is down. */
  current: OpenSession | undefined;
  readonly #options: ConnectionOptions;
  readonly #changes: ChangeSignal;
  #lostAt = 0;
  #neededClickAt = -Infinity;
  /** Whether the device has opened and is being greeted, which can take long on a slow line. */
  #initialising = false;
  #lastError: PrintError | undefined;
  /** Closing and opening happen strictly in turn. */
  #switching: Promise<unknown> = Promise.resolve();

  constructor(transport: Transport, options: ConnectionOptions) {
    this.transport = transport;
    this.device = new DeviceState(transport.info, options);
    this.#options = options;
    this.#changes = new ChangeSignal(options.clock);
  }

  get model(): Model {
    return this.device.model as Model;
  }

  get session(): Session | undefined {
    return this.current?.session;
  }

  get contact(): Contact {
    return this.current ? (this.current.session.contact ?? 'answering') : 'away';
  }

  async start(profile: Profile | undefined): Promise<void> {
    if (profile) await this.device.setModel({ profile, source: 'given' });
    let opened = false;
    try {
      await this.#inTurn(() => this.#open(this.transport, this.device, () => (opened = true)));
    } catch (error) {
      // A handshake line holds even the greeting back while the printer is off.
      const isAway =
        error instanceof PrintError && error.code === 'timeout' && opened && this.device.record.expectsReplies;
      if (!isAway || !this.device.model) throw error;
      this.#startReconnecting(error);
    }
  }

  /** Resolves with the open session. It waits for a printer that is away, but not for ever. */
  async ready(askedAt: number, signal?: AbortSignal): Promise<OpenSession> {
    const { clock, timeout } = this.#options;
    for (;;) {
      if (signal?.aborted) throw abortError(signal);
      if (this.current) return this.current;
      if (this.state === 'closed') throw closedError();
      // Twins that try each other's devices leave that state for a moment.
      const mayNeedClick = this.state === 'needs-click' || clock.now() < this.#neededClickAt + timeout;
      const left = Math.max(askedAt, this.#lostAt) + (mayNeedClick ? LONGEST_SILENCE_MS : timeout) - clock.now();
      if (left <= 0 && !this.#initialising) throw this.#lastError;
      await this.#changes.next(left > 0 ? Math.min(left, timeout) : timeout);
    }
  }

  /** Runs a task in the open session. If that is lost before the task has sent anything, the task gets the next. */
  async use<T>(task: (open: OpenSession) => Promise<T>, { askedAt, signal, hasStarted }: UseOptions): Promise<T> {
    const wake = (): void => {
      this.#changes.notify();
      this.session?.wake?.();
    };
    signal?.addEventListener('abort', wake);
    try {
      for (let attempt = 1; ; attempt++) {
        const open = await this.ready(askedAt, signal);
        try {
          return await task(open);
        } catch (error) {
          const wasLost = error === open.failure && open.failure?.code === 'disconnected';
          if (hasStarted() || attempt === SESSIONS_PER_TASK || !wasLost) throw error;
        }
      }
    } finally {
      signal?.removeEventListener('abort', wake);
    }
  }

  async replace(transport: Transport): Promise<void> {
    if (this.state === 'closed') throw closedError();
    await this.#inTurn(async () => {
      await this.#end(new PrintError('disconnected', 'The printer was given another link.'));
      let { device } = this;
      if (deviceKey(transport.info) === device.key) device.twins.trustNext();
      else {
        device = new DeviceState(transport.info, { ...this.#options, remembered: undefined });
        device.record.noteUnfinished(this.device.record.unfinished);
        await device.setModel(this.model);
      }
      await this.#open(transport, device);
    });
  }

  async close(): Promise<void> {
    this.#setState('closed');
    void this.#end(closedError());
    await this.#inTurn(ignore);
  }

  #inTurn(step: () => unknown): Promise<unknown> {
    const result = this.#switching.then(step);
    this.#switching = result.catch(ignore);
    return result;
  }

  #setState(state: PrinterState): void {
    if (state === this.state || this.state === 'closed') return;
    this.state = state;
    this.#changes.notify();
    this.#options.onChange();
  }

  async #open(transport: Transport, device: DeviceState, onOpen: () => void = ignore): Promise<void> {
    const { clock, timeout, canvas, history, onStatus, onChange } = this.#options;
    const open: Partial<OpenSession> = {};
    const host: SessionHost = {
      clock,
      timeout,
      canvas,
      status: (status) => open.failure ?? onStatus(status),
      record: (kind, text) => history.add(kind, text),
      changed: onChange,
      lost: (error) => void (open === this.current ? this.#end(error) : (open.failure ??= error)),
    };
    try {
      open.session = await openSession(transport, device, host, onOpen);
      if (open.failure ?? this.state === 'closed') throw open.failure ?? closedError();
    } catch (error) {
      history.addError(error);
      await open.session?.close();
      onStatus(this.#lastError ? { online: false } : {});
      throw error;
    }
    this.transport = transport;
    this.device = device;
    this.current = open as OpenSession;
    this.#setState('connected');
  }

  /** Ends the open session, and resolves when it has let the device go. */
  #end(error: PrintError): Promise<void> {
    const open = this.current;
    if (!open) return Promise.resolve();
    open.failure = error;
    this.current = undefined;
    this.#options.history.addError(error);
    // Even a status query may have been cut short.
    this.device.record.noteUnfinished({ length: 1, dots: 0 });
    const closing = open.session.close(error);
    void this.#inTurn(() => closing);
    this.#startReconnecting(error);
    return closing;
  }

  #startReconnecting(error: PrintError): void {
    this.#lostAt = this.#options.clock.now();
    this.#lastError = error;
    this.#setState('reconnecting');
    this.#options.onStatus({ online: false });
    void this.#reconnect();
  }

  /** Asking again and again serves every link alike, also those that announce no device. */
  async #reconnect(): Promise<void> {
    const isOver = (): boolean => this.current !== undefined || this.state === 'closed';
    let pause = RETRY_MS.first;
    while (!(await this.#changes.until(isOver, pause))) {
      const open = (): Promise<void> => this.#open(this.transport, this.device, () => (this.#initialising = true));
      await this.#inTurn(() => isOver() || open()).catch((cause: unknown) => {
        this.#lastError = toPrintError(cause, 'disconnected');
        if (this.#lastError.code === 'needs-click') this.#neededClickAt = this.#options.clock.now();
        this.#setState(this.#lastError.code === 'needs-click' ? 'needs-click' : 'reconnecting');
      });
      this.#initialising = false;
      this.#changes.notify();
      pause = Math.min(pause * 2, RETRY_MS.longest);
    }
  }
}

async function openSession(
  transport: Transport,
  device: DeviceState,
  host: SessionHost,
  onOpen: () => void,
): Promise<Session> {
  if (REMOTE in transport) return (transport as RemoteTransport)[REMOTE](device, host);
  if (!(SERVICE in transport)) return StreamSession.open(transport, device, host, onOpen);
  const service = (transport as ServiceTransport)[SERVICE];
  const { profile } =
    device.model ?? (await device.setModel({ profile: resolveProfile(service.fallbackProfile), source: 'fallback' }));
  return service.open(profile, host);
}

function closedError(): PrintError {
  return new PrintError('disconnected', 'The printer was closed. Connect to it again.');
}
