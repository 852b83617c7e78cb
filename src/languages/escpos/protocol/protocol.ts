import type { Profile } from '../../../profiles/types.js';
import { concat, fromLatin1 } from '../../../support/bytes.js';
import { longestCommand } from '../../reband.js';
import { type SyncResult, MAX_UNANSWERED, type Protocol, type ProtocolChannel } from '../../protocol.js';
import { build, type Command } from '../../table/command.js';
import { Queries, COUNTERS } from './queries.js';
import { EscPosMarkers, MAKER, TYPE_ID } from './markers.js';
import { RealTimeStatus } from './real-time-status.js';
import { paperOf, ReplyParser, statusOfFrame } from './replies.js';
import { commands as c } from '../table.js';

const NOTHING = new Uint8Array(0);
const ALL_STATUS = 0x0f;

export class EscPosProtocol implements Protocol {
  readonly markers: EscPosMarkers;
  reportsChanges = false;
  readonly idlePollMs = 2000;
  readonly ping: Uint8Array;
  readonly untrackedMarker: Uint8Array;
  markerReplyCount = 0;
  readonly enableAutoStatus: Uint8Array;
  readonly abortJob: Uint8Array;
  readonly identify: Protocol['identify'];
  readonly readSerialNumber: Protocol['readSerialNumber'];
  readonly readCounters: Protocol['readCounters'];
  readonly readMemory: Protocol['readMemory'];
  readonly writeMemory: Protocol['writeMemory'];
  readonly realTimePulse: Protocol['realTimePulse'];
  readonly resetCounters: Uint8Array | undefined;
  readonly selfTest: Uint8Array | undefined;
  readonly recover: Uint8Array | undefined;

  readonly #profile: Profile;
  readonly #channel: ProtocolChannel;
  readonly #parser = new ReplyParser();
  readonly #queries: Queries;
  readonly #realTimeStatus: RealTimeStatus | undefined;
  #frames = 0;
  #markersDiscovered = false;

  constructor(profile: Profile, channel: ProtocolChannel) {
    this.#profile = profile;
    this.#channel = channel;
    const queries = (this.#queries = new Queries(channel));
    const given = <T>(command: Command<object>, value: T): T | undefined => (this.#has(command) ? value : undefined);
    this.#realTimeStatus = given(c.realTimeStatus, new RealTimeStatus(profile, channel, queries));
    this.ping = given(c.realTimeStatus, build(c.realTimeStatus, { kind: 2 })) ?? NOTHING;
    this.untrackedMarker =
      given(c.status, build(c.status, { kind: 1 })) ?? given(c.paperStatus, build(c.paperStatus)) ?? NOTHING;
    this.markers = new EscPosMarkers(this.untrackedMarker, profile.waitsForAnswer, !this.#has(c.status));
    this.enableAutoStatus = given(c.autoStatus, build(c.autoStatus, { bits: ALL_STATUS })) ?? NOTHING;
    this.abortJob = concat(build(c.initialize), this.enableAutoStatus);
    this.identify = given(c.identify, () => queries.identify());
    this.readSerialNumber = async () => (this.markers.supported.maker ? queries.serialNumber() : undefined);
    this.readCounters = given(c.readCounter, () => queries.readCounters());
    this.readMemory = given(c.readMemory, (address, length) => queries.readMemory(address, length));
    this.writeMemory = given(c.writeMemory, (address, data) => build(c.writeMemory, { address, data }, 'writeMemory'));
    this.realTimePulse = given(c.realTimePulse, (drawer) => build(c.realTimePulse, { pin: drawer - 1, time: 1 }));
    this.resetCounters = given(
      c.resetCounter,
      concat(...Object.values(COUNTERS).map((counter) => build(c.resetCounter, { counter }))),
    );
    this.selfTest = given(c.selfTest, build(c.selfTest, { paper: 0, pattern: 2 }));
    this.recover = given(c.recover, build(c.recover, { mode: 1 }));
  }

  get hasRealTimeStatus(): boolean {
    return this.#realTimeStatus?.usable ?? false;
  }

  longestCommand(tallBands: boolean): number {
    const bands = this.#profile.imageMode !== 'column';
    const stripes = !bands || this.#profile.pageHeight > 0;
    const symbols = this.#has(c.printSymbol) || this.#has(c.symbol);
    return longestCommand(this.#profile, tallBands, { bands, stripes, symbols });
  }

  padding(length: number): Uint8Array {
    return new Uint8Array(length);
  }

  receive(bytes: Uint8Array): void {
    for (const reply of this.#parser.push(bytes, this.#channel.now())) {
      this.#queries.take(reply);
      if (reply.kind === 'inOrder') {
        this.markerReplyCount++;
        this.markers.takeByte(reply.byte);
      }
      if (reply.kind === 'block') this.markers.takeBlock(reply.bytes);
      if (reply.kind !== 'frame') continue;
      const status = statusOfFrame(reply.bytes, this.#profile);
      this.#frames++;
      this.#realTimeStatus?.forgetLastAnswer();
      this.reportsChanges = this.#has(c.autoStatus);
      // Only the TP-290 sends frames without having `GS a`. Its other bits are fixed, so only two are reported.
      this.#channel.report(
        this.reportsChanges
          ? status
          : { paper: status.paper === 'out' ? 'out' : 'ok', error: status.error && 'unrecoverable' },
      );
    }
  }

  pollStatus(full: boolean): Promise<boolean> {
    if (this.#realTimeStatus?.usable) return this.#realTimeStatus.poll(full);
    return this.reportsChanges ? this.#pollByFrame() : this.#pollByMarker();
  }

  responds(): Promise<boolean> {
    return this.pollStatus(true);
  }

  async synchronise(limit: number): Promise<SyncResult> {
    const frames = this.#frames;
    const answered = await this.#emptyBuffer(limit);
    if (!answered && this.#frames === frames) return 'silent';
    // The printer has just replied, so a query that it leaves unanswered now is one that it lacks.
    await this.#realTimeStatus?.discover();
    if (!answered) return 'ignored';
    if (!(await (this.#markersDiscovered ? this.#confirmEmpty(limit) : this.#discoverMarkers()))) return 'silent';
    this.markers.reset();
    return 'answered';
  }

  #has(command: Command<object>): boolean {
    return this.#profile.commands.includes(command.feature);
  }

  async #emptyBuffer(limit: number): Promise<boolean> {
    const query = this.untrackedMarker;
    if (!query.length) {
      if (this.enableAutoStatus.length) await this.#pollByFrame();
      return false;
    }
    // An interrupted job may still be printing and answering, so more answers are asked for than it can give.
    const needed = MAX_UNANSWERED + 2;
    const burst = this.#profile.waitsForAnswer ? 1 : needed;
    for (let asked = 0; asked < needed; asked += burst) {
      const queries = concat(asked ? NOTHING : this.enableAutoStatus, ...Array<Uint8Array>(burst).fill(query));
      if ((await this.#queries.collect(queries, 'inOrder', burst, limit)).length < burst) return false;
    }
    // The maker's name, which is asked for next, arrives after every reply that is still due. So it needs no pause.
    if (!this.markers.supported.maker) await this.#channel.quiet();
    return true;
  }

  /** A clone may answer one-byte queries on arrival. It answers a text query in order, which proves the buffer empty. */
  async #confirmEmpty(limit: number): Promise<boolean> {
    return !this.markers.supported.maker || (await this.#queries.collect(MAKER, 'block', 1, limit)).length > 0;
  }

  /**
   * Finds out which queries can serve as markers. It resolves with false if an answer may still be on its way, since
   * that would be mistaken for a marker's answer.
   */
  async #discoverMarkers(): Promise<boolean> {
    const answers = async (query: Uint8Array, kind: 'inOrder' | 'block'): Promise<boolean> =>
      (await this.#queries.ask(query, kind)) !== undefined;
    // GS I 2 first: where GS I is missing, its parameter prints nothing, while that of GS I 66 is a "B".
    const typeId = this.#has(c.identify) && (await answers(TYPE_ID, 'inOrder'));
    const maker = typeId && (await answers(MAKER, 'block'));
    const processId =
      this.#has(c.processId) && (await answers(build(c.processId, { id: fromLatin1('----') }), 'block'));
    this.markers.supported = { typeId, maker, processId };
    // A printer that is busy or has just stopped is silent too, so without an answer this is tried again next time.
    this.#markersDiscovered = typeId || !this.#has(c.identify);
    if (this.#markersDiscovered) return true;
    const running = await answers(this.untrackedMarker, 'inOrder');
    await this.#channel.quiet();
    return running;
  }

  /** Switching automatic status on makes the printer send a frame, even if it was on. */
  async #pollByFrame(): Promise<boolean> {
    return (await this.#queries.ask(this.enableAutoStatus, 'frame')) !== undefined;
  }

  async #pollByMarker(): Promise<boolean> {
    const reply = this.untrackedMarker.length ? await this.#queries.ask(this.untrackedMarker, 'inOrder') : undefined;
    // The answer may still come, and would then be mistaken for a marker's answer.
    if (!reply) this.markers.lost = true;
    else this.#channel.report({ online: paperOf(reply.byte) !== 'out', paper: paperOf(reply.byte) });
    return reply !== undefined;
  }
}
