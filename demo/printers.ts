// The printer under test: a real one while it is connected, and otherwise the virtual one.
import {
  type Counters,
  type Identity,
  type Printable,
  Printer,
  type PrintError,
  type Profile,
  type ProfileInput,
  type Progress,
  resolveProfile,
} from 'thermal-receipt';
import { VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';
import { isLabelPrinter } from './preview/job-language.js';
import { Mutex } from '../src/support/mutex.js';
import { settings } from './settings.js';
import { changed, messageOf } from './panel.js';

/** The virtual printer is this model until another is chosen. */
const DEFAULT_MODEL = 'epson-tm-t20';

const NO_STORAGE = { getItem: (): null => null, setItem(): void {}, removeItem(): void {} };

const OUTCOMES = {
  real: {
    confirmed: 'Printed: the printer has confirmed it.',
    sent: 'Sent. This printer cannot confirm a job, so check the paper.',
  },
  virtual: {
    confirmed: 'Shown on the virtual printer, which confirmed it. No real paper was printed.',
    sent: 'Sent to the virtual printer, which did not confirm it. No real paper was printed.',
  },
};

const NEVER_HEARD =
  'Sent, but the printer has never answered. If nothing came out, check its power, cable and baud rate.';

/** The group of buttons that started something. Its result shows beside them. */
export type Origin = 'receipt' | 'tests' | 'setup';

export interface Report {
  origin: Origin;
  state: 'running' | 'done' | 'failed';
  text: string;
  isVirtual: boolean;
  /** The printer could not confirm the job, so the visitor has to check the paper. */
  isUnconfirmed?: boolean;
  progress?: Progress;
}

class PrinterController {
  /**
   * The element connects real printers only, so its Connect buttons stay and its lamp never shows the virtual printer.
   */
  readonly element = document.createElement('thermal-printer');
  virtual: { device: VirtualPrinter; printer: Printer } | undefined;
  /** Where on the virtual paper the newest job begins, in dots. */
  newestTop = 0;
  identity: Identity = {};
  counters: Counters | undefined;
  report: Report | undefined;
  /** Why the last Connect button gave no printer. */
  connectFailure: { link: string; error: PrintError } | undefined;
  onProfileChange: (() => void) | undefined;
  #defaultModel: ProfileInput = DEFAULT_MODEL;
  #prefersVirtual = false;
  readonly #virtualStarts = new Mutex();
  #jobs = new AbortController();
  #knownReal: Printer | undefined;
  #known: { printer?: Printer; profile?: Profile } = {};

  constructor() {
    this.#listenTo(this.element);
    this.element.addEventListener('connecterror', (event) => {
      this.connectFailure = (event as CustomEvent<PrinterController['connectFailure']>).detail;
      changed();
    });
    this.applySettings();
  }

  get real(): Printer | undefined {
    return this.element.printer?.state === 'closed' ? undefined : this.element.printer;
  }

  get isVirtual(): boolean {
    return !this.real || this.#prefersVirtual;
  }

  /** Undefined only while the virtual printer starts. */
  get printer(): Printer | undefined {
    return this.isVirtual ? this.virtual?.printer : this.real;
  }

  get profile(): Profile {
    return resolveProfile(
      settings.profile ?? this.printer?.profile ?? (settings.choices.virtualModel || this.#defaultModel),
    );
  }

  /** Sets the model that the virtual printer is while the visitor has chosen none. */
  suggestModel(model: ProfileInput = DEFAULT_MODEL): void {
    if (model === this.#defaultModel) return;
    this.#defaultModel = model;
    if (settings.profile || settings.choices.virtualModel) return;
    // The preview must not use the old model while the new one starts.
    void this.virtual?.printer.close();
    this.virtual = undefined;
    this.restartVirtual();
  }

  /** Reconnects both printers with the chosen profile, and the virtual one as the chosen model. */
  applySettings(): void {
    this.element.profile = settings.profile;
    this.applySerialSettings();
    this.restartVirtual();
    this.onProfileChange?.();
  }

  applySerialSettings(): void {
    this.element.setAttribute('baud-rate', settings.choices.baudRate);
    this.element.setAttribute('flow-control', settings.choices.flowControl);
  }

  restartVirtual(): void {
    this.#virtualStarts
      .run(() => this.#startVirtual())
      .catch((error: unknown) => {
        this.report = { origin: 'tests', state: 'failed', text: messageOf(error), isVirtual: true };
        changed();
      });
  }

  useVirtual(wanted: boolean): void {
    this.#prefersVirtual = wanted;
    this.#onState();
  }

  async ready(): Promise<Printer> {
    if (this.isVirtual) await this.#virtualStarts.idle();
    if (!this.printer) throw new Error('The virtual printer did not start. Reload the page.');
    return this.printer;
  }

  /** Runs something on the printer, and reports how it went. */
  async run(origin: Origin, act: (printer: Printer, report: Report) => Promise<string>): Promise<void> {
    const report: Report = { origin, state: 'running', text: '', isVirtual: this.isVirtual };
    this.report = report;
    changed();
    try {
      const printer = await this.ready();
      // A real printer may have connected while the virtual one started.
      report.isVirtual = printer !== this.real;
      if (report.isVirtual) this.newestTop = this.virtual?.device.paper.length ?? 0;
      report.text = await act(printer, report);
      report.state = 'done';
      if (this.counters) void this.#readDetails(printer);
    } catch (error) {
      report.text = `${report.isVirtual ? 'Virtual printer: ' : ''}${messageOf(error)}`;
      report.state = 'failed';
      // A later job's report must not hide that this one failed.
      this.report = report;
    }
    changed();
  }

  print(origin: Origin, content: (printer: Printer) => Printable | Promise<Printable>): Promise<void> {
    const { signal } = this.#jobs;
    return this.run(origin, async (printer, report) => {
      const onProgress = (progress: Progress): void => {
        report.progress = progress;
        changed();
      };
      const { outcome } = await printer.print(content(printer), { signal, onProgress });
      report.isUnconfirmed = outcome === 'sent';
      if (outcome === 'sent' && !report.isVirtual && printer.contact === 'unheard') return NEVER_HEARD;
      return OUTCOMES[report.isVirtual ? 'virtual' : 'real'][outcome];
    });
  }

  cancel(): void {
    this.#jobs.abort();
    this.#jobs = new AbortController();
  }

  /** Clears a finished job's result, which no longer applies once the document or the printer has changed. */
  clearReport(): void {
    if (this.report?.state !== 'running') this.report = undefined;
  }

  async #startVirtual(): Promise<void> {
    const device = await VirtualPrinter.create({
      profile: settings.choices.virtualModel || (settings.profile ?? this.#defaultModel),
    });
    // A label printer is recognised only by its USB id, which a virtual link lacks, and never tells its label's size.
    const profile = settings.profile ?? (isLabelPrinter(device.profile) ? device.profile : undefined);
    // Nothing is stored, so that what the library learnt about one virtual model is not applied to the next.
    const printer = await Printer.connect(virtualTransport(device), { profile, storage: NO_STORAGE });
    this.#listenTo(printer);
    await this.virtual?.printer.close();
    this.virtual = { device, printer };
    this.newestTop = 0;
    this.#onState();
  }

  #listenTo(source: EventTarget): void {
    for (const type of ['statechange', 'statuschange']) source.addEventListener(type, () => this.#onState());
  }

  #onState(): void {
    const { real } = this;
    if (real && real !== this.#knownReal) {
      this.#prefersVirtual = false;
      this.connectFailure = undefined;
    }
    this.#knownReal = real;
    const { printer } = this;
    changed();
    // The profile changes when a printer that was off is detected.
    if (printer === this.#known.printer && printer?.profile === this.#known.profile) return;
    this.#known = { printer, profile: printer?.profile };
    this.identity = {};
    this.counters = undefined;
    if (this.report?.state === 'done') this.clearReport();
    this.onProfileChange?.();
    if (printer && !this.isVirtual) void this.#readDetails(printer);
  }

  async #readDetails(printer: Printer): Promise<void> {
    const [identity, counters] = await Promise.all([
      printer.identify().catch(() => this.identity),
      printer.readCounters().catch(() => this.counters),
    ]);
    if (printer !== this.printer) return;
    this.identity = identity;
    this.counters = counters;
    changed();
  }
}

export const printers = new PrinterController();
