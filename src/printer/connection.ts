import type { Status } from '../languages/protocol.js';
import type { Profile } from '../profiles/types.js';
import type { CanvasModule } from '../support/canvas.js';
import { ChangeSignal } from '../support/change-signal.js';
import type { Clock } from '../support/clock.js';
import { abortError, ignore, PrintError, toPrintError } from '../support/errors.js';
import { Mutex } from '../support/mutex.js';
import type { Transport } from '../transports/transport.js';
import { DeviceState, type DeviceStateOptions, type Model } from './device/device-state.js';
import { linkDeadline } from './connection-rules.js';
import { UNKNOWN_COMMAND } from './device/device-record.js';
import { RECONNECT_PAUSE_MS } from './time-limits.js';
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
  /** Called when `state`, `contact` or the model may have changed. */
  onChange(): void;
}

/** A session, with the error that has ended it if it has ended. */
interface OpenSession {
  session: Session;
  failure?: PrintError;
}

interface UseOptions {
  askedAt: number;
  signal: AbortSignal | undefined;
  hasStarted(): boolean;
}

/** A task that has sent nothing is tried in this many sessions, so that a link that keeps failing cannot hold it for ever. */
const SESSIONS_PER_TASK = 3;

/** Keeps a session with one printer open, and opens another when it is lost. */
export class Connection {
  state: PrinterState = 'reconnecting';
  transport: Transport;
  device: DeviceState;
  /** It is undefined while the link is down. */
  #current: OpenSession | undefined;
  readonly #options: ConnectionOptions;
  readonly #changes: ChangeSignal;
  #lostAt = 0;
  #neededClickAt = -Infinity;
  /** Whether the device has opened and is being resynchronised. That can take long on a slow line, and jobs wait for it. */
  #initialising = false;
  #lastError: PrintError | undefined;
  /** A device must be closed before it is opened again, so opening and closing never overlap. */
  readonly #switching = new Mutex();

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
    return this.#current?.session;
  }

  get contact(): Contact {
    return this.#current ? (this.#current.session.contact ?? 'answering') : 'away';
  }

  async start(profile: Profile | undefined): Promise<void> {
    if (profile) await this.device.setModel({ profile, source: 'given' });
    let opened = false;
    try {
      await this.#switching.run(() => this.#open(this.transport, this.device, () => (opened = true)));
    } catch (error) {
      // A handshake line blocks every write while the printer is off. A printer that is known to answer is then only
      // away, so connecting succeeds and jobs wait for it.
      const isAway =
        error instanceof PrintError && error.code === 'timeout' && opened && this.device.record.expectsReplies;
      if (!isAway || !this.device.model) throw error;
      this.#startReconnecting(error);
    }
  }

  /** Resolves with the open session. While the link is down, it waits until `linkDeadline`. */
  async ready(askedAt: number, signal?: AbortSignal): Promise<OpenSession> {
    const { clock, timeout } = this.#options;
    for (;;) {
      if (signal?.aborted) throw abortError(signal);
      if (this.#current) return this.#current;
      if (this.state === 'closed') throw closedError();
      const now = clock.now();
      const needsClick = this.state === 'needs-click';
      const left =
        linkDeadline({ now, timeout, askedAt, lostAt: this.#lostAt, needsClick, neededClickAt: this.#neededClickAt }) -
        now;
      if (left <= 0 && !this.#initialising) throw this.#lastError;
      await this.#changes.next(left > 0 ? Math.min(left, timeout) : timeout);
    }
  }

  /** Runs a task in the open session. If that session is lost before the task has sent anything, the task runs again in the next one. */
  async use<T>(task: (session: Session) => Promise<T>, { askedAt, signal, hasStarted }: UseOptions): Promise<T> {
    const wake = (): void => {
      this.#changes.notify();
      this.session?.wake?.();
    };
    signal?.addEventListener('abort', wake);
    try {
      for (let attempt = 1; ; attempt++) {
        const open = await this.ready(askedAt, signal);
        try {
          return await task(open.session);
        } catch (error) {
          const wasLost = error === open.failure && open.failure?.code === 'disconnected';
          if (hasStarted() || attempt === SESSIONS_PER_TASK || !wasLost) throw error;
        }
      }
    } finally {
      signal?.removeEventListener('abort', wake);
    }
  }

  /** Goes on over another transport. For another device, only the model and any unfinished command are carried over. */
  async replace(transport: Transport): Promise<void> {
    if (this.state === 'closed') throw closedError();
    await this.#switching.run(async () => {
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
    await this.#switching.idle();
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
      lost: (error) => void (open === this.#current ? this.#end(error) : (open.failure ??= error)),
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
    this.#current = open as OpenSession;
    this.#setState('connected');
  }

  /** Ends the open session, and resolves when it has released the device. */
  #end(error: PrintError): Promise<void> {
    const open = this.#current;
    if (!open) return Promise.resolve();
    open.failure = error;
    this.#current = undefined;
    this.#options.history.addError(error);
    // Even a status poll may have been cut short, so the next session begins with padding.
    this.device.record.noteUnfinished(UNKNOWN_COMMAND);
    const closing = open.session.close(error);
    void this.#switching.run(() => closing);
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

  /** Tries to open the link until that works. Some links have no event for a device that returns, so all are simply retried. */
  async #reconnect(): Promise<void> {
    const isOver = (): boolean => this.#current !== undefined || this.state === 'closed';
    let pause = RECONNECT_PAUSE_MS.first;
    while (!(await this.#changes.until(isOver, pause))) {
      const open = (): Promise<void> => this.#open(this.transport, this.device, () => (this.#initialising = true));
      await this.#switching
        .run(() => (isOver() ? undefined : open()))
        .catch((cause: unknown) => {
          this.#lastError = toPrintError(cause, 'disconnected');
          if (this.#lastError.code === 'needs-click') this.#neededClickAt = this.#options.clock.now();
          this.#setState(this.#lastError.code === 'needs-click' ? 'needs-click' : 'reconnecting');
        });
      this.#initialising = false;
      this.#changes.notify();
      pause = Math.min(pause * 2, RECONNECT_PAUSE_MS.longest);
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
  // After `reconnect()`, a model that was named with the new address counts for more than the one that is carried over.
  const isNamedAnew = service.model.source === 'detected' && device.model?.source !== 'given';
  const { profile } = !device.model || isNamedAnew ? await device.setModel(service.model) : device.model;
  return service.open(profile, host);
}

function closedError(): PrintError {
  return new PrintError('disconnected', 'The printer was closed. Connect to it again.');
}
