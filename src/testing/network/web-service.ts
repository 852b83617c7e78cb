import { isOffline } from '../../languages/emulation.js';
import type { Table } from '../../languages/table/command.js';
import { tokenize } from '../../languages/table/decoder.js';
import { drawerOpenWhen } from '../../profiles/languages.js';
import { ChangeSignal } from '../../support/change-signal.js';
import { sleep } from '../../support/clock.js';
import type { VirtualPrinter } from '../../virtual/virtual-printer.js';

/** How printing a request has ended. */
export type PrintResult = 'printed' | 'stopped' | 'timed-out';

/** The time that a request or an answer takes on a LAN. */
const LATENCY_MS = 5;

function failToFetch(): never {
  throw new TypeError('Failed to fetch');
}

/** What the doubles of both web services have in common. */
export abstract class FakeWebService {
  /** The next so many jobs are answered as busy, and not printed. */
  busyAnswers = 0;
  /** The next so many jobs print, but the connection drops before the answer. */
  lostAnswers = 0;
  /** Set it to false, as if the network cable were pulled. A job that has arrived still prints. */
  reachable = true;
  /** Requests that came while another one was waiting for its answer. */
  overlaps = 0;
  /** @internal */
  protected readonly printer: VirtualPrinter;
  readonly #path: string;
  readonly #table: Table;
  readonly #changes: ChangeSignal;
  #waiting = 0;
  #printing = false;
  #powerCuts = 0;

  /** @internal */
  constructor(printer: VirtualPrinter, path: string, table: Table) {
    this.printer = printer;
    this.#path = path;
    this.#table = table;
    this.#changes = new ChangeSignal(printer.clock);
    printer.observe({
      change: () => {
        if (!printer.powered) this.#powerCuts++;
        this.#changes.notify();
      },
    });
  }

  /**
   * For the `fetch` option of `network.epson()` or `network.star()`. It serves any host, and uses no network.
   *
   * @example
   * ```ts
   * import { network } from 'thermal-receipt/network';
   * import { FakeEposPrint } from 'thermal-receipt/testing';
   *
   * const transport = network.epson('192.0.2.10', { fetch: new FakeEposPrint(virtual).fetch });
   * ```
   */
  readonly fetch = async (url: string | URL, { body, signal }: RequestInit = {}): Promise<Response> => {
    if (this.#waiting++) this.overlaps++;
    try {
      return await new Promise((resolve, reject) => {
        signal?.addEventListener('abort', () => reject(signal.reason));
        this.#serve(new URL(url), String(body ?? '')).then(resolve, reject);
      });
    } finally {
      this.#waiting--;
    }
  };

  /** @internal */
  protected abstract answer(body: string, url: URL): Promise<string>;

  /** @internal The HTTP status with which the web server turns a request away, if it does. */
  protected httpError?(url: URL): number | undefined;

  /** @internal The level of the drawer's pin. */
  protected get drawerHigh(): boolean {
    const { sensors, profile } = this.printer;
    return sensors.drawerOpen === (drawerOpenWhen(profile) === 'high');
  }

  /** @internal Whether a job must be answered as busy. */
  protected takeBusyAnswer(whilePrinting: boolean): boolean {
    if (this.busyAnswers <= 0) return whilePrinting && this.#printing;
    this.busyAnswers--;
    return true;
  }

  /** @internal Prints one command at a time, so that a fault cancels the rest of the job. */
  protected async print(bytes: Uint8Array, limit: number): Promise<PrintResult> {
    const { printer } = this;
    const deadline = printer.clock.now() + limit;
    const powerCuts = this.#powerCuts;
    this.#printing = true;
    try {
      for (const token of tokenize(this.#table, bytes)) {
        if (isOffline(printer.sensors)) return 'stopped';
        if (printer.clock.now() >= deadline) return 'timed-out';
        printer.receive(token.bytes);
        while (!printer.idle && !isOffline(printer.sensors)) await this.#changes.next(1000);
        if (this.#powerCuts !== powerCuts) failToFetch();
      }
      return 'printed';
    } finally {
      this.#printing = false;
    }
  }

  /** @internal */
  protected loseAnswerIfAsked(): void {
    if (this.lostAnswers <= 0) return;
    this.lostAnswers--;
    failToFetch();
  }

  async #serve(url: URL, body: string): Promise<Response> {
    await this.#networkDelay();
    const error = url.pathname === this.#path ? this.httpError?.(url) : 404;
    const text = error ? `Error ${error}` : await this.answer(body, url);
    await this.#networkDelay();
    const response = new Response(text, { status: error ?? 200, headers: { 'content-type': 'text/xml' } });
    // Reading a real body takes real time, during which a simulated clock would race ahead.
    return Object.assign(response, { text: async () => text });
  }

  async #networkDelay(): Promise<void> {
    await sleep(this.printer.clock, LATENCY_MS);
    if (!this.reachable || !this.printer.powered) failToFetch();
  }
}
