import type { DoubleByte, Profile } from '../../profiles/types.js';
import { concat, fromLatin1, toLatin1 } from '../../support/bytes.js';
import { PrintError } from '../../support/errors.js';
import { STRIPE_ROWS } from '../bands.js';
import { longestSymbol, segmentSize } from '../job-writer.js';
import { type Counters, type Identity, MAX_UNANSWERED, type Protocol, REPLY_MS, type Wire } from '../protocol.js';
import { build, type Command } from '../table/command.js';
import { EscPosMarkers, MAKER, TYPE_ID } from './markers.js';
import { BLOCK, paperOf, type Reply, ReplyParser, statusOfFrame, statusOfPoll } from './replies.js';
import { commands as c } from './table.js';

const NOTHING = new Uint8Array(0);
const ALL_STATUS = 0x0f;
const TYPE_HAS_CUTTER = 0x02;
const COUNTERS = { lines: 20, headPulses: 21, cuts: 50, hours: 70 };
const TOTAL_COUNTER = 128;
const MEMORY_READ_SIZE = 80;

/** What `GS I 69` says of the double-byte font. */
const FONT_NAMES: [RegExp, DoubleByte][] = [
  [/BIG-?5|TAIWAN/i, 'big5'],
  [/CHIN|GB/i, 'gbk'],
  [/JAPAN|KANJI/i, 'shift_jis'],
  [/KOREA/i, 'euc-kr'],
];

export class EscPosProtocol implements Protocol {
  readonly markers: EscPosMarkers;
  readonly realTime: boolean;
  reportsChanges = false;
  readonly rearm: Uint8Array;
  readonly abandon: Uint8Array;
  readonly longestCommand: number;
  readonly identify: Protocol['identify'];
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
  readonly #statusQuery: Uint8Array | undefined;
  /** Replies go only to whoever is asking now, so that a stale one is never taken for the next answer. */
  readonly #asking = new Set<(reply: Reply) => void>();
  #lastCause: number | undefined;
  #explored = false;

  constructor(profile: Profile, wire: Wire) {
    this.#profile = profile;
    this.#wire = wire;
    const given = <T>(command: Command<object>, value: T): T | undefined => (this.#has(command) ? value : undefined);
    this.#statusQuery = given(c.status, build(c.status, { kind: 1 })) ?? given(c.paperStatus, build(c.paperStatus));
    this.markers = new EscPosMarkers(this.#statusQuery ?? NOTHING, profile.waitsForAnswer);
    this.realTime = this.#has(c.realTimeStatus);
    this.rearm = given(c.autoStatus, build(c.autoStatus, { bits: ALL_STATUS })) ?? NOTHING;
    this.abandon = concat(build(c.initialize), this.rearm);
    const usesStripes = profile.imageMode === 'column' || profile.pageHeight > 0;
    this.longestCommand = Math.max(
      segmentSize(profile),
      usesStripes ? (profile.width * STRIPE_ROWS) / 8 : 0,
      this.#has(c.symbol) || this.#has(c.printSymbol) ? longestSymbol(profile) : 0,
    );
    this.identify = given(c.identify, () => this.#identify());
    this.readCounters = given(c.readCounter, () => this.#readCounters());
    this.readMemory = given(c.readMemory, (address, length) => this.#readMemory(address, length));
    this.writeMemory = given(c.writeMemory, (address, data) => build(c.writeMemory, { address, data }, 'writeMemory'));
    this.realTimePulse = given(c.realTimePulse, (drawer) => build(c.realTimePulse, { pin: drawer - 1, time: 1 }));
    this.resetCounters = given(
      c.resetCounter,
      concat(...Object.values(COUNTERS).map((counter) => build(c.resetCounter, { counter }))),
    );
    this.selfTest = given(c.selfTest, build(c.selfTest, { paper: 0, pattern: 2 }));
    this.recover = given(c.recover, build(c.recover, { mode: 1 }));
  }

  padding(length: number): Uint8Array {
    return new Uint8Array(length);
  }

  receive(bytes: Uint8Array): void {
    for (const reply of this.#parser.push(bytes, this.#wire.now())) {
      for (const listener of this.#asking) listener(reply);
      if (reply.kind === 'inTurn') this.markers.takeByte(reply.byte);
      if (reply.kind === 'block') this.markers.takeBlock(reply.bytes);
      if (reply.kind !== 'frame') continue;
      const status = statusOfFrame(reply.bytes);
      this.#lastCause = undefined;
      this.reportsChanges = this.#has(c.autoStatus);
      // A frame that was never switched on is the TP-290's, whose other bits are fixed.
      this.#wire.report(
        this.reportsChanges
          ? status
          : { paper: status.paper === 'out' ? 'out' : 'ok', error: status.error && 'unrecoverable' },
      );
    }
  }

  async probe(full: boolean): Promise<boolean> {
    if (!this.realTime) return this.#probeInTurn();
    const ask = async (kinds: number[]): Promise<number[] | undefined> => {
      const replies = await this.#ask(
        concat(...kinds.map((kind) => build(c.realTimeStatus, { kind }))),
        'realTime',
        REPLY_MS,
        kinds.length,
      );
      return replies?.map((reply) => reply.byte);
    };
    // One query shows whether anything has changed, and fills a stopped printer's buffer more slowly than four.
    const brief = full ? undefined : await ask([2]);
    if (!full && (!brief || brief[0] === this.#lastCause)) return brief !== undefined;
    const all = await ask([1, 2, 3, 4]);
    this.#lastCause = all?.[1];
    if (all) this.#wire.report(statusOfPoll(all));
    return all !== undefined;
  }

  async synchronise(limit: number): Promise<boolean> {
    const query = this.#statusQuery;
    if (!query) return false;
    // An interrupted job may still be printing and answering, so more answers are asked for than it can give.
    const needed = MAX_UNANSWERED + 2;
    const burst = this.#profile.waitsForAnswer ? 1 : needed;
    for (let asked = 0; asked < needed; asked += burst) {
      const queries = concat(asked ? NOTHING : this.rearm, ...Array<Uint8Array>(burst).fill(query));
      if (!(await this.#ask(queries, 'inTurn', limit, burst))) return false;
    }
    await this.#wire.quiet();
    if (!this.#explored) {
      // GS I 2 first: where GS I is missing, its parameter prints nothing, while that of GS I 66 is a "B".
      const typeId = this.#has(c.identify) && Boolean(await this.#ask(TYPE_ID, 'inTurn'));
      const maker = typeId && Boolean(await this.#ask(MAKER, 'block'));
      const processId =
        this.#has(c.processId) && Boolean(await this.#ask(build(c.processId, { id: fromLatin1('----') }), 'block'));
      this.markers.answers = { typeId, maker, processId };
      this.#explored = true;
    }
    this.markers.reset();
    return true;
  }

  #has(command: Command<object>): boolean {
    return this.#profile.commands.includes(command.feature);
  }

  async #ask<K extends Reply['kind']>(
    query: Uint8Array,
    kind: K,
    limit = REPLY_MS,
    count = 1,
  ): Promise<(Reply & { kind: K })[] | undefined> {
    const replies: (Reply & { kind: K })[] = [];
    const listener = (reply: Reply): unknown => reply.kind === kind && replies.push(reply as Reply & { kind: K });
    this.#asking.add(listener);
    try {
      await this.#wire.send(query);
      for (let seen = 0; seen < count; seen = replies.length)
        if (!(await this.#wire.until(() => replies.length > seen, limit))) return undefined;
      return replies.slice(-count);
    } finally {
      this.#asking.delete(listener);
    }
  }

  async #probeInTurn(): Promise<boolean> {
    const replies = this.#statusQuery && (await this.#ask(this.#statusQuery, 'inTurn'));
    // The answer may still come, and would then pass for a marker's.
    if (!replies) this.markers.lost = true;
    else this.#wire.report({ online: paperOf(replies[0].byte) !== 'out', paper: paperOf(replies[0].byte) });
    return replies !== undefined;
  }

  async #askText(query: Uint8Array): Promise<string | undefined> {
    const bytes = (await this.#ask(query, 'block'))?.[0].bytes;
    return bytes?.[0] === BLOCK.text ? toLatin1(bytes.slice(1, -1)) : undefined;
  }

  async #requireText(query: Uint8Array, subject: string): Promise<string> {
    const text = await this.#askText(query);
    if (text === undefined)
      throw new PrintError(
        'timeout',
        `The printer did not answer when asked for ${subject}. Check that its profile is the right one.`,
      );
    return text;
  }

  async #identify(): Promise<Identity> {
    const type = await this.#ask(TYPE_ID, 'inTurn');
    if (!type) return {};
    const texts: (string | undefined)[] = [];
    for (let kind = 65; kind <= 69 && (kind < 67 || texts.some(Boolean)); kind++)
      texts.push((await this.#askText(build(c.identify, { kind })))?.trim() || undefined);
    const [firmware, manufacturer, model, serialNumber, font = ''] = texts;
    const doubleByte = FONT_NAMES.find(([pattern]) => pattern.test(font))?.[1];
    return { manufacturer, model, firmware, serialNumber, doubleByte, cutter: Boolean(type[0].byte & TYPE_HAS_CUTTER) };
  }

  async #readCounters(): Promise<Counters> {
    const read = async (counter: number): Promise<number> =>
      Number(await this.#requireText(build(c.readCounter, { counter }), 'a counter'));
    const entries = [];
    for (const [name, counter] of Object.entries(COUNTERS))
      entries.push([name, { current: await read(counter), total: await read(counter + TOTAL_COUNTER) }]);
    return Object.fromEntries(entries) as Counters;
  }

  async #readMemory(start: number, length: number): Promise<Uint8Array> {
    let text = '';
    do {
      const query = build(
        c.readMemory,
        { address: start + text.length, length: Math.min(MEMORY_READ_SIZE, length - text.length) },
        'readMemory',
      );
      const part = await this.#requireText(query, 'its user memory');
      if (!part) break;
      text += part;
    } while (text.length < length);
    return fromLatin1(text);
  }
}
