import type { Profile } from '../../profiles/types.js';
import { concat, fromLatin1 } from '../../support/bytes.js';
import { longestCommand } from '../fit.js';
import { type MarkerTrial, MAX_UNANSWERED, type Protocol, type Wire } from '../protocol.js';
import { build, type Command } from '../table/command.js';
import { Asker, COUNTERS } from './asker.js';
import { EscPosMarkers, MAKER, TYPE_ID } from './markers.js';
import { Poller } from './poller.js';
import { paperOf, ReplyParser, statusOfFrame } from './replies.js';
import { commands as c } from './table.js';

const NOTHING = new Uint8Array(0);
const ALL_STATUS = 0x0f;

export class EscPosProtocol implements Protocol {
  readonly markers: EscPosMarkers;
  reportsChanges = false;
  readonly rareProbeMs = 2000;
  readonly knock: Uint8Array;
  readonly looseMarker: Uint8Array;
  markerAnswers = 0;
  readonly rearm: Uint8Array;
  readonly abandon: Uint8Array;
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
  readonly #wire: Wire;
  readonly #parser = new ReplyParser();
  readonly #asker: Asker;
  readonly #poller: Poller | undefined;
  #frames = 0;
  #explored = false;

  constructor(profile: Profile, wire: Wire) {
    this.#profile = profile;
    this.#wire = wire;
    const asker = (this.#asker = new Asker(wire));
    const given = <T>(command: Command<object>, value: T): T | undefined => (this.#has(command) ? value : undefined);
    this.#poller = given(c.realTimeStatus, new Poller(profile, wire, asker));
    this.knock = given(c.realTimeStatus, build(c.realTimeStatus, { kind: 2 })) ?? NOTHING;
    this.looseMarker =
      given(c.status, build(c.status, { kind: 1 })) ?? given(c.paperStatus, build(c.paperStatus)) ?? NOTHING;
    this.markers = new EscPosMarkers(this.looseMarker, profile.waitsForAnswer, !this.#has(c.status));
    this.rearm = given(c.autoStatus, build(c.autoStatus, { bits: ALL_STATUS })) ?? NOTHING;
    this.abandon = concat(build(c.initialize), this.rearm);
    this.identify = given(c.identify, () => asker.identify());
    this.readSerialNumber = async () => (this.markers.answers.maker ? asker.serialNumber() : undefined);
    this.readCounters = given(c.readCounter, () => asker.readCounters());
    this.readMemory = given(c.readMemory, (address, length) => asker.readMemory(address, length));
    this.writeMemory = given(c.writeMemory, (address, data) => build(c.writeMemory, { address, data }, 'writeMemory'));
    this.realTimePulse = given(c.realTimePulse, (drawer) => build(c.realTimePulse, { pin: drawer - 1, time: 1 }));
    this.resetCounters = given(
      c.resetCounter,
      concat(...Object.values(COUNTERS).map((counter) => build(c.resetCounter, { counter }))),
    );
    this.selfTest = given(c.selfTest, build(c.selfTest, { paper: 0, pattern: 2 }));
    this.recover = given(c.recover, build(c.recover, { mode: 1 }));
  }

  get realTime(): boolean {
    return this.#poller?.usable ?? false;
  }

  longestCommand(tallBands: boolean): number {
    return longestCommand(this.#profile, tallBands);
  }

  padding(length: number): Uint8Array {
    return new Uint8Array(length);
  }

  receive(bytes: Uint8Array): void {
    for (const reply of this.#parser.push(bytes, this.#wire.now())) {
      this.#asker.take(reply);
      if (reply.kind === 'inTurn') {
        this.markerAnswers++;
        this.markers.takeByte(reply.byte);
      }
      if (reply.kind === 'block') this.markers.takeBlock(reply.bytes);
      if (reply.kind !== 'frame') continue;
      const status = statusOfFrame(reply.bytes, this.#profile);
      this.#frames++;
      this.#poller?.forgetLastAnswer();
      this.reportsChanges = this.#has(c.autoStatus);
      // A frame that was never switched on is the TP-290's, whose other bits are fixed.
      this.#wire.report(
        this.reportsChanges
          ? status
          : { paper: status.paper === 'out' ? 'out' : 'ok', error: status.error && 'unrecoverable' },
      );
    }
  }

  probe(full: boolean): Promise<boolean> {
    if (this.#poller?.usable) return this.#poller.poll(full);
    return this.reportsChanges ? this.#probeByFrame() : this.#probeInTurn();
  }

  isSpoken(): Promise<boolean> {
    return this.probe(true);
  }

  async synchronise(limit: number): Promise<MarkerTrial> {
    const frames = this.#frames;
    const answered = await this.#emptyBuffer(limit);
    if (!answered && this.#frames === frames) return 'silent';
    // The printer is there, so now its silence shows which queries it lacks.
    await this.#poller?.explore();
    if (!answered) return 'ignored';
    if (!(await (this.#explored ? this.#confirmEmpty(limit) : this.#exploreMarkers()))) return 'silent';
    this.markers.reset();
    return 'answered';
  }

  #has(command: Command<object>): boolean {
    return this.#profile.commands.includes(command.feature);
  }

  async #emptyBuffer(limit: number): Promise<boolean> {
    const query = this.looseMarker;
    if (!query.length) {
      if (this.rearm.length) await this.#probeByFrame();
      return false;
    }
    // An interrupted job may still be printing and answering, so more answers are asked for than it can give.
    const needed = MAX_UNANSWERED + 2;
    const burst = this.#profile.waitsForAnswer ? 1 : needed;
    for (let asked = 0; asked < needed; asked += burst) {
      const queries = concat(asked ? NOTHING : this.rearm, ...Array<Uint8Array>(burst).fill(query));
      if ((await this.#asker.collect(queries, 'inTurn', burst, limit)).length < burst) return false;
    }
    await this.#wire.quiet();
    return true;
  }

  /** A clone may have answered on arrival so far, but does not do so with a text. */
  async #confirmEmpty(limit: number): Promise<boolean> {
    return !this.markers.answers.maker || (await this.#asker.collect(MAKER, 'block', 1, limit)).length > 0;
  }

  /** Resolves with false if an answer may still be on its way, which would pass for a marker's. */
  async #exploreMarkers(): Promise<boolean> {
    const answers = async (query: Uint8Array, kind: 'inTurn' | 'block'): Promise<boolean> =>
      (await this.#asker.ask(query, kind)) !== undefined;
    // GS I 2 first: where GS I is missing, its parameter prints nothing, while that of GS I 66 is a "B".
    const typeId = this.#has(c.identify) && (await answers(TYPE_ID, 'inTurn'));
    const maker = typeId && (await answers(MAKER, 'block'));
    const processId =
      this.#has(c.processId) && (await answers(build(c.processId, { id: fromLatin1('----') }), 'block'));
    this.markers.answers = { typeId, maker, processId };
    // Silence may only mean that it is busy, or has just stopped.
    this.#explored = typeId || !this.#has(c.identify);
    if (this.#explored) return true;
    const running = await answers(this.looseMarker, 'inTurn');
    await this.#wire.quiet();
    return running;
  }

  /** Switching automatic status on makes the printer send a frame, even if it was on. */
  async #probeByFrame(): Promise<boolean> {
    return (await this.#asker.ask(this.rearm, 'frame')) !== undefined;
  }

  async #probeInTurn(): Promise<boolean> {
    const reply = this.looseMarker.length ? await this.#asker.ask(this.looseMarker, 'inTurn') : undefined;
    // The answer may still come, and would then pass for a marker's.
    if (!reply) this.markers.lost = true;
    else this.#wire.report({ online: paperOf(reply.byte) !== 'out', paper: paperOf(reply.byte) });
    return reply !== undefined;
  }
}
