import { fromLatin1, toLatin1 } from '../../support/bytes.js';
import type { StatusReader, StatusReply } from '../basic.js';
import { type Identity, type ProtocolChannel, REPLY_MS, XOFF, XON } from '../protocol.js';

export const STATUS_QUERY = '\x1b!?';
export const MODEL_QUERY = '~!T';

/** The bits of the status byte. */
export const BIT = {
  headOpen: 0x01,
  jam: 0x02,
  noPaper: 0x04,
  noRibbon: 0x08,
  paused: 0x10,
  printing: 0x20,
  other: 0x80,
};
const STOPPED = BIT.headOpen | BIT.jam | BIT.noPaper | BIT.noRibbon | BIT.paused | BIT.other;

export function replyOf(byte: number): StatusReply {
  return {
    status: {
      online: !(byte & STOPPED),
      coverOpen: Boolean(byte & BIT.headOpen),
      paper: byte & BIT.noPaper ? 'out' : 'ok',
      error: byte & BIT.jam ? 'jam' : null,
    },
    busy: Boolean(byte & BIT.printing),
  };
}

export class TsplStatus implements StatusReader {
  readonly query = fromLatin1(STATUS_QUERY);
  /** The printer says that it is ready while it is still reading a label. */
  readonly countsWaitingLabels = false;
  readonly #channel: ProtocolChannel;
  readonly #namesModel: boolean;
  /** What has come in since the last query. Replies have no frame, so nothing is kept while no query is open. */
  #received: number[] | undefined;

  constructor(channel: ProtocolChannel, namesModel: boolean) {
    this.#channel = channel;
    this.#namesModel = namesModel;
  }

  receive(bytes: Uint8Array): void {
    // On a serial line these two are flow control. Read as a status, each would be an open cover.
    const flowControl = this.#channel.link?.isSerialLine ? [XON, XOFF] : [];
    for (const byte of bytes) if (!flowControl.includes(byte)) this.#received?.push(byte);
  }

  async read(): Promise<StatusReply | undefined> {
    const byte = (await this.#ask(this.query, false)).at(-1);
    return byte === undefined ? undefined : replyOf(byte);
  }

  async identify(): Promise<Identity> {
    const reply = this.#namesModel ? await this.#ask(fromLatin1(`\r\n${MODEL_QUERY}\r\n`), true) : [];
    const model = toLatin1(reply.filter((byte) => byte >= 0x20 && byte < 0x7f)).trim();
    return model ? { model } : {};
  }

  async #ask(query: Uint8Array, untilQuiet: boolean): Promise<number[]> {
    const received: number[] = (this.#received = []);
    try {
      await this.#channel.send(query);
      if ((await this.#channel.until(() => received.length > 0, REPLY_MS)) && untilQuiet) await this.#channel.quiet();
      return received;
    } finally {
      this.#received = undefined;
    }
  }
}
