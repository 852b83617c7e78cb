import { type Language, languages } from '../languages/language.js';
import type { Status } from '../languages/protocol.js';
import type { Profile } from '../profiles/types.js';
import { Changes } from '../support/changes.js';
import type { Clock } from '../support/clock.js';
import { ignore, PrintError, toPrintError } from '../support/errors.js';
import { lazy } from '../support/lazy.js';
import type { Transport } from '../transports/transport.js';
import { abortError, Channel, LONGEST_SILENCE_MS } from './channel.js';
import type { Detection } from './detect.js';
import type { Knowledge } from './handshake.js';
import { Pacer } from './pacer.js';
import { Sender } from './sender.js';

/** `needs-click` means that the browser has forgotten the device, so a person must choose it again. */
export type PrinterState = 'connected' | 'reconnecting' | 'needs-click' | 'closed';

export interface ConnectionOptions {
  clock: Clock;
  timeout: number;
  onStatus(status: Status): void;
  onState(): void;
}

export interface Open {
  channel: Channel;
  sender: Sender;
}

const RETRY_MS = { first: 100, longest: 1000 };

export const loadDetect = lazy('model detection', async () => (await import('./detect.js')).detect);

/** Keeps a link to one printer open, and opens it again when it is lost. */
export class Connection {
  state: PrinterState = 'reconnecting';
  transport: Transport;
  detection!: Detection;
  language!: Language;
  /** Undefined while the link is down. */
  current: Open | undefined;
  readonly #options: ConnectionOptions;
  readonly #changes: Changes;
  readonly #known: Knowledge = { answersProbes: false, answersMarkers: false, unfinished: 0 };
  #pacer: Pacer | undefined;
  #lostAt = 0;
  #lastError: PrintError | undefined;
  /** Closing and opening happen strictly in turn. */
  #switching: Promise<unknown> = Promise.resolve();

  constructor(transport: Transport, options: ConnectionOptions) {
    this.transport = transport;
    this.#options = options;
    this.#changes = new Changes(options.clock);
  }

  async start(profile: Profile | undefined): Promise<void> {
    if (profile) this.detection = { profile, source: 'given' };
    await this.#inTurn(() => this.#open(this.transport));
  }

  /** Resolves with the open link. It waits for a printer that is away, but not for ever. */
  async ready(askedAt: number, signal?: AbortSignal): Promise<Open> {
    const { clock, timeout } = this.#options;
    for (;;) {
      if (signal?.aborted) throw abortError(signal);
      if (this.current) return this.current;
      if (this.state === 'closed') throw closedError();
      const left =
        Math.max(askedAt, this.#lostAt) + (this.state === 'needs-click' ? LONGEST_SILENCE_MS : timeout) - clock.now();
      if (left <= 0) throw this.#lastError;
      await this.#changes.next(left);
    }
  }

  /** Wakes every wait, so that it looks at its signal. */
  wake(): void {
    this.#changes.notify();
    this.current?.channel.wake();
  }

  async replace(transport: Transport): Promise<void> {
    if (this.state === 'closed') throw closedError();
    await this.#inTurn(async () => {
      const old = this.current?.channel;
      old?.fail(new PrintError('disconnected', 'The printer was given another link.'));
      await old?.link.close();
      await this.#open(transport);
    });
  }

  async close(): Promise<void> {
    this.#setState('closed');
    this.current?.channel.fail(closedError());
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
    this.#options.onState();
  }

  async #open(transport: Transport): Promise<void> {
    const { clock, timeout, onStatus } = this.#options;
    const channel = await Channel.open(transport, {
      clock,
      timeout,
      onStatus,
      onLost: (lost, error) => this.#lose(lost, error),
    });
    try {
      // Replies to whoever had the printer before must not be taken for ours.
      if (channel.link.twoWay) await channel.quiet();
      this.detection ??= await (await loadDetect())(channel, transport.info);
      const { profile } = this.detection;
      this.language = await languages[profile.language]();
      channel.protocol = this.language.connect(profile, channel);
      const sender = new Sender(channel, profile, this.#known, (this.#pacer ??= new Pacer(profile)), timeout);
      await sender.handshake.run(false);
      if (channel.failure ?? this.state === 'closed') throw channel.failure ?? closedError();
      this.transport = transport;
      this.current = { channel, sender };
      this.#setState('connected');
    } catch (error) {
      channel.fail(error);
      onStatus({});
      await channel.link.close();
      throw error;
    }
  }

  #lose(channel: Channel, error: PrintError): void {
    if (channel !== this.current?.channel) return;
    this.current = undefined;
    this.#lostAt = this.#options.clock.now();
    this.#lastError = error;
    // Even a status query may have been cut short.
    this.#known.unfinished ||= 1;
    void this.#inTurn(() => channel.link.close());
    this.#setState('reconnecting');
    this.#options.onStatus({ online: false });
    void this.#reconnect();
  }

  /** Asking again and again serves every link alike, also those that announce no device. */
  async #reconnect(): Promise<void> {
    const isOver = (): boolean => this.current !== undefined || this.state === 'closed';
    for (
      let pause = RETRY_MS.first;
      !(await this.#changes.until(isOver, pause));
      pause = Math.min(pause * 2, RETRY_MS.longest)
    ) {
      await this.#inTurn(() => isOver() || this.#open(this.transport)).catch((cause: unknown) => {
        this.#lastError = toPrintError(cause, 'disconnected');
        this.#setState(this.#lastError.code === 'needs-click' ? 'needs-click' : 'reconnecting');
      });
    }
  }
}

function closedError(): PrintError {
  return new PrintError('disconnected', 'The printer was closed. Connect to it again.');
}
