import type { Profile } from '../../profiles/types.js';
import { concat } from '../../support/bytes.js';
import { STRIPE_ROWS } from '../bands.js';
import { segmentSize } from '../job-writer.js';
import { type Identity, MAX_UNANSWERED, type Protocol, REPLY_MS, type Wire } from '../protocol.js';
import { build } from '../table/command.js';
import { CLEAR, ETB, HIGHEST, StarMarkers } from './markers.js';
import { counterOf, EOT, ReplyParser, statusOfBytes, statusOfFrame } from './replies.js';
import { commands as c } from './table.js';

const RS = 0x1e;
const POLL_MS = 200;

export class StarProtocol implements Protocol {
  readonly markers: StarMarkers;
  readonly realTime = true;
  reportsChanges = false;
  readonly rearm = build(c.autoStatus, { mode: 1 });
  readonly selfTest = build(c.restart);
  readonly abandon: Uint8Array;
  readonly longestCommand: number;
  readonly #raster: boolean;
  readonly #wire: Wire;
  readonly #parser = new ReplyParser();
  #frames = 0;
  #counter: number | undefined;
  #bytes: number[] = [];
  #version: string | undefined;

  constructor(profile: Profile, wire: Wire) {
    this.#wire = wire;
    this.#raster = profile.language === 'star-raster';
    // The manual does not say that ETB works between raster rows, so it goes there only where the link needs it.
    this.markers = new StarMarkers(!this.#raster);
    this.abandon = this.#raster
      ? concat(build(c.rasterClear), build(c.rasterQuit))
      : concat(build(c.initialize), this.rearm);
    this.longestCommand = this.#raster
      ? profile.width / 8 + 2
      : Math.max(segmentSize(profile), (profile.width * STRIPE_ROWS) / 8);
  }

  /** A barcode ends only with RS. */
  padding(length: number): Uint8Array {
    return concat(new Uint8Array(length), this.#raster ? [] : [RS]);
  }

  receive(bytes: Uint8Array): void {
    for (const reply of this.#parser.push(bytes, this.#wire.now())) {
      if (reply.kind === 'byte') this.#bytes = [...this.#bytes.slice(-1), reply.byte];
      else if (reply.kind === 'version') this.#version = reply.text;
      else {
        this.#frames++;
        this.#counter = counterOf(reply.bytes);
        if (this.#counter !== undefined) this.markers.take(this.#counter);
        this.#wire.report(statusOfFrame(reply.bytes));
      }
    }
  }

  async probe(): Promise<boolean> {
    if (await this.#askFrame()) return true;
    // ENQ and EOT must not be used beside automatic status, so they are only for a unit that has sent no frame.
    if (this.#frames) return false;
    this.#bytes = [];
    await this.#wire.send(concat(build(c.shortStatus), build(c.paperStatus)));
    const answered = await this.#wire.until(
      () => this.#bytes.length === 2 && Boolean(this.#bytes[1] & EOT.fixed),
      REPLY_MS,
    );
    if (answered) this.#wire.report(statusOfBytes(this.#bytes[0], this.#bytes[1]));
    return answered;
  }

  async synchronise(limit: number): Promise<boolean> {
    // A value that neither an old frame nor the markers of an interrupted job can have: they only count upwards.
    const counter = this.#counter ?? 0;
    const target = counter > 1 && counter < HIGHEST ? 1 : MAX_UNANSWERED + 2;
    const reached = (): boolean => this.#counter === target;
    await this.#wire.send(concat(this.rearm, CLEAR, ...Array<Uint8Array>(target).fill(ETB)));
    this.reportsChanges = await this.#wire.until(reached, POLL_MS);
    for (const end = this.#wire.now() + limit; !reached() && this.#wire.now() < end;) {
      if (this.#frames) await this.#askFrame();
      await this.#wire.until(reached, POLL_MS);
    }
    await this.#wire.quiet();
    this.markers.reset(target);
    return reached();
  }

  async identify(): Promise<Identity> {
    this.#version = undefined;
    await this.#wire.send(build(c.version));
    await this.#wire.until(() => this.#version !== undefined, REPLY_MS);
    const [model, firmware] = (this.#version as string | undefined)?.split(/\s*Ver\s*/) ?? [];
    return { manufacturer: 'Star Micronics', model, firmware };
  }

  async #askFrame(): Promise<boolean> {
    const before = this.#frames;
    await this.#wire.send(build(c.statusFrame));
    return this.#wire.until(() => this.#frames > before, REPLY_MS);
  }
}
