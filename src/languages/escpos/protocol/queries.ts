import type { DoubleByte } from '../../../profiles/types.js';
import { fromLatin1, toLatin1 } from '../../../support/bytes.js';
import { PrintError } from '../../../support/errors.js';
import { type Counters, type Identity, REPLY_MS, type ProtocolChannel } from '../../protocol.js';
import { build } from '../../table/command.js';
import { TYPE_ID } from './markers.js';
import { BLOCK, type Reply } from './replies.js';
import { commands as c } from '../table.js';

const TYPE_HAS_CUTTER = 0x02;
const SERIAL_NUMBER = 68;
export const COUNTERS = { lines: 20, headPulses: 21, cuts: 50, hours: 70 };
/** Adding this to a counter's number selects its total, which cannot be reset. */
const TOTAL_COUNTER = 128;
/** The most bytes of user memory that one query may read. */
const MEMORY_READ_SIZE = 80;

/** What `GS I 69` says of the double-byte font. */
const FONT_NAMES: [RegExp, DoubleByte][] = [
  [/BIG-?5|TAIWAN/i, 'big5'],
  [/CHIN|GB/i, 'gbk'],
  [/JAPAN|KANJI/i, 'shift_jis'],
  [/KOREA/i, 'euc-kr'],
];

/** Sends queries to an ESC/POS printer, and pairs them with its replies. */
export class Queries {
  readonly #channel: ProtocolChannel;
  /** Replies go only to whoever is asking now, so that a stale one is never taken for the next answer. */
  readonly #listeners = new Set<(reply: Reply) => void>();

  constructor(channel: ProtocolChannel) {
    this.#channel = channel;
  }

  take(reply: Reply): void {
    for (const listener of this.#listeners) listener(reply);
  }

  /** Sends a query and collects `count` replies. It gives fewer if the next one does not come within `limit`. */
  async collect<K extends Reply['kind']>(
    query: Uint8Array,
    kind: K,
    count: number,
    limit = REPLY_MS,
  ): Promise<(Reply & { kind: K })[]> {
    const replies: (Reply & { kind: K })[] = [];
    const listener = (reply: Reply): unknown => reply.kind === kind && replies.push(reply as Reply & { kind: K });
    this.#listeners.add(listener);
    try {
      await this.#channel.send(query);
      for (let seen = 0; seen < count; seen = replies.length)
        if (!(await this.#channel.until(() => replies.length > seen, limit))) break;
      return replies.slice(-count);
    } finally {
      this.#listeners.delete(listener);
    }
  }

  async ask<K extends Reply['kind']>(query: Uint8Array, kind: K): Promise<(Reply & { kind: K }) | undefined> {
    return (await this.collect(query, kind, 1)).at(0);
  }

  async identify(): Promise<Identity> {
    const type = await this.ask(TYPE_ID, 'inOrder');
    if (!type) return {};
    const texts: (string | undefined)[] = [];
    for (let kind = 65; kind <= 69 && (kind < 67 || texts.some(Boolean)); kind++)
      texts.push(await this.#identityField(kind));
    const [firmware, manufacturer, model, serialNumber, font = ''] = texts;
    const doubleByte = FONT_NAMES.find(([pattern]) => pattern.test(font))?.[1];
    return { manufacturer, model, firmware, serialNumber, doubleByte, cutter: Boolean(type.byte & TYPE_HAS_CUTTER) };
  }

  serialNumber(): Promise<string | undefined> {
    return this.#identityField(SERIAL_NUMBER);
  }

  async readCounters(): Promise<Counters> {
    const read = async (counter: number): Promise<number> =>
      Number(await this.#requireText(build(c.readCounter, { counter }), 'a counter'));
    const entries = [];
    for (const [name, counter] of Object.entries(COUNTERS))
      entries.push([name, { current: await read(counter), total: await read(counter + TOTAL_COUNTER) }]);
    return Object.fromEntries(entries) as Counters;
  }

  async readMemory(start: number, length: number): Promise<Uint8Array> {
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

  async #identityField(kind: number): Promise<string | undefined> {
    return (await this.#text(build(c.identify, { kind })))?.trim() || undefined;
  }

  async #text(query: Uint8Array): Promise<string | undefined> {
    const bytes = (await this.ask(query, 'block'))?.bytes;
    return bytes?.[0] === BLOCK.text ? toLatin1(bytes.slice(1, -1)) : undefined;
  }

  async #requireText(query: Uint8Array, subject: string): Promise<string> {
    const text = await this.#text(query);
    if (text === undefined)
      throw new PrintError(
        'timeout',
        `The printer did not answer when asked for ${subject}. Check that its profile is the right one.`,
      );
    return text;
  }
}
