import { isOffline } from '../../languages/emulation.js';
import { ERROR, PAPER, PRINTER } from '../../languages/star/protocol/replies.js';
import { commands as c, decodingTable } from '../../languages/star/table.js';
import { build } from '../../languages/table/command.js';
import { elementsOf, findElement } from '../../network/xml.js';
import { escapeXml } from '../../support/xml.js';
import { concat, fromBase64, hex } from '../../support/bytes.js';
import type { VirtualPrinter } from '../../virtual/virtual-printer.js';
import { FakeWebService } from './web-service.js';

const CODE = { done: 0, offline: 1100, busy: 2001 };
const PAPER_BITS = { ok: 0, low: 0x04, out: 0x04 | PAPER.out };

/**
 * Star's WebPRNT service in front of a virtual printer. It knows the elements that this library sends.
 *
 * @example
 * ```ts
 * import { Printer } from 'thermal-receipt';
 * import { network } from 'thermal-receipt/network';
 * import { FakeWebPrnt, VirtualPrinter } from 'thermal-receipt/testing';
 *
 * const { fetch } = new FakeWebPrnt(await VirtualPrinter.create({ profile: 'star-mc-print3' }));
 * const printer = await Printer.connect(network.star('192.0.2.11', { fetch }));
 * ```
 */
export class FakeWebPrnt extends FakeWebService {
  constructor(printer: VirtualPrinter) {
    super(printer, '/StarWebPRNT/SendMessage', decodingTable);
  }

  /** @internal */
  protected async answer(body: string): Promise<string> {
    const [, ...elements] = elementsOf(findElement(body, 'Request')?.text ?? '');
    if (isOffline(this.printer.sensors)) return this.#reply(CODE.offline);
    if (!elements.length) return this.#reply(CODE.done);
    if (this.takeBusyAnswer(true)) return this.#reply(CODE.busy);
    const commands = elements.map(({ name, text }) => {
      if (name === 'initialization') return build(c.initialize);
      return name === 'rawdata' ? fromBase64(text) : [];
    });
    const ending = await this.print(concat(...commands), Infinity);
    this.loseAnswerIfAsked();
    return this.#reply(ending === 'printed' ? CODE.done : CODE.offline);
  }

  #reply(code: number): string {
    const { sensors } = this.printer;
    const { coverOpen, error, paper } = sensors;
    const state =
      (coverOpen ? PRINTER.coverOpen : 0) |
      (isOffline(sensors) ? PRINTER.offline : 0) |
      (this.drawerHigh ? PRINTER.drawerHigh : 0);
    const fault = error ? ERROR[error === 'jam' ? 'mechanical' : error] : 0;
    const status = [0x23, 0x86, state, fault, 0, PAPER_BITS[paper], 0, 0, 0, 0, 0].map((byte) => hex(byte)).join('');
    const root = `<root><success>${code === CODE.done}</success><code>${code}</code><status>${status}</status></root>`;
    return `<StarWebPrint xmlns="http://www.star-m.jp"><Response>${escapeXml(root)}</Response></StarWebPrint>`;
  }
}
