import { fromLatin1, toLatin1 } from '../../support/bytes.js';
import type { StatusReader, StatusReply } from '../basic.js';
import { type Identity, type ProtocolChannel, REPLY_MS } from '../protocol.js';

/** The bits of the last error group of `~HQES`. The others do not all stop the printer. */
export const ERROR = { mediaOut: 0x1, ribbonOut: 0x2, headOpen: 0x4, cutter: 0x8, overheated: 0x10, paused: 0x10000 };
const STOPPED = Object.values(ERROR).reduce((all, bit) => all | bit);

/** The first two strings of the reply to `~HS`, of 12 and 11 fields. */
const HOST_STATUS = /\x02((?:\d+,){11}\d+)\x03\s*\x02((?:\w+,){10}\w+)\x03/;
const ERRORS = /ERRORS:\s*\d\s+[\da-f]{8}\s+([\da-f]{8})/i;
/** The reply to `~HI`: the model, the firmware, and dots per millimetre. */
const IDENTITY = /\x02([^,\x02]*[a-z][^,\x02]*),([^,]*),(\d+),[^\x03]*\x03/i;
const DPI: Record<string, number | undefined> = { 6: 150, 8: 203, 12: 300, 24: 600 };
/** Far more than any reply, so that a noisy line cannot fill the memory. */
const LONGEST_REPLY = 1024;

function hostStatusOf(text: string): { errors: number; busy: boolean; waitsForPeel: boolean } | undefined {
  const strings = HOST_STATUS.exec(text)?.slice(1);
  if (!strings) return undefined;
  const [first, second] = strings.map((fields) => fields.split(',').map(Number));
  const [, paperOut, paused, , formatsWaiting, , , partialFormat, , , , tooHot] = first;
  const [, , headOpen, ribbonOut, usesRibbon, , , labelWaiting, labelsLeft] = second;
  return {
    errors:
      (paperOut ? ERROR.mediaOut : 0) |
      (ribbonOut && usesRibbon ? ERROR.ribbonOut : 0) |
      (headOpen ? ERROR.headOpen : 0) |
      (tooHot ? ERROR.overheated : 0) |
      (paused ? ERROR.paused : 0),
    busy: formatsWaiting + partialFormat + labelsLeft > 0,
    waitsForPeel: labelWaiting > 0 && formatsWaiting + labelsLeft > 0,
  };
}

/** Reads the replies to `~HQES` and `~HS`, either of which may be missing. */
export function replyOf(text: string): StatusReply | undefined {
  const host = hostStatusOf(text);
  const group = ERRORS.exec(text)?.[1];
  if (!host && !group) return undefined;
  const errors = (host?.errors ?? 0) | parseInt(group ?? '0', 16);
  return {
    status: {
      online: !(errors & STOPPED) && !host?.waitsForPeel,
      coverOpen: Boolean(errors & ERROR.headOpen),
      paper: errors & ERROR.mediaOut ? 'out' : 'ok',
      error: errors & ERROR.cutter ? 'cutter' : errors & ERROR.overheated ? 'overheated' : null,
    },
    busy: host?.busy,
  };
}

/** Only `~HS` counts the labels, but it is not answered while the media is out or the head is open. `~HQES` is. */
export class ZplStatus implements StatusReader {
  readonly query: Uint8Array;
  readonly countsWaitingLabels = true;
  readonly #channel: ProtocolChannel;
  readonly #commands: string[];
  /** What has come in since the last query. */
  #received = '';

  constructor(channel: ProtocolChannel, commands: string[]) {
    this.#channel = channel;
    this.#commands = commands;
    this.query = fromLatin1(commands.includes('~HQES') ? '~HQES~HS' : '~HS');
  }

  receive(bytes: Uint8Array): void {
    this.#received = (this.#received + toLatin1(bytes)).replace(/[\x11\x13]/g, '').slice(-LONGEST_REPLY);
  }

  async read(): Promise<StatusReply | undefined> {
    return replyOf(await this.#ask(this.query, HOST_STATUS));
  }

  async identify(): Promise<Identity> {
    const reply = this.#commands.includes('~HI') ? IDENTITY.exec(await this.#ask(fromLatin1('~HI'), IDENTITY)) : null;
    return reply ? { model: reply[1], firmware: reply[2], dpi: DPI[reply[3]] } : {};
  }

  async #ask(query: Uint8Array, reply: RegExp): Promise<string> {
    this.#received = '';
    await this.#channel.send(query);
    await this.#channel.until(() => reply.test(this.#received), REPLY_MS);
    return this.#received;
  }
}
