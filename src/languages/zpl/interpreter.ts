import { Bitmap } from '../../image/bitmap.js';
import { dotsPerMm } from '../../profiles/label.js';
import { fromLatin1, hex, toLatin1 } from '../../support/bytes.js';
import { type Emulation, type Host, type Interpreter, isOffline } from '../emulation.js';
import { LabelBuffer, MAX_HEIGHT, MAX_WIDTH, NO_STREAMED_PICTURES, RealTimeScanner } from '../labels/emulation.js';
import type { Token } from '../table/decoder.js';
import { expand } from './expand.js';
import { MAX_FIELD_BYTES } from './format.js';
import { ERROR } from './status.js';
import { type Name, readToken } from './syntax.js';

const QUERIES: Name[] = ['status', 'errors', 'identify'];

const digits = (value: number | boolean, count = 1): string => String(Number(value)).padStart(count, '0');

class ZplInterpreter implements Interpreter {
  readonly #host: Host;
  readonly #label: LabelBuffer;
  readonly #scanner: RealTimeScanner;
  #field = { x: 0, y: 0 };
  #copies = 1;
  /** Whether a format is being run. Outside one, format commands are ignored. */
  #inFormat = false;
  /** Whether a format has begun to arrive, and how many have wholly arrived and are not printing yet. */
  #partial = false;
  #waiting = 0;

  constructor(host: Host) {
    this.#host = host;
    this.#label = new LabelBuffer(host);
    const answer = (command: string, strings: () => string[]) => (): void => {
      if (!host.engine.profile.commands.includes(command)) return;
      for (const string of strings()) host.reply(fromLatin1(`\x02${string}\x03\r\n`));
    };
    this.#scanner = new RealTimeScanner({
      '~HS': answer('~HS', () => this.#hostStatus()),
      '~HQES': answer('~HQES', () => [this.#errorStatus()]),
      '~HI': answer('~HI', () => [this.#identity()]),
    });
  }

  execute(token: Token): void {
    if (token.kind !== 'command') return;
    const name = token.name as Name;
    if (name === 'end') this.#waiting--;
    if (name === 'start') this.#inFormat = true;
    if (!this.#inFormat && !token.command.mnemonic.startsWith('~')) return;
    const label = this.#label;
    const values = String(token.args.values ?? '');
    const [first, second = 0] = values.split(',').map((value) => Math.max(0, parseInt(value) || 0));
    if (name === 'width') label.width = Math.min(first, MAX_WIDTH) || label.width;
    else if (name === 'length') label.height = Math.min(first, MAX_HEIGHT) || label.height;
    else if (name === 'home') label.origin = { x: first, y: second };
    else if (name === 'media') label.continuous = /^N/i.test(values);
    else if (name === 'speed' || name === 'density') this.#host.engine.note('setting', `${name} ${values}`);
    else if (name === 'origin') this.#field = { x: first, y: second };
    else if (name === 'endField') this.#field = { x: 0, y: 0 };
    else if (name === 'graphic') this.#draw(token.args as Record<string, number>, token.args.data as Uint8Array);
    else if (name === 'quantity') this.#copies = first || 1;
    else if (name === 'end' || name === 'cancel') this.#endFormat(name === 'end');
  }

  arrive(bytes: Uint8Array, tokens: Token[]): void {
    for (const token of tokens) {
      const name = token.kind === 'command' ? token.name : '';
      if (name === 'start' || name === 'end' || name === 'cancel') this.#partial = name === 'start';
      if (name === 'end') this.#waiting++;
    }
    this.#scanner.scan(bytes);
  }

  /** A ZPL printer reports nothing by itself. */
  sensorsChanged(): void {}

  skipsBuffer(token: Token): boolean {
    return token.kind === 'command' && QUERIES.includes(token.name as Name);
  }

  runsWhileStopped(): boolean {
    return false;
  }

  #endFormat(prints: boolean): void {
    if (prints && !this.#label.isEmpty) this.#label.print(this.#copies);
    this.#label.clear();
    this.#copies = 1;
    this.#inFormat = false;
  }

  /** A few bytes can stand for a large picture, so it is expanded only when it is painted. */
  #draw({ count, stride }: Record<string, number>, data: Uint8Array): void {
    const rows = Math.floor(Math.min(count, MAX_FIELD_BYTES) / stride);
    if (!stride || !rows) return;
    const paint = (): Bitmap => new Bitmap(stride * 8, rows, expand(toLatin1(data), stride * rows, stride));
    this.#label.draw(Bitmap.deferred(stride * 8, rows, paint), this.#field.x, this.#field.y);
  }

  /** Zebra's guide says that there is no reply while the media is out, the head is open or the head is too hot. */
  #hostStatus(): string[] {
    const { sensors, isPrinting } = this.#host;
    if (sensors.coverOpen || sensors.paper === 'out' || sensors.error === 'overheated') return [];
    const paused = digits(isOffline(sensors));
    return [
      `030,0,${paused},${digits(this.#label.height, 4)},${digits(this.#waiting, 3)},0,0,${digits(this.#partial)},000,0,0,0`,
      `000,0,0,0,0,2,4,0,${digits(isPrinting?.() ?? false, 8)},1,000`,
      '1234,0',
    ];
  }

  #errorStatus(): string {
    const { coverOpen, paper, error } = this.#host.sensors;
    const faults = {
      cutter: ERROR.cutter,
      jam: ERROR.paused,
      overheated: ERROR.overheated,
      unrecoverable: ERROR.paused,
    };
    const bits =
      (coverOpen ? ERROR.headOpen : 0) | (paper === 'out' ? ERROR.mediaOut : 0) | (error ? faults[error] : 0);
    return `\r\nPRINTER STATUS\r\nERRORS: ${digits(bits > 0)} 00000000 ${hex(bits, 8)}\r\nWARNINGS: 0 00000000 00000000\r\n`;
  }

  #identity(): string {
    const { profile } = this.#host.engine;
    return `${profile.name},V1.0,${Math.round(dotsPerMm(profile))},8192KB`;
  }
}

export const emulation: Emulation = {
  syntax: readToken,
  ...NO_STREAMED_PICTURES,
  create: (host) => new ZplInterpreter(host),
};
