import type { Profile } from '../../profiles/types.js';
import { concat } from '../../support/bytes.js';
import { ignore } from '../../support/errors.js';
import { longestCommand } from '../fit.js';
import { type Identity, type MarkerTrial, MAX_UNANSWERED, type Protocol, REPLY_MS, type Wire } from '../protocol.js';
import { build } from '../table/command.js';
import { CLEAR, ETB, HIGHEST, StarMarkers } from './markers.js';
import { counterOf, EOT, ReplyParser, statusOfBytes, statusOfFrame } from './replies.js';
import { commands as c } from './table.js';

const RS = 0x1e;
const POLL_MS = 200;
const DISARM = build(c.autoStatus, { mode: 0 });

export class StarProtocol implements Protocol {
  readonly markers: StarMarkers;
  readonly realTime = true;
  reportsChanges = false;
  readonly rareProbeMs = 5000;
  readonly knock = build(c.statusFrame);
  readonly looseMarker = ETB;
  markerAnswers = 0;
  readonly rearm = build(c.autoStatus, { mode: 1 });
  readonly selfTest = build(c.restart);
  readonly abandon: Uint8Array;
  readonly #profile: Profile;
  readonly #raster: boolean;
  readonly #wire: Wire;
  readonly #parser = new ReplyParser();
  #frames = 0;
  #counter: number | undefined;
  #online = false;
  #askingForFrame = false;
  #disarmed = false;
  #inStep = false;
  #bytes: number[] = [];
  #version: string | undefined;

  constructor(profile: Profile, wire: Wire) {
    this.#profile = profile;
    this.#wire = wire;
    this.#raster = profile.language === 'star-raster';
    // The manual does not say that ETB works between raster rows, so it goes there only where the link needs it.
    this.markers = new StarMarkers(!this.#raster);
    this.abandon = this.#raster
      ? concat(build(c.rasterClear), build(c.rasterQuit))
      : concat(build(c.initialize), this.rearm);
  }

  longestCommand(tallBands: boolean): number {
    return longestCommand(this.#profile, tallBands);
  }

  /** A barcode ends only with RS. */
  padding(length: number): Uint8Array {
    return concat(new Uint8Array(length), this.#raster ? [] : [RS]);
  }

  receive(bytes: Uint8Array): void {
    for (const reply of this.#parser.push(bytes, this.#wire.now())) {
      if (reply.kind === 'byte') this.#bytes = [...this.#bytes.slice(-1), reply.byte];
      else if (reply.kind === 'version') this.#version = reply.text;
      else this.#takeFrame(reply.bytes);
    }
  }

  async probe(): Promise<boolean> {
    const { markers } = this;
    const idle = this.#inStep && this.#online && markers.answered === markers.sent && !markers.lost;
    if (idle && this.reportsChanges) return this.#probeByMarker();
    return (await this.#askFrame()) || this.#askBytes();
  }

  async isSpoken(): Promise<boolean> {
    return (await this.#awaitFrame(this.knock)) || this.#askBytes();
  }

  async synchronise(limit: number): Promise<MarkerTrial> {
    // A value that neither an old frame nor the markers of an interrupted job can have: they only count upwards.
    const counter = this.#counter ?? 0;
    const target = counter > 1 && counter < HIGHEST ? 1 : MAX_UNANSWERED + 2;
    const reached = (): boolean => this.#counter === target;
    await this.#wire.send(concat(this.rearm, CLEAR, ...Array<Uint8Array>(target).fill(ETB)));
    const end = this.#wire.now() + limit;
    while (!(await this.#wire.until(reached, POLL_MS)) && this.#wire.now() < end)
      if (this.#frames && !this.reportsChanges) await this.#askFrame();
    await this.#wire.quiet();
    this.markers.reset(target);
    this.#inStep = reached();
    if (this.#inStep) return 'answered';
    // A short frame has no counter to answer with.
    return this.#frames && this.#counter === undefined ? 'ignored' : 'silent';
  }

  async identify(): Promise<Identity> {
    this.#version = undefined;
    await this.#wire.send(build(c.version));
    await this.#wire.until(() => this.#version !== undefined, REPLY_MS);
    const [model, firmware] = (this.#version as string | undefined)?.split(/\s*Ver\s*/) ?? [];
    return { manufacturer: 'Star Micronics', model, firmware };
  }

  #takeFrame(frame: number[]): void {
    const counter = counterOf(frame);
    const status = statusOfFrame(frame, this.#profile);
    this.#frames++;
    if (!this.#askingForFrame) this.reportsChanges = true;
    if (counter !== this.#counter) this.markerAnswers++;
    this.#counter = counter;
    this.#online = status.online === true;
    if (this.#online && !this.#askingForFrame) this.#armAgain().catch(ignore);
    if (counter !== undefined) this.markers.take(counter);
    this.#wire.report(status);
  }

  /** An idle printer answers ETB with a frame, and its counter shows whether it has restarted. */
  async #probeByMarker(): Promise<boolean> {
    const { markers } = this;
    const before = this.#frames;
    await this.#wire.send(concat(this.rearm, markers.next()));
    await this.#wire.until(() => markers.answered === markers.sent || markers.lost || !this.#online, REPLY_MS);
    if (this.#online && markers.answered < markers.sent) markers.lost = true;
    return this.#frames > before;
  }

  /** The manual forbids ESC ACK SOH while automatic status is on, so that is switched off around it. */
  async #askFrame(): Promise<boolean> {
    if (!this.#disarmed) await this.#wire.send(DISARM);
    this.#disarmed = true;
    const answered = await this.#awaitFrame(this.knock);
    // In a stopped printer the two switches would pile up in the buffer, so it stays off until the printer goes on.
    if (!answered || this.#online) await this.#armAgain();
    return answered;
  }

  async #armAgain(): Promise<void> {
    if (!this.#disarmed) return;
    this.#disarmed = false;
    await this.#wire.send(this.rearm);
  }

  async #awaitFrame(query: Uint8Array): Promise<boolean> {
    const before = this.#frames;
    this.#askingForFrame = true;
    await this.#wire.send(query);
    const answered = await this.#wire.until(() => this.#frames > before, REPLY_MS);
    this.#askingForFrame = false;
    return answered;
  }

  /** ENQ and EOT must not be used beside automatic status either, so they are only for a unit that has sent no frame. */
  async #askBytes(): Promise<boolean> {
    if (this.#frames) return false;
    this.#bytes = [];
    await this.#wire.send(concat(build(c.shortStatus), build(c.paperStatus)));
    const answered = await this.#wire.until(
      () => this.#bytes.length === 2 && Boolean(this.#bytes[1] & EOT.fixed),
      REPLY_MS,
    );
    if (answered) this.#wire.report(statusOfBytes(this.#bytes[0], this.#bytes[1], this.#profile));
    return answered;
  }
}
