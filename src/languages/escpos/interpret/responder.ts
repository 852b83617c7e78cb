import { hasQuirk } from '../../../profiles/quirks.js';
import { concat, fromLatin1 } from '../../../support/bytes.js';
import { drawerBitIsHigh, type Host, isOffline } from '../../emulation.js';
import type { Handlers } from '../../table/command.js';
import type { queryCommands } from '../commands/device.js';
import { BLOCK, CAUSE, ERROR, PAPER, PRINTER, SENSOR } from '../protocol/replies.js';

const REAL_TIME_BITS = 0x12;
const FRAME_BITS = 0x10;
const TOTAL_COUNTER = 128;
const CLEAR_BUFFERS = '16,20,8,1,3,20,1,6,2,8';
const FONT_NAMES = {
  none: '',
  gbk: 'CHINA GB18030',
  big5: 'TAIWAN BIG-5',
  shift_jis: 'KANJI JAPANESE',
  'euc-kr': 'KOREA C-5601C',
};

const bit = (on: unknown, mask: number): number => (on ? mask : 0);

/** Answers queries as an ESC/POS printer does. */
export class Responder {
  /** `ESC @` switches automatic status off. */
  reporting = false;
  readonly #host: Host;
  #pulsesAllowed = true;
  #recent: number[] = [];

  constructor(host: Host) {
    this.#host = host;
  }

  sensorsChanged(): void {
    if (this.reporting)
      this.#host.reply([
        FRAME_BITS | this.#printer() | bit(this.#host.sensors.coverOpen, PRINTER.coverOpen),
        this.#error(),
        this.#paper(PAPER),
        0,
      ]);
  }

  /** Real-time commands act on arrival, whatever they are part of. */
  arrive(bytes: Uint8Array): void {
    for (const byte of bytes) {
      if (byte === 0x10) this.#recent = [];
      else if (!this.#recent.length) continue;
      if (this.#recent.push(byte) > 10 || this.#act(this.#recent)) this.#recent = [];
    }
  }

  #act(bytes: number[]): boolean {
    const host = this.#host;
    const { sensors, engine } = host;
    const has = (feature: string): boolean => !host.strict || engine.profile.commands.includes(feature);
    const [, second, third, pin] = bytes;
    if (second === 0x04 && third >= 1 && third <= 4 && has('DLE EOT')) {
      if (host.unit.unansweredStatus.includes(third)) return true;
      const printer = this.#printer() | bit(hasQuirk(engine.profile, 'undefined-offline-bit'), PRINTER.offline);
      const cause =
        bit(sensors.coverOpen, CAUSE.coverOpen) |
        bit(sensors.paper === 'out', CAUSE.paperStop) |
        bit(sensors.error, CAUSE.error);
      host.reply([REAL_TIME_BITS | [printer, cause, this.#error(), this.#paper(SENSOR)][third - 1]]);
    } else if (second === 0x05 && (third === 1 || third === 2) && has('DLE ENQ')) {
      if (sensors.error !== 'cutter' && sensors.error !== 'jam') return true;
      if (third === 2) host.clearBuffer();
      host.clearError();
    } else if (second === 0x14 && third === 1 && bytes.length === 5 && has('DLE DC4')) {
      if (this.#pulsesAllowed && !sensors.error && pin < 2) engine.note('drawer', pin + 1);
    } else if (bytes.length === 10 && bytes.join() === CLEAR_BUFFERS && has('DLE DC4 8')) {
      host.clearBuffer();
      engine.dropLine();
      host.reply([BLOCK.notice, 0x25, 0]);
    } else return false;
    return true;
  }

  #printer(): number {
    const { sensors } = this.#host;
    return bit(drawerBitIsHigh(this.#host), PRINTER.drawerPinHigh) | bit(isOffline(sensors), PRINTER.offline);
  }

  #error(): number {
    const { error } = this.#host.sensors;
    return error ? ERROR[error === 'jam' ? 'cutter' : error] : 0;
  }

  #paper(bits: typeof PAPER): number {
    const { paper } = this.#host.sensors;
    return bit(paper !== 'ok', bits.low) | bit(paper === 'out', bits.out);
  }

  #total(counter: number): number {
    const { receipt } = this.#host.engine;
    const totals: Record<number, number> = {
      20: receipt.lines.length,
      21: receipt.marks.length,
      50: receipt.events.filter((event) => event.type === 'cut').length,
      70: 0,
    };
    return totals[counter % TOTAL_COUNTER];
  }

  handlers(): Handlers<typeof queryCommands> {
    const { engine, flash, reply, unit } = this.#host;
    const { profile } = engine;
    const text = (value: string | Uint8Array): void =>
      reply(concat([BLOCK.text], typeof value === 'string' ? fromLatin1(value) : value, [0]));
    const drawer = (): void => reply([bit(drawerBitIsHigh(this.#host), 1)]);
    const actedOnArrival = (): void => undefined;
    return {
      realTimeStatus: actedOnArrival,
      recover: actedOnArrival,
      realTimePulse: actedOnArrival,
      clearBuffers: actedOnArrival,
      powerOff: () => engine.noteSetting('powerOff', {}),
      allowRealTime: ({ pairs }) =>
        pairs.forEach((kind, i) => i % 2 === 0 && kind === 1 && (this.#pulsesAllowed = Boolean(pairs[i + 1] & 1))),
      autoStatus: ({ bits }) => {
        this.reporting = (bits & 0x0f) !== 0;
        this.sensorsChanged();
      },
      status: ({ kind }) => (kind === 1 ? reply([this.#paper(PAPER)]) : drawer()),
      drawerStatus: drawer,
      paperStatus: () => reply([this.#paper(PAPER)]),
      identify({ kind }) {
        const type = bit(profile.doubleByte !== 'none', 1) | bit(profile.cutter !== 'none', 2);
        const model = profile.deviceNames.at(0)?.replace('*', '') ?? profile.name;
        if (kind < 65) reply([[0x20, type, 0x01][(kind % 48) - 1]]);
        else text(['1.00', 'thermal-receipt', model, unit.serialNumber, FONT_NAMES[profile.doubleByte]][kind - 65]);
      },
      processId: ({ id }) => reply(concat([BLOCK.notice, 0x22], id, [0])),
      resetCounter: ({ counter }) => {
        flash.counterResets.set(counter, this.#total(counter));
        flash.writes++;
      },
      readCounter: ({ counter }) =>
        text(String(Math.max(0, this.#total(counter) - (flash.counterResets.get(counter) ?? 0)))),
      writeMemory({ address, data }) {
        flash.memory.set(data, address);
        flash.writes++;
      },
      readMemory: ({ address, length }) => text(flash.memory.subarray(address, address + length)),
    };
  }
}
