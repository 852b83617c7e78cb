import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { READ, type Reading } from '../job/snapshot.js';
import type { Printable } from '../printer/content.js';
import { Printer, type PrintOptions, type PrintResult, type Progress } from '../printer/printer.js';
import type { ProfileInput } from '../profiles/types.js';
import { ignore, PrintError, toPrintError } from '../support/errors.js';
import type { FlowControl } from '../transports/serial-link.js';
import type { Transport } from '../transports/transport.js';
import { availableLinks, type LinkName, links, type LinkSettings } from './links.js';
import { describePrinter, type Level, type Word } from './printer-words.js';
import { printerStyles } from './printer.styles.js';
import { findGranted, recall, remember } from './remembered.js';
import { sharedStyles } from './shared.styles.js';
import { defaultStrings, type Strings } from './strings.js';

const CONNECT_WORDS = { usb: 'connectUsb', serial: 'connectSerial', bluetooth: 'connectBluetooth' } as const;
const SEARCH_MS = 2000;

/**
 * Connect buttons, status and progress for one printer. It reconnects to the last printer after a reload.
 *
 * @tag thermal-printer
 * @event {CustomEvent} statechange - The printer was connected, lost or closed. `detail` is its state.
 * @event {CustomEvent} statuschange - `detail` is the new status.
 * @event {CustomEvent} progress - `detail` is `{ sent, total }`.
 * @csspart status - The live region with the lamp and the words.
 * @csspart lamp - The coloured dot.
 * @csspart name - The model's name.
 * @csspart progress - The progress bar.
 * @csspart button - Each button.
 * @csspart error - The last error.
 * @cssprop --thermal-accent - Buttons and progress.
 * @cssprop --thermal-on-accent - Text on buttons.
 * @cssprop --thermal-radius - Corners of buttons.
 * @cssprop --thermal-ok - The lamp when the printer is ready.
 * @cssprop --thermal-warning - The lamp when it needs attention soon.
 * @cssprop --thermal-danger - The lamp when it has stopped.
 * @cssprop --thermal-idle - The lamp when none is connected.
 */
export class ThermalPrinter extends LitElement {
  static override styles = [sharedStyles, printerStyles];

  static override properties = {
    profile: {},
    device: {},
    links: {},
    baudRate: { type: Number, attribute: 'baud-rate' },
    flowControl: { attribute: 'flow-control' },
    strings: { attribute: false },
    printer: { attribute: false },
  };

  /** An id, or as a property also a profile object. Without it, the model is detected. A change reconnects. */
  declare profile: ProfileInput | undefined;
  /** A granted device to connect to with no click: `usb`, `serial`, `usb:04b8:0202` or `usb:04b8:0202:SERIAL`. */
  declare device: string | undefined;
  /** The links to offer, such as `usb serial`. Default: all that the browser has. */
  declare links: string | undefined;
  declare baudRate: number | undefined;
  declare flowControl: FlowControl | undefined;
  declare strings: Partial<Strings> | undefined;
  /** The connected printer. Set it to show one that you connected yourself. */
  declare printer: Printer | undefined;

  /** The printer that this element opened, and so must close. */
  #own: { printer: Printer; transport: Transport; profile: string } | undefined;
  #connecting: Promise<unknown> | undefined;
  /** Jobs that come before the printer all wait on this one promise, which keeps them in order. */
  #awaited: Promise<unknown> | undefined;
  #listening: AbortController | undefined;
  #searchTimer: ReturnType<typeof setTimeout> | undefined;
  #searching = true;
  #progress: Progress | undefined;
  #error: PrintError | undefined;

  /** Opens the browser's chooser for a link, so call it from a click. Or give it a transport. */
  async connect(link: LinkName | Transport = 'usb'): Promise<Printer> {
    const transport = typeof link === 'string' ? await (await links[link]()).request(this.#settings) : link;
    await this.#connecting?.catch(ignore);
    return this.#track(this.#use(transport));
  }

  /** Closes the printer and forgets it. */
  async disconnect(): Promise<void> {
    const { printer } = this;
    remember(this.id, undefined);
    this.#searching = false;
    this.printer = undefined;
    await printer?.close();
  }

  /** As `Printer.print`, and shows progress and errors. It waits for a connection that is under way. */
  async print(content: Printable | Promise<Printable>, options?: PrintOptions): Promise<PrintResult> {
    this.#show(undefined);
    try {
      if (this.#open && !this.#connecting && !this.#awaited) return await this.#open.print(content, options);
      const fixed = content instanceof Promise ? content : fix(content);
      await (this.#awaited ??= (this.#connecting ?? this.#connectGranted(true)).finally(
        () => (this.#awaited = undefined),
      ));
      if (this.#open) return await this.#open.print(fixed, options);
      throw new PrintError('disconnected', 'No printer is connected. Connect one first.');
    } catch (error) {
      this.#show(toPrintError(error, 'invalid-receipt'));
      throw error;
    }
  }

  override connectedCallback(): void {
    super.connectedCallback();
    for (const link of this.#offered) links[link]().catch(ignore);
    this.#search(0);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    clearTimeout(this.#searchTimer);
    // A framework that only moves the element has put it back by then.
    queueMicrotask(() => void (this.isConnected || this.#own?.printer.close()));
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    const own = this.#own;
    if (own && own.printer === this.#open && own.profile !== this.#profileKey && !this.#connecting)
      this.#track(this.#use(own.transport)).catch((error: unknown) => this.#show(toPrintError(error, 'disconnected')));
    if (!changed.has('printer')) return;
    this.#listening?.abort();
    const { signal } = (this.#listening = new AbortController());
    for (const type of ['statechange', 'statuschange', 'progress'] as const)
      this.printer?.addEventListener(
        type,
        ({ detail }) => {
          if (type === 'progress') this.#progress = detail as Progress;
          this.requestUpdate();
          /** @ignore The manifest would list an event named "type". */
          this.dispatchEvent(new CustomEvent(type, { detail }));
        },
        { signal },
      );
    this.dispatchEvent(new CustomEvent('statechange', { detail: this.printer?.state ?? 'closed' }));
  }

  protected override render(): TemplateResult {
    const strings = { ...defaultStrings, ...this.strings };
    const printer = this.#open;
    const progress = this.#progress && this.#progress.sent < this.#progress.total ? this.#progress : undefined;
    const [word, level] = this.#describe(progress !== undefined);
    const button = (label: Word, kind: string, act: () => Promise<unknown>): TemplateResult =>
      html`<button part="button" type="button" class=${kind} @click=${() => this.#attempt(act)}>
        ${strings[label]}
      </button>`;
    return html`
      <div class="bar">
        <div class="status" part="status" role="status">
          <span class="lamp ${level}" part="lamp"></span>
          <span
            >${strings[word]}${printer ? html`<small part="name">${printer.profileSource === 'fallback' ? strings.genericProfile : printer.profile.name}</small>` : nothing}</span
          >
        </div>
        ${progress ? html`<progress part="progress" aria-label=${strings.printing} max=${progress.total} value=${progress.sent}></progress>` : nothing}
        <div class="actions">
          ${printer?.status.error === 'cutter' ? button('recover', '', () => printer.recover()) : nothing}
          ${printer?.state === 'connected' ? nothing : this.#offered.map((link) => button(CONNECT_WORDS[link], '', () => this.connect(link)))}
          ${printer ? button('disconnect', 'quiet', () => this.disconnect()) : nothing}
        </div>
      </div>
      <div class="error" part="error" role="alert">${this.#error ? strings.error(this.#error) : nothing}</div>
    `;
  }

  get #open(): Printer | undefined {
    return this.printer?.state === 'closed' ? undefined : this.printer;
  }

  get #offered(): LinkName[] {
    return availableLinks().filter((link) => this.links?.toLowerCase().includes(link) ?? true);
  }

  /** By value, since a framework may pass an equal object at every render. */
  get #profileKey(): string {
    return JSON.stringify(this.profile || '');
  }

  get #settings(): LinkSettings {
    return { baudRate: this.baudRate ?? undefined, flowControl: this.flowControl ?? undefined };
  }

  #describe(printing: boolean): [Word, Level] {
    if (this.#open) return describePrinter(this.#open, printing);
    if (this.#connecting) return ['connecting', 'idle'];
    return this.#offered.length ? ['notConnected', 'idle'] : ['unsupported', 'warning'];
  }

  #show(error: PrintError | undefined): void {
    this.#error = error;
    if (error) this.#progress = undefined;
    this.requestUpdate();
  }

  async #attempt(act: () => Promise<unknown>): Promise<void> {
    this.#show(undefined);
    await act().catch((error: unknown) => this.#show(toPrintError(error, 'disconnected')));
    // The button that was pressed may be gone, and the keyboard must not lose its place.
    await this.updateComplete;
    if (this.ownerDocument.activeElement === this.ownerDocument.body) this.renderRoot.querySelector('button')?.focus();
  }

  async #track<T>(work: Promise<T>): Promise<T> {
    this.#connecting = work;
    this.requestUpdate();
    try {
      return await work;
    } finally {
      this.#connecting = undefined;
      this.requestUpdate();
    }
  }

  async #use(transport: Transport): Promise<Printer> {
    const old = this.#open;
    const profile = this.#profileKey;
    const isSame =
      old?.state !== 'connected' &&
      this.#own?.profile === profile &&
      (['link', 'vendorId', 'productId'] as const).every((key) => old?.device[key] === transport.info[key]);
    // The same model keeps its Printer, and so its waiting jobs.
    if (old && isSame) await old.reconnect(transport);
    else {
      await old?.close();
      this.printer = await Printer.connect(transport, { profile: this.profile || undefined });
      if (!this.isConnected) await this.printer.close();
    }
    this.#own = { printer: this.printer as Printer, transport, profile };
    if (Object.hasOwn(links, transport.info.link)) remember(this.id, transport.info);
    this.#searching = true;
    this.#show(undefined);
    return this.printer as Printer;
  }

  /** `orOnlyPrinter`: a page with one of these elements and one granted USB printer need not name it. */
  async #connectGranted(orOnlyPrinter = false): Promise<void> {
    const isAlone = orOnlyPrinter && this.ownerDocument.querySelectorAll('thermal-printer').length === 1;
    const name = this.#searching ? (this.device ?? recall(this.id) ?? (isAlone ? 'usb' : undefined)) : undefined;
    const transport = name && (await findGranted(name, this.#settings));
    if (transport && !this.#open) await (this.#connecting ?? this.#track(this.#use(transport)));
  }

  /** A kiosk's printer may be switched on long after its page. */
  #search(delay: number): void {
    clearTimeout(this.#searchTimer);
    this.#searchTimer = setTimeout(() => {
      if (!this.#open && !this.#connecting)
        this.#connectGranted().catch((error: unknown) => this.#show(toPrintError(error, 'disconnected')));
      this.#search(SEARCH_MS);
    }, delay);
  }
}

/** The content as it is now, for a printer that is not there yet. */
function fix(content: Printable): Printable {
  const reading = (content as { [READ]?: () => Reading })[READ]?.();
  return reading ? ({ [READ]: () => reading, toJSON: () => reading.receipt } as Printable) : structuredClone(content);
}
