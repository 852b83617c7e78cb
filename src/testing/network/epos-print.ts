import { isOffline, type Sensors } from '../../languages/emulation.js';
import { commands as c, decodingTable } from '../../languages/escpos/table.js';
import { build } from '../../languages/table/command.js';
import { elementsOf, isTrue, type FlatElement as XmlElement } from '../../network/xml.js';
import { concat, fromBase64, fromHex } from '../../support/bytes.js';
import { ignore } from '../../support/errors.js';
import type { VirtualPrinter } from '../../virtual/virtual-printer.js';
import { FakeWebService } from './web-service.js';

export interface FakeEposPrintOptions {
  /** Default: `local_printer`. */
  deviceId?: string;
  /** Set it to false for a service that refuses `<command>`. */
  commands?: boolean;
  /** It answers as soon as a job is queued, and tells nothing of the printer. */
  spooler?: boolean;
  /** Default: 2,000,000 bytes. */
  maxRequestSize?: number;
}

const NAMESPACE = 'http://www.epson-pos.com/schemas/2011/03/epos-print';
const DEFAULT_TIMEOUT_MS = 60_000;
/** A spooler answers with this status, and tells nothing of the printer. */
const QUEUED = 0x2;
/** Real units set these bits too, without meaning. */
const ALWAYS = 0x0f000010;
const ERRORS = {
  jam: { bit: 0x400, code: 'EPTR_MECHANICAL' },
  cutter: { bit: 0x800, code: 'EPTR_CUTTER' },
  unrecoverable: { bit: 0x2000, code: 'EPTR_UNRECOVERABLE' },
  overheated: { bit: 0x4000, code: 'EPTR_AUTOMATICAL' },
};
const PAPER_BITS = { ok: 0, low: 0x20000, out: 0xa0000 };

function faultOf({ error, coverOpen, paper }: Sensors): string {
  if (error) return ERRORS[error].code;
  if (coverOpen) return 'EPTR_COVER_OPEN';
  return paper === 'out' ? 'EPTR_REC_EMPTY' : '';
}

function bitsOf(sensors: Sensors, drawerHigh: boolean, printed: boolean): number {
  const { error, coverOpen, paper } = sensors;
  const flags = [printed && 0x2, drawerHigh && 0x4, isOffline(sensors) && 0x8, coverOpen && 0x20];
  return flags.reduce<number>(
    (bits, flag) => bits | (flag || 0),
    ALWAYS | PAPER_BITS[paper] | (error ? ERRORS[error].bit : 0),
  );
}

const pinOf = ({ attributes }: XmlElement): 0 | 1 => (attributes.drawer === 'drawer_2' ? 1 : 0);

/** Epson's ePOS-Print service in front of a virtual printer. It knows the elements that this library sends. */
export class FakeEposPrint extends FakeWebService {
  readonly #options: FakeEposPrintOptions;
  #spooled: Promise<unknown> = Promise.resolve();

  constructor(printer: VirtualPrinter, options: FakeEposPrintOptions = {}) {
    super(printer, '/cgi-bin/epos/service.cgi', decodingTable);
    this.#options = options;
  }

  /** @internal */
  protected async answer(body: string, { searchParams }: URL): Promise<string> {
    const { deviceId = 'local_printer', maxRequestSize = 2_000_000, spooler } = this.#options;
    if (searchParams.get('devid') !== deviceId) return this.#reply('DeviceNotFound', 0);
    if (body.length > maxRequestSize) return this.#reply('RequestEntityTooLarge', 0);
    const [envelope, , root, ...elements] = elementsOf(body);
    const commands = elements.map((element) => this.#commandsFor(element));
    if (envelope?.name !== 'Envelope' || root?.attributes.xmlns !== NAMESPACE || commands.includes(undefined))
      return this.#reply('SchemaError', 0);
    if (isTrue(root.attributes.force)) return this.#force(elements);
    const fault = spooler ? '' : faultOf(this.printer.sensors);
    if (fault || !elements.length) return this.#reply(fault, spooler ? QUEUED : undefined);
    if (this.takeBusyAnswer(!spooler)) return this.#reply('EX_DEVICE_BUSY', 0);

    const bytes = concat(build(c.initialize), ...(commands as Uint8Array[]));
    const limit = Number(searchParams.get('timeout') ?? DEFAULT_TIMEOUT_MS);
    const reply = spooler ? this.#spool(bytes) : await this.#printNow(bytes, limit);
    this.loseAnswerIfAsked();
    return reply;
  }

  #spool(bytes: Uint8Array): string {
    this.#spooled = this.#spooled.then(() => this.print(bytes, Infinity)).catch(ignore);
    return this.#reply('', QUEUED);
  }

  async #printNow(bytes: Uint8Array, limit: number): Promise<string> {
    const ending = await this.print(bytes, limit);
    return this.#reply(ending === 'printed' ? '' : faultOf(this.printer.sensors) || 'EX_TIMEOUT');
  }

  /** Undefined for an element that the schema does not allow. */
  #commandsFor(element: XmlElement): Uint8Array | undefined {
    const { name, attributes, text } = element;
    switch (name) {
      case 'command':
        return this.#options.commands === false || !/^[\da-f]*$/i.test(text) ? undefined : fromHex(text);
      case 'image': {
        const [stride, height] = [Math.ceil(Number(attributes.width) / 8), Number(attributes.height)];
        const data = fromBase64(text);
        return data.length === stride * height ? build(c.rasterImage, { mode: 0, stride, height, data }) : undefined;
      }
      case 'cut':
        return build(c.feedAndCut, { mode: attributes.type?.endsWith('fullcut') ? 65 : 66, units: 0 });
      case 'pulse':
        return build(c.pulse, { pin: pinOf(element), on: 50, off: 250 });
      case 'sound':
        return build(c.beep, { data: Uint8Array.of(48, 49, Number(attributes.repeat ?? 1), 3) });
      case 'recovery':
        return new Uint8Array();
      default:
        return undefined;
    }
  }

  #force(elements: XmlElement[]): string {
    if (!isOffline(this.printer.sensors)) return this.#reply('PrintSystemError');
    for (const element of elements) {
      if (element.name === 'recovery') this.printer.receive(build(c.recover, { mode: 2 }));
      if (element.name === 'pulse') this.printer.receive(build(c.realTimePulse, { pin: pinOf(element), time: 1 }));
    }
    return this.#reply('');
  }

  #reply(code: string, status = bitsOf(this.printer.sensors, this.drawerHigh, !code)): string {
    const response = `<response success="${!code}" code="${code}" status="${status}" battery="0" xmlns="${NAMESPACE}"/>`;
    return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${response}</s:Body></s:Envelope>`;
  }
}
