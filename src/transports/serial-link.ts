/// <reference types="w3c-web-serial" preserve="true" />
import { ChangeSignal } from '../support/change-signal.js';
import { type Clock, isHidden, sleep, withDeadline } from '../support/clock.js';
import { ignore, messageOf, nameOf, PrintError } from '../support/errors.js';
import { RunningClock } from '../support/running-clock.js';
import { SILENCE_ADVICE_BY_LINK } from './advice.js';
import type { Link, LinkListener } from './transport.js';

/** `auto` obeys XOFF if the printer sends it, but does not count on it. `hardware` is RTS/CTS. */
export type FlowControl = 'auto' | 'none' | 'hardware' | 'xon-xoff' | 'dtr-dsr';

const XON = 0x11;
const XOFF = 0x13;
const NON_FATAL = ['BreakError', 'FramingError', 'ParityError', 'BufferOverrunError', 'UnknownError'];

/** Bytes in the system's buffers cannot be paused, so writes stay only this far ahead of the line. */
const CHUNK_BYTES = 64;
const LEAD_MS = 12;
/** Web Serial has no event for a handshake line, so the line is read this often while it is low. */
const SIGNAL_POLL_MS = 10;
/** No printer restarts faster than this, so a shorter pause cannot have been a power cut. */
const RESTART_MS = 1000;
/** A printer that was only stopped sends its status within this time of going on. */
const GRACE_MS = 200;
/** The delay of a timer that is not meant to fire. */
const DAY_MS = 86_400_000;
/** A wait for XON ends when bytes arrive. This only bounds a single round of it. */
const XON_WAIT_MS = 60_000;
/** Closing waits this long for unsent bytes, which a stopped printer would never take. */
const DRAIN_MS = 3000;

export class SerialLink implements Link {
  readonly twoWay = true;
  readonly backPressure: boolean;
  readonly isSerialLine: boolean;
  readonly silenceAdvice: string;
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
    this.silenceAdvice = SILENCE_ADVICE_BY_LINK[this.isSerialLine ? 'serial' : 'bluetooth'];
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
      // The write ends only when its bytes have left the computer. Otherwise a marker could wait there through a power
      // cut, and the restarted printer's answer to it would confirm a receipt that was lost.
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
    // A hidden tab's timers are too slow for pacing, so it drains the port. Without a handshake, the sender paces.
    else if (isHidden() && this.backPressure && this.isSerialLine) await this.#drain();
    while (this.#paused && !this.#closed) await this.#changes.next(XON_WAIT_MS);
    // A hidden tab does not poll CTS with its slow timers. The system obeys CTS, so the next drain waits for it.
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

  /** Counts a slow write or drain as a pause, because the system holds bytes back while CTS is low. */
  async #measurePause(step: Promise<void> | undefined): Promise<void> {
    if (this.#signal !== 'clearToSend') return step;
    const since = Math.max(this.#lineFreeAt, this.#clock.now());
    // The clock leaves out the time in which the page was frozen, but it notices that only while a timer is set.
    const cancel = this.#clock.after(DAY_MS, ignore);
    await Promise.resolve(step).finally(cancel);
    await this.#countPause(since, this.#clock.now());
  }

  /** The system obeys CTS by itself, but only watching the line shows a pause that may have been a power cut. */
  async #untilSignal(signal: keyof SerialInputSignals): Promise<void> {
    let low: { since: number; until: number } | undefined;
    while (!this.#closed && !(await this.#port.getSignals())[signal]) {
      // Only the time between two low readings counts, because a hidden tab's next reading may come a second late.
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
          // Only a status explains a pause. A marker's answer does not, because a restarted printer would send it too.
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
