import type { Profile } from '../../../profiles/types.js';
import { concat } from '../../../support/bytes.js';
import { ignore } from '../../../support/errors.js';
import { longestCommand } from '../../reband.js';
import {
  type Identity,
  type SyncResult,
  MAX_UNANSWERED,
  type Protocol,
  REPLY_MS,
  type ProtocolChannel,
} from '../../protocol.js';
import { build } from '../../table/command.js';
import { CLEAR, ETB, MAX_COUNTER, StarMarkers } from './markers.js';
import { counterOf, EOT, isStarPrnt, ReplyParser, statusOfBytes, statusOfFrame } from './replies.js';
import { commands as c } from '../table.js';

const RS = 0x1e;
/** The length field of a raster row. */
const ROW_LENGTH_BYTES = 2;
/** How often a printer that sends no frames by itself is asked for its counter while it is being synchronised. */
const POLL_MS = 200;
const DISABLE_AUTO_STATUS = build(c.autoStatus, { mode: 0 });

export class StarProtocol implements Protocol {
  readonly markers: StarMarkers;
  readonly hasRealTimeStatus = true;
  reportsChanges = false;
  shownLanguage: 'star-prnt' | undefined;
  readonly idlePollMs = 5000;
  readonly ping = build(c.statusFrame);
  readonly untrackedMarker = ETB;
  markerReplyCount = 0;
  readonly enableAutoStatus = build(c.autoStatus, { mode: 1 });
  readonly selfTest = build(c.restart);
  readonly abortJob: Uint8Array;
  readonly #profile: Profile;
  readonly #raster: boolean;
  readonly #channel: ProtocolChannel;
  readonly #parser = new ReplyParser();
  #frames = 0;
  #counter: number | undefined;
  #online = false;
  #askingForFrame = false;
  #autoStatusSuspended = false;
  #synchronised = false;
  #bytes: number[] = [];
  #version: string | undefined;

  constructor(profile: Profile, channel: ProtocolChannel) {
    this.#profile = profile;
    this.#channel = channel;
    this.#raster = profile.language === 'star-raster';
    // The manual does not say that ETB works between raster rows, so it goes there only where the link needs it.
    this.markers = new StarMarkers(!this.#raster);
    this.abortJob = this.#raster
      ? concat(build(c.rasterClear), build(c.rasterQuit))
      : concat(build(c.initialize), this.enableAutoStatus);
  }

  longestCommand(tallBands: boolean): number {
    const { commands, pageHeight, width } = this.#profile;
    if (this.#raster) return Math.ceil(width / 8) + ROW_LENGTH_BYTES;
    const bands = commands.includes(c.rasterImage.feature);
    const symbols = commands.includes('ESC GS x') || commands.includes('ESC GS y');
    return longestCommand(this.#profile, tallBands, { bands, stripes: !bands || pageHeight > 0, symbols });
  }

  /** The padding ends with RS, because a barcode that was cut off ends with nothing else. */
  padding(length: number): Uint8Array {
    return concat(new Uint8Array(length), this.#raster ? [] : [RS]);
  }

  receive(bytes: Uint8Array): void {
    for (const reply of this.#parser.push(bytes, this.#channel.now())) {
      if (reply.kind === 'byte') this.#bytes = [...this.#bytes.slice(-1), reply.byte];
      else if (reply.kind === 'version') this.#version = reply.text;
      else this.#takeFrame(reply.bytes);
    }
  }

  async pollStatus(): Promise<boolean> {
    const { markers } = this;
    const idle = this.#synchronised && this.#online && markers.answered === markers.sent && !markers.lost;
    if (idle && this.reportsChanges) return this.#pollByMarker();
    return (await this.#askFrame()) || this.#askBytes();
  }

  async responds(): Promise<boolean> {
    return (await this.#awaitFrame(this.ping)) || this.#askBytes();
  }

  async synchronise(limit: number): Promise<SyncResult> {
    // The counter is cleared and raised to a target. Neither an old frame nor the markers of an interrupted job can
    // show that target, because they only count upwards from the present value.
    const counter = this.#counter ?? 0;
    const target = counter > 1 && counter < MAX_COUNTER ? 1 : MAX_UNANSWERED + 2;
    const reached = (): boolean => this.#counter === target;
    await this.#channel.send(concat(this.enableAutoStatus, CLEAR, ...Array<Uint8Array>(target).fill(ETB)));
    const end = this.#channel.now() + limit;
    while (!(await this.#channel.until(reached, POLL_MS)) && this.#channel.now() < end)
      if (this.#frames && !this.reportsChanges) await this.#askFrame();
    await this.#channel.quiet();
    this.markers.reset(target);
    this.#synchronised = reached();
    if (this.#synchronised) return 'answered';
    // A model that sends short frames has no counter, so it cannot answer markers.
    return this.#frames && this.#counter === undefined ? 'ignored' : 'silent';
  }

  async identify(): Promise<Identity> {
    this.#version = undefined;
    await this.#channel.send(build(c.version));
    await this.#channel.until(() => this.#version !== undefined, REPLY_MS);
    const [model, firmware] = (this.#version as string | undefined)?.split(/\s*Ver\s*/) ?? [];
    return { manufacturer: 'Star Micronics', model, firmware };
  }

  #takeFrame(frame: number[]): void {
    const counter = counterOf(frame);
    const status = statusOfFrame(frame, this.#profile);
    this.#frames++;
    if (isStarPrnt(frame)) this.shownLanguage = 'star-prnt';
    if (!this.#askingForFrame) this.reportsChanges = true;
    if (counter !== this.#counter) this.markerReplyCount++;
    this.#counter = counter;
    this.#online = status.online === true;
    if (this.#online && !this.#askingForFrame) this.#resumeAutoStatus().catch(ignore);
    if (counter !== undefined) this.markers.take(counter);
    this.#channel.report(status);
  }

  /** An idle printer answers ETB with a frame, and its counter shows whether it has restarted. */
  async #pollByMarker(): Promise<boolean> {
    const { markers } = this;
    const before = this.#frames;
    await this.#channel.send(concat(this.enableAutoStatus, markers.next()));
    await this.#channel.until(() => markers.answered === markers.sent || markers.lost || !this.#online, REPLY_MS);
    if (this.#online && markers.answered < markers.sent) markers.lost = true;
    return this.#frames > before;
  }

  /** The manual forbids ESC ACK SOH while automatic status is on, so that is switched off around it. */
  async #askFrame(): Promise<boolean> {
    if (!this.#autoStatusSuspended) await this.#channel.send(DISABLE_AUTO_STATUS);
    this.#autoStatusSuspended = true;
    const answered = await this.#awaitFrame(this.ping);
    // In a stopped printer these two commands would pile up in the buffer, so automatic status stays off until it runs.
    if (!answered || this.#online) await this.#resumeAutoStatus();
    return answered;
  }

  async #resumeAutoStatus(): Promise<void> {
    if (!this.#autoStatusSuspended) return;
    this.#autoStatusSuspended = false;
    await this.#channel.send(this.enableAutoStatus);
  }

  async #awaitFrame(query: Uint8Array): Promise<boolean> {
    const before = this.#frames;
    this.#askingForFrame = true;
    await this.#channel.send(query);
    const answered = await this.#channel.until(() => this.#frames > before, REPLY_MS);
    this.#askingForFrame = false;
    return answered;
  }

  /** ENQ and EOT must not be used beside automatic status either, so they are only for a unit that has sent no frame. */
  async #askBytes(): Promise<boolean> {
    if (this.#frames) return false;
    this.#bytes = [];
    await this.#channel.send(concat(build(c.shortStatus), build(c.paperStatus)));
    const answered = await this.#channel.until(
      () => this.#bytes.length === 2 && Boolean(this.#bytes[1] & EOT.fixed),
      REPLY_MS,
    );
    if (answered) this.#channel.report(statusOfBytes(this.#bytes[0], this.#bytes[1], this.#profile));
    return answered;
  }
}
