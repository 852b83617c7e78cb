/// <reference types="w3c-web-serial" preserve="true" />
import { ChangeSignal } from '../support/change-signal.js';
import { type Clock, isHidden, sleep, withDeadline } from '../support/clock.js';
import { ignore, messageOf, nameOf, PrintError } from '../support/errors.js';
import { RunningClock } from '../support/running-clock.js';
import type { Link, LinkListener } from './transport.js';

/** `auto` obeys XOFF if the printer sends it, but does not count on it. `hardware` is RTS/CTS. */
export type FlowControl = 'auto' | 'none' | 'hardware' | 'xon-xoff' | 'dtr-dsr';

const XON = 0x11;
const XOFF = 0x13;
const NON_FATAL = ['BreakError', 'FramingError', 'ParityError', 'BufferOverrunError', 'UnknownError'];

/** Bytes in the system's buffers cannot be paused, so writes stay only this far ahead of the line. */
const CHUNK_BYTES = 64;
const LEAD_MS = 12;
const SIGNAL_POLL_MS = 10;
/** No printer restarts faster. One that was only stopped says so when it goes on, within the grace time. */
const RESTART_MS = 1000;
const GRACE_MS = 200;
const DAY_MS = 86_400_000;
const DRAIN_MS = 3000;

export class SerialLink implements Link {
  readonly twoWay = true;
  readonly backPressure: boolean;
  readonly isSerialLine: boolean;
  /** Undefined where there is no handshake line to watch. */
  silentPauses: number | undefined;
  readonly #port: SerialPort;
  readonly #signal: keyof SerialInputSignals | undefined;
  readonly #flowControl: FlowControl;
  readonly #msPerByte: number;
  readonly #clock: Clock;
  readonly #changes: ChangeSignal;
  readonly #reading: Promise<void>;
  #reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  #writer: WritableStreamDefaultWriter<Uint8Array> | undefined;
  #writing = false;
  #paused = false;
  #closed = false;
  #lineFreeAt = 0;
  #lastStatusAt = -Infinity;

  /** `msPerByte` is 0 where the port has no line speed, as on Bluetooth. */
  constructor(port: SerialPort, flowControl: FlowControl, msPerByte: number, listener: LinkListener, clock: Clock) {
    this.#port = port;
    this.#flowControl = flowControl;
    this.#signal =
      flowControl === 'dtr-dsr' ? 'dataSetReady' : flowControl === 'hardware' && msPerByte ? 'clearToSend' : undefined;
    this.silentPauses = this.#signal && 0;
    this.isSerialLine = msPerByte > 0;
    this.#msPerByte = msPerByte;
    this.#clock = new RunningClock(clock);
    this.#changes = new ChangeSignal(this.#clock);
    this.backPressure = flowControl !== 'auto' && flowControl !== 'none';
    this.#reading = this.#read(listener).catch((cause: unknown) => void (this.#closed || listener.lost(cause)));
  }

  async write(bytes: Uint8Array): Promise<void> {
    this.#writing = true;
    try {
      for (let at = 0; at < bytes.length; at += CHUNK_BYTES) {
        await this.#untilClearToSend();
        const chunk = bytes.subarray(at, at + CHUNK_BYTES);
        this.#writer ??= this.#port.writable?.getWriter();
        if (!this.#writer) throw new Error('the port is gone');
        await this.#measurePause(this.#writer.write(chunk));
        this.#lineFreeAt = Math.max(this.#lineFreeAt, this.#clock.now()) + chunk.length * this.#msPerByte;
      }
      // A marker that the system still holds at a power cut would be answered after it, as if nothing had happened.
      if (this.#signal === 'clearToSend') await this.#drain();
      else if (this.#signal) await this.#untilClearToSend(0);
      if (this.#closed) throw new Error('the port was closed');
    } catch (cause) {
      throw nameOf(cause) === 'UnknownError'
        ? new PrintError('data-lost', `The serial port dropped data (${messageOf(cause)}). Check the cable.`, { cause })
        : cause;
    } finally {
      this.#writing = false;
    }
  }

  async close(): Promise<void> {
    if (this.#closed) return;
    this.#closed = true;
    this.#changes.notify();
    const writer = this.#writer;
    const within = (step: Promise<unknown> | undefined): Promise<unknown> =>
      withDeadline(this.#clock, DRAIN_MS, Promise.resolve(step), () => new Error());
    await this.#reader?.cancel().catch(ignore);
    await this.#reading;
    // port.close() throws away what is not sent yet; closing the writer waits for it.
    await within(this.#writing ? writer?.abort() : writer?.close())
      .catch(() => within(writer?.abort()))
      .catch(ignore);
    writer?.releaseLock();
    await within(this.#port.close()).catch(ignore);
  }

  async #untilClearToSend(lead = Math.max(LEAD_MS, (CHUNK_BYTES * this.#msPerByte) / 2)): Promise<void> {
    const ahead = this.#lineFreeAt - this.#clock.now() - lead;
    if (!isHidden() && ahead >= 1) await sleep(this.#clock, ahead);
    // Without a handshake, the sender's own flow control is enough.
    else if (isHidden() && this.backPressure && this.isSerialLine) await this.#drain();
    while (this.#paused && !this.#closed) await this.#changes.next(60_000);
    // The system obeys CTS, so in a hidden tab the next drain waits for it, and ends sooner than a timer would.
    if (this.#signal && !(isHidden() && this.#flowControl === 'hardware')) await this.#untilSignal(this.#signal);
    if (this.#closed) throw new Error('the port was closed');
  }

  /** Waits for the line without a timer: a writer closes when its bytes are out, and the port then offers a new one. */
  async #drain(): Promise<void> {
    const writer = this.#writer;
    await this.#measurePause(writer?.close());
    writer?.releaseLock();
    if (this.#closed) return;
    this.#writer = undefined;
    this.#lineFreeAt = this.#clock.now();
  }

  /** The system holds bytes back while CTS is low, so a step that takes long is a pause too. */
  async #measurePause(step: Promise<void> | undefined): Promise<void> {
    if (this.#signal !== 'clearToSend') return step;
    const since = Math.max(this.#lineFreeAt, this.#clock.now());
    // With a timer running, the clock leaves out any time in which the page itself stood still.
    const cancel = this.#clock.after(DAY_MS, ignore);
    await Promise.resolve(step).finally(cancel);
    await this.#countPause(since, this.#clock.now());
  }

  /** The system obeys CTS by itself, but only watching the line shows a pause that may have been a power cut. */
  async #untilSignal(signal: keyof SerialInputSignals): Promise<void> {
    let low: { since: number; until: number } | undefined;
    while (!this.#closed && !(await this.#port.getSignals())[signal]) {
      // Only the time between two sightings is certain: the next look may come a second late.
      low = { since: low?.since ?? this.#clock.now(), until: this.#clock.now() };
      await this.#changes.next(SIGNAL_POLL_MS);
    }
    if (low) await this.#countPause(low.since, low.until);
  }

  async #countPause(since: number, until: number): Promise<void> {
    if (this.silentPauses === undefined || until - since < RESTART_MS) return;
    if (!(await this.#changes.until(() => this.#lastStatusAt > since + GRACE_MS, GRACE_MS))) this.silentPauses++;
  }

  /** A non-fatal error ends one stream, and the port then offers a new one. */
  async #read(listener: LinkListener): Promise<void> {
    const obeysXoff = this.#flowControl === 'auto' || this.#flowControl === 'xon-xoff';
    while (!this.#closed) {
      const reader = (this.#reader = this.#port.readable?.getReader());
      if (!reader) throw new Error('the port is gone');
      try {
        for (let result = await reader.read(); !result.done; result = await reader.read()) {
          const last = obeysXoff ? result.value.findLast((byte) => byte === XON || byte === XOFF) : undefined;
          if (last) this.#paused = last === XOFF;
          const reports = listener.statusCount?.();
          listener.data(result.value);
          // Only a status explains a pause. A restarted printer answers a marker that was held back just as well.
          if (listener.statusCount?.() !== reports) this.#lastStatusAt = this.#clock.now();
          this.#changes.notify();
        }
        throw new Error('the port was closed');
      } catch (error) {
        if (!NON_FATAL.includes(nameOf(error))) throw error;
      } finally {
        reader.releaseLock();
      }
    }
  }
}
