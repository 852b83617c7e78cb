import { loadSymbolWriter } from '../barcode/load.js';
import { Engine } from '../engine/engine.js';
import { Roll } from '../engine/roll.js';
import {
  type Emulation,
  Flash,
  type Interpreter,
  isOffline,
  DEFAULT_UNIT,
  type Sensors,
  type Unit,
} from '../languages/emulation.js';
import { Decoder, type Token } from '../languages/table/decoder.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile, ProfileInput } from '../profiles/types.js';
import type { CanvasModule } from '../support/canvas.js';
import { type Clock, systemClock } from '../support/clock.js';
import { ignore } from '../support/errors.js';
import { type OptionNames, unknownOptions } from '../support/options.js';
import { isSupported, loadEmulation } from './emulations.js';
import { HeadStops } from './head-stops.js';
import { type Paper, paperOf } from './paper.js';

/** The options of `VirtualPrinter.create()`. */
export interface VirtualPrinterOptions extends Partial<Unit> {
  /** The model to emulate. Its buffer size and paper speed come from here too. */
  profile: ProfileInput;
  /**
   * If true, the printer never answers.
   * @default false
   */
  mute?: boolean;
  /** Replaces the system's timers. With a `SimulatedClock`, printing takes no real time. */
  clock?: Clock;
  /** A canvas module for Node. Without it, characters beyond Latin, Greek and Cyrillic show as boxes there. */
  canvas?: CanvasModule;
}

const OPTIONS: OptionNames<VirtualPrinterOptions> = {
  profile: true,
  mute: true,
  clock: true,
  canvas: true,
  serialNumber: true,
  unansweredStatus: true,
  answersOnArrival: true,
};

/** Whatever is plugged into a virtual printer, or watches it. */
export interface Observer {
  reply?(bytes: Uint8Array): void;
  /** The buffer, the paper, a sensor or the power has changed. */
  change?(): void;
}

/**
 * A printer in software, with a finite buffer, a head that takes time, sensors and faults.
 *
 * @example
 * ```ts
 * import { Printer } from 'thermal-receipt';
 * import { VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';
 *
 * const virtual = await VirtualPrinter.create({ profile: 'epson-tm-t20' });
 * const printer = await Printer.connect(virtualTransport(virtual), { profile: virtual.profile });
 * await printer.print(receipt);
 * console.log(virtual.paper.text);
 * await printer.close();
 * ```
 */
export class VirtualPrinter {
  /** The model that it emulates. */
  readonly profile: Profile;
  /** The clock that times its printing. */
  readonly clock: Clock;
  /** While this is true, the printer does not answer. */
  mute: boolean;
  /** The serial number that `GS I 68` returns. */
  serialNumber: string;
  /** The kinds of `DLE EOT`, from 1 to 4, that it does not answer. */
  unansweredStatus: readonly number[];
  /** Whether it answers `GS r` on arrival, instead of after printing what came before. */
  answersOnArrival: boolean;
  /** Bytes that arrived while the buffer was full. */
  lostBytes = 0;
  /** Milliseconds that the head has been printing. */
  busyTime = 0;
  readonly #emulation: Emulation;
  readonly #features: Set<string>;
  readonly #canvas: CanvasModule | undefined;
  readonly #engine: Engine;
  readonly #headStops: HeadStops;
  readonly #flash = new Flash();
  readonly #sensors: Sensors = { coverOpen: false, paper: 'ok', drawerOpen: false, error: null };
  readonly #observers = new Set<Observer>();
  /** Undefined while the power is off. */
  #firmware: { interpreter: Interpreter; decoder: Decoder } | undefined;
  /** Each command, and how many bytes of the buffer it takes. */
  #queue: { token: Token; size: number }[] = [];
  #queued = 0;
  /** Bytes of an incomplete command that have already left the buffer. They take no room even if the printer stops. */
  #taken = 0;
  #busyUntil = 0;
  #cancelTimer: (() => void) | undefined;

  private constructor(
    profile: Profile,
    emulation: Emulation,
    { mute = false, clock = systemClock, canvas, ...unit }: VirtualPrinterOptions,
  ) {
    this.profile = profile;
    this.clock = clock;
    this.mute = mute;
    this.serialNumber = unit.serialNumber ?? DEFAULT_UNIT.serialNumber;
    this.unansweredStatus = unit.unansweredStatus ?? DEFAULT_UNIT.unansweredStatus;
    this.answersOnArrival = unit.answersOnArrival ?? DEFAULT_UNIT.answersOnArrival;
    this.#emulation = emulation;
    this.#features = new Set(profile.commands);
    this.#canvas = canvas;
    this.#engine = new Engine(profile);
    this.#headStops = new HeadStops(emulation, profile.bufferSize);
    this.powerOn();
  }

  /**
   * Makes a virtual printer that is switched on and has paper.
   *
   * @throws `invalid-profile` for a missing or wrong profile.
   * @example
   * ```ts
   * import { VirtualPrinter } from 'thermal-receipt/testing';
   *
   * const virtual = await VirtualPrinter.create({ profile: 'generic-58' });
   * ```
   */
  static async create(options: VirtualPrinterOptions): Promise<VirtualPrinter> {
    unknownOptions('VirtualPrinter.create()', options, OPTIONS);
    const profile = resolveProfile(options?.profile);
    // Bytes are printed synchronously, so the wasm must be there first. Where it cannot run, only rarer symbols fail.
    const [emulation] = await Promise.all([loadEmulation(profile), loadSymbolWriter().catch(ignore)]);
    return new VirtualPrinter(profile, emulation, options);
  }

  /** Whether it is switched on. */
  get powered(): boolean {
    return this.#firmware !== undefined;
  }

  /** The present state of its cover, paper, drawer and fault. `set()` changes them. */
  get sensors(): Readonly<Sensors> {
    return { ...this.#sensors };
  }

  /** Whether it has nothing left to print. */
  get idle(): boolean {
    return !this.#queue.length && !this.#cancelTimer;
  }

  /** How often its head has stopped inside a picture: for want of data, for a fault, or for Star's `ETB`. */
  get headStops(): number {
    return this.#headStops.count;
  }

  /** How often its flash was written. */
  get flashWrites(): number {
    return this.#flash.writes;
  }

  /** Free bytes in the receive buffer. A command that the head is waiting for is taken out of it as it comes. */
  get room(): number {
    const waiting = (this.#firmware?.decoder.pending ?? 0) - this.#taken;
    return Math.max(0, this.profile.bufferSize - this.#queued - waiting);
  }

  /** All that was printed since the last `tearOff()`. */
  get paper(): Paper {
    return paperOf(this.#engine.receipt, this.#engine.paperWidth, this.#canvas, {});
  }

  /** All that was printed on the second roll since the last `tearOff()`. */
  get journal(): Paper {
    return paperOf(this.#engine.journal, this.profile.width, this.#canvas, {});
  }

  /**
   * Returns the paper so far, and starts a fresh piece.
   *
   * @example
   * ```ts
   * const { text, events } = virtual.tearOff();
   * ```
   */
  tearOff(): Paper {
    const { paper } = this;
    this.#engine.receipt = new Roll();
    this.#engine.journal = new Roll();
    this.#changed();
    return paper;
  }

  /**
   * Opens the cover, takes the paper out, jams the cutter, and so on.
   *
   * @example
   * ```ts
   * virtual.set({ paper: 'out' });
   * ```
   */
  set(sensors: Partial<Sensors>): void {
    Object.assign(this.#sensors, sensors);
    this.#firmware?.interpreter.sensorsChanged();
    this.#work();
  }

  /**
   * Switches the printer off. Whatever it has not printed yet is lost.
   *
   * @example
   * ```ts
   * virtual.powerOff();
   * ```
   */
  powerOff(): void {
    this.#firmware = undefined;
    this.#taken = 0;
    this.#headStops.endPicture();
    this.#clearBuffer();
    this.#cancelTimer?.();
    this.#cancelTimer = undefined;
    this.#changed();
  }

  /**
   * Switches the printer on, which also clears any error.
   *
   * @example
   * ```ts
   * virtual.powerOn();
   * ```
   */
  powerOn(): void {
    if (this.#firmware) return;
    this.#sensors.error = null;
    const interpreter = this.#emulation.create({
      engine: this.#engine,
      flash: this.#flash,
      sensors: this.#sensors,
      unit: this,
      strict: true,
      reply: (bytes) => this.#observers.forEach((observer) => this.mute || observer.reply?.(Uint8Array.from(bytes))),
      clearError: () => this.set({ error: null }),
      clearBuffer: () => this.#clearBuffer(),
      bufferIsEmpty: () => this.idle,
      isPrinting: () => this.#cancelTimer !== undefined,
      overLimit: ignore,
    });
    this.#firmware = { interpreter, decoder: new Decoder(this.#emulation.syntax) };
    this.#changed();
  }

  /**
   * Takes bytes as from a cable. Those that find the buffer full are lost, though real-time commands in them still act.
   *
   * @example
   * ```ts
   * virtual.receive(new TextEncoder().encode('Hello\n'));
   * ```
   */
  receive(bytes: Uint8Array): void {
    for (let at = 0; at < bytes.length && this.#firmware;) {
      const { interpreter, decoder } = this.#firmware;
      const { room } = this;
      const part = bytes.subarray(at, room ? at + room : undefined);
      const tokens = room ? decoder.push(part) : [];
      at += part.length;
      if (!room) this.lostBytes += part.length;
      for (const token of tokens) {
        const size = Math.max(0, token.bytes.length - this.#taken);
        this.#taken = Math.max(0, this.#taken - token.bytes.length);
        if (interpreter.skipsBuffer(token)) continue;
        this.#queue.push({ token, size });
        this.#queued += size;
      }
      interpreter.arrive(part, tokens);
      this.#work();
    }
  }

  /**
   * Reports the printer's replies and changes to `observer`, and returns a function that stops this.
   *
   * @example
   * ```ts
   * const stop = virtual.observe({ change: () => console.log(virtual.idle) });
   * ```
   */
  observe(observer: Observer): () => void {
    this.#observers.add(observer);
    return () => this.#observers.delete(observer);
  }

  #clearBuffer(): void {
    this.#queue = [];
    this.#queued = 0;
  }

  #changed(): void {
    for (const observer of this.#observers) observer.change?.();
  }

  /** `continuing` means that the head has just finished, so a late timer must not count as a pause. */
  #work(continuing = false): void {
    const now = this.clock.now();
    if (!continuing && !this.#cancelTimer) {
      this.#headStops.wait(Math.max(0, now - this.#busyUntil));
      this.#busyUntil = now;
    }
    while (this.#firmware && !this.#cancelTimer && this.#queue.length) {
      const { interpreter } = this.#firmware;
      const [{ token, size }] = this.#queue;
      if (isOffline(this.#sensors) && !interpreter.runsWhileStopped(token)) break;
      this.#queue.shift();
      this.#queued -= size;
      const { travel } = this.#engine;
      this.#execute(token, interpreter);
      const time = ((this.#engine.travel - travel) * 25_400) / (this.profile.speed * this.profile.dpi);
      this.#headStops.ran(token, time);
      this.busyTime += time;
      this.#busyUntil += time;
      if (this.#busyUntil <= now) continue;
      this.#cancelTimer = this.clock.after(this.#busyUntil - now, () => {
        this.#cancelTimer = undefined;
        this.#work(true);
      });
    }
    if (this.idle && !isOffline(this.#sensors)) this.#taken = this.#firmware?.decoder.pending ?? 0;
    this.#changed();
  }

  /** A printer drops the opening bytes of a command that it lacks, and takes the printable rest for text. */
  #execute(token: Token, interpreter: Interpreter): void {
    if (isSupported(token, this.#features)) interpreter.execute(token);
    else if (this.#features.has('LF'))
      interpreter.execute({
        kind: 'text',
        offset: token.offset,
        bytes: token.bytes.subarray(2).filter((byte) => byte >= 0x20),
      });
  }
}
