import { Bitmap } from '../../image/bitmap.js';
import { fromLatin1 } from '../../support/bytes.js';
import { type Emulation, type Host, type Interpreter } from '../emulation.js';
import { LabelBuffer, MAX_HEIGHT, MAX_WIDTH, NO_STREAMED_PICTURES, RealTimeScanner } from '../labels/emulation.js';
import { valuesOf } from '../labels/syntax.js';
import type { Token } from '../table/decoder.js';
import { BIT, STATUS_QUERY } from './status.js';
import { copiesOf, dotsOf, type Name, readToken } from './syntax.js';

class TsplInterpreter implements Interpreter {
  readonly #host: Host;
  readonly #label: LabelBuffer;
  readonly #scanner = new RealTimeScanner({ [STATUS_QUERY]: () => this.#reportStatus() });

  constructor(host: Host) {
    this.#host = host;
    this.#label = new LabelBuffer(host);
  }

  execute(token: Token): void {
    if (token.kind !== 'command') return;
    const { engine, reply } = this.#host;
    const label = this.#label;
    const values = valuesOf(token.args);
    const [first = 0, second] = values.map((value) => parseInt(value) || 0);
    switch (token.name as Name) {
      case 'size':
        label.width = Math.min(dotsOf(values[0], engine.profile), MAX_WIDTH) || label.width;
        label.height = Math.min(dotsOf(values[1], engine.profile), MAX_HEIGHT) || label.height;
        return;
      case 'gap':
      case 'blackMark':
        label.continuous = !dotsOf(values[0], engine.profile);
        return;
      case 'reference':
        label.origin = { x: first, y: second ?? 0 };
        return;
      case 'density':
      case 'speed':
        return engine.note('setting', `${token.name} ${first}`);
      case 'clear':
        return label.clear();
      case 'bitmap':
        return this.#draw(token.args as Record<string, number>, token.args.data as Uint8Array);
      case 'print':
        return label.print(copiesOf(values));
      case 'model':
        return reply(fromLatin1(`${engine.profile.name}\r\n`));
    }
  }

  arrive(bytes: Uint8Array): void {
    this.#scanner.scan(bytes);
  }

  /** A TSPL printer reports nothing by itself. */
  sensorsChanged(): void {}

  skipsBuffer(token: Token): boolean {
    return token.kind === 'command' && token.name === 'status';
  }

  runsWhileStopped(): boolean {
    return false;
  }

  #draw({ x, y, stride, height }: Record<string, number>, data: Uint8Array): void {
    const dots = data.map((byte) => ~byte);
    if (dots.length) this.#label.draw(new Bitmap(stride * 8, height, dots), x, y);
  }

  #reportStatus(): void {
    const { engine, sensors, reply, isPrinting } = this.#host;
    if (!engine.profile.commands.includes('ESC ! ?')) return;
    reply([
      (sensors.coverOpen ? BIT.headOpen : 0) |
        (sensors.paper === 'out' ? BIT.noPaper : 0) |
        (sensors.error === 'jam' ? BIT.jam : sensors.error ? BIT.other : 0) |
        (isPrinting?.() ? BIT.printing : 0),
    ]);
  }
}

export const emulation: Emulation = {
  syntax: readToken,
  ...NO_STREAMED_PICTURES,
  create: (host) => new TsplInterpreter(host),
};
