// The printer under test: a real one, or the virtual one.
import type { Counters, Identity, Printable, Printer, Progress } from 'thermal-receipt';
import { VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';
import { changed, messageOf } from './store.js';
import { DEFAULT_PROFILE, workbench } from './workbench.js';

const OUTCOMES = {
  confirmed: 'Printed: the printer has confirmed it.',
  sent: 'Sent. This printer cannot confirm a job.',
};

class Station {
  readonly element = document.createElement('thermal-printer');
  virtual: VirtualPrinter | undefined;
  identity: Identity = {};
  counters: Counters | undefined;
  progress: Progress | undefined;
  message = { text: '', failed: false };
  /** Set while a job can be cancelled. */
  job: AbortController | undefined;
  #known: Printer | undefined;

  constructor() {
    this.element.addEventListener('statuschange', changed);
    this.element.addEventListener('statechange', () => this.#onState());
  }

  get printer(): Printer | undefined {
    return this.element.printer?.state === 'closed' ? undefined : this.element.printer;
  }

  /** A virtual printer becomes the chosen model; a real one is reconnected as it. */
  async applyProfile(): Promise<void> {
    if (this.virtual) await this.connectVirtual();
    else this.element.profile = workbench.chosenProfile;
  }

  async connectVirtual(): Promise<Printer> {
    const virtual = await VirtualPrinter.create({ profile: workbench.chosenProfile ?? DEFAULT_PROFILE });
    // Closed rather than disconnected, so that a real printer stays remembered.
    await this.printer?.close();
    this.element.profile = workbench.chosenProfile;
    const printer = await this.element.connect(virtualTransport(virtual));
    this.virtual = virtual;
    changed();
    return printer;
  }

  /** Runs something on the printer, and shows how it went. With no printer connected, the virtual one stands in. */
  async run(act: (printer: Printer) => Promise<string | void>): Promise<void> {
    this.#say('');
    try {
      const printer = this.printer ?? (await this.connectVirtual());
      this.#say((await act(printer)) ?? 'Done.');
      this.counters = await printer.readCounters().catch(() => undefined);
    } catch (error) {
      this.#say(messageOf(error), true);
    }
    changed();
  }

  print(content: () => Printable): Promise<void> {
    return this.run(async (printer) => {
      const job = (this.job = new AbortController());
      const onProgress = (progress: Progress): void => {
        this.progress = progress;
        changed();
      };
      try {
        changed();
        return OUTCOMES[(await printer.print(content(), { signal: job.signal, onProgress })).outcome];
      } finally {
        if (this.job === job) this.job = this.progress = undefined;
      }
    });
  }

  #say(text: string, failed = false): void {
    this.message = { text, failed };
    changed();
  }

  #onState(): void {
    const { printer } = this;
    changed();
    if (printer === this.#known) return;
    this.#known = printer;
    if (printer?.device.link !== 'virtual') this.virtual = undefined;
    [this.identity, this.counters] = [{}, undefined];
    workbench.setConnectedProfile(printer?.profile);
    if (printer) void this.#describe(printer);
  }

  async #describe(printer: Printer): Promise<void> {
    const [identity, counters] = await Promise.all([
      printer.identify().catch(() => ({})),
      printer.readCounters().catch(() => undefined),
    ]);
    if (printer === this.printer) [this.identity, this.counters] = [identity, counters];
    changed();
  }
}

export const station = new Station();
