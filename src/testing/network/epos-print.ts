import { isOffline, type Sensors } from '../../languages/emulation.js';
import { decodingTable } from '../../languages/escpos/decoding-table.js';
import { commands as c } from '../../languages/escpos/table.js';
import { build } from '../../languages/table/command.js';
import { isTrue } from '../../network/xml.js';
import { ignore } from '../../support/errors.js';
import { Mutex } from '../../support/mutex.js';
import { type OptionNames, unknownOptions } from '../../support/options.js';
import { parseXml, type XmlElement } from '../../support/xml.js';
import type { VirtualPrinter } from '../../virtual/virtual-printer.js';
import { pinOf, toCommands } from './epos-converter.js';
import { isValid } from './epos-schema.js';
import { FakeWebService } from './web-service.js';

/** The options of `new FakeEposPrint()`. */
export interface FakeEposPrintOptions {
  /**
   * The device id that it answers to.
   * @default 'local_printer'
   */
  deviceId?: string;
  /**
   * Set it to false for a service that refuses `<command>`.
   * @default true
   */
  commands?: boolean;
  /**
   * It answers as soon as a job is queued, and tells nothing of the printer.
   * @default false
   */
  spooler?: boolean;
  /**
   * The size in bytes above which it refuses a request.
   * @default 2000000
   */
  maxRequestSize?: number;
  /**
   * It acts as a unit with Secure Printing. It answers 404 on `http:`. It never prints or answers a request with
   * `<command>`, and after one it answers 503 for four minutes.
   * @default false
   */
  securePrinting?: boolean;
  /**
   * It acts as a unit with Server Direct Print, and answers every request with 503.
   * @default false
   */
  serverDirectPrint?: boolean;
}

const NAMESPACE = 'http://www.epson-pos.com/schemas/2011/03/epos-print';
const DEFAULT_TIMEOUT_MS = 60_000;
/** As recorded on a TM-m30III with Secure Printing. */
const BLOCKED_MS = 240_000;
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

/** Throws unless the body is a SOAP envelope around one <epos-print>, which it returns. */
function rootOf(body: string): XmlElement {
  const refuse = (what: string): never => {
    throw new SyntaxError(what);
  };
  const named = (element: XmlElement | undefined, name: string): element is XmlElement =>
    element?.name.replace(/^\w+:/, '') === name;
  const envelope = parseXml(body, refuse);
  const parts = named(envelope, 'Envelope') ? envelope.children : [];
  const [root, ...others] = parts.find((part) => named(part, 'Body'))?.children ?? [];
  if (!named(root, 'epos-print') || others.length || root.text.trim()) return refuse('no <epos-print>');
  return root.attributes.xmlns === NAMESPACE ? root : refuse('another namespace');
}

const hasCommand = ({ name, children }: XmlElement): boolean => name === 'command' || children.some(hasCommand);

const OPTIONS: OptionNames<FakeEposPrintOptions> = {
  deviceId: true,
  commands: true,
  spooler: true,
  maxRequestSize: true,
  securePrinting: true,
  serverDirectPrint: true,
};

/**
 * Epson's ePOS-Print service in front of a virtual printer. It knows the kinds of element that this library sends, and
 * answers `SchemaError` to any name or value that Epson's manual does not allow.
 *
 * @example
 * ```ts
 * import { Printer } from 'thermal-receipt';
 * import { network } from 'thermal-receipt/network';
 * import { FakeEposPrint } from 'thermal-receipt/testing';
 *
 * const { fetch } = new FakeEposPrint(virtual, { securePrinting: true });
 * const printer = await Printer.connect(network.epson('https://192.0.2.10', { fetch }));
 * ```
 */
export class FakeEposPrint extends FakeWebService {
  readonly #options: FakeEposPrintOptions;
  readonly #spooler = new Mutex();
  #blockedUntil = 0;

  constructor(printer: VirtualPrinter, options: FakeEposPrintOptions = {}) {
    super(printer, '/cgi-bin/epos/service.cgi', decodingTable);
    unknownOptions('FakeEposPrint', options, OPTIONS);
    this.#options = options;
  }

  /** @internal */
  protected async answer(body: string, { searchParams }: URL): Promise<string> {
    const { deviceId = 'local_printer', maxRequestSize = 2_000_000, spooler } = this.#options;
    if (searchParams.get('devid') !== deviceId) return this.#reply('DeviceNotFound', 0);
    if (body.length > maxRequestSize) return this.#reply('RequestEntityTooLarge', 0);
    const request = this.#read(body);
    if (!request) return this.#reply('SchemaError', 0);
    const { root, bytes } = request;
    const elements = root.children;
    if (this.#options.securePrinting && hasCommand(root)) return this.#hold();
    if (isTrue(root.attributes.force)) return this.#force(elements);
    const fault = spooler ? '' : faultOf(this.printer.sensors);
    if (fault || !elements.length) return this.#reply(fault, spooler ? QUEUED : undefined);
    if (this.takeBusyAnswer(!spooler)) return this.#reply('EX_DEVICE_BUSY', 0);

    const limit = Number(searchParams.get('timeout') ?? DEFAULT_TIMEOUT_MS);
    const reply = spooler ? this.#spool(bytes) : await this.#printNow(bytes, limit);
    this.loseAnswerIfAsked();
    return reply;
  }

  /** @internal */
  protected override httpError({ protocol }: URL): number | undefined {
    const { securePrinting, serverDirectPrint } = this.#options;
    if (securePrinting && protocol === 'http:') return 404;
    return serverDirectPrint || this.printer.clock.now() < this.#blockedUntil ? 503 : undefined;
  }

  #hold(): Promise<never> {
    this.#blockedUntil = this.printer.clock.now() + BLOCKED_MS;
    return new Promise(ignore);
  }

  #spool(bytes: Uint8Array): string {
    this.#spooler.run(() => this.print(bytes, Infinity)).catch(ignore);
    return this.#reply('', QUEUED);
  }

  async #printNow(bytes: Uint8Array, limit: number): Promise<string> {
    const ending = await this.print(bytes, limit);
    return this.#reply(ending === 'printed' ? '' : faultOf(this.printer.sensors) || 'EX_TIMEOUT');
  }

  /** Undefined for a request that the schema does not allow. */
  #read(body: string): { root: XmlElement; bytes: Uint8Array } | undefined {
    const { profile } = this.printer;
    try {
      const root = rootOf(body);
      const refused =
        (this.#options.commands === false && hasCommand(root)) || (profile.impact && isTrue(root.attributes.force));
      if (refused || !root.children.every((element) => isValid(element, profile))) return undefined;
      return { root, bytes: toCommands(root.children, profile) };
    } catch {
      return undefined;
    }
  }

  #force(elements: XmlElement[]): string {
    if (!isOffline(this.printer.sensors)) return this.#reply('PrintSystemError');
    for (const element of elements) {
      if (element.name === 'recovery') this.printer.receive(build(c.recover, { mode: 2 }));
      if (element.name === 'pulse')
        this.printer.receive(build(c.realTimePulse, { pin: pinOf(element.attributes), time: 1 }));
    }
    return this.#reply('');
  }

  #reply(code: string, status = bitsOf(this.printer.sensors, this.drawerHigh, !code)): string {
    const response = `<response success="${!code}" code="${code}" status="${status}" battery="0" xmlns="${NAMESPACE}"/>`;
    return `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>${response}</s:Body></s:Envelope>`;
  }
}
