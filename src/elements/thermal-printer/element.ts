import { html, LitElement, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { type Printable, copyAsPrintable } from '../../job/printable.js';
import type { Printer, PrintResult, Progress } from '../../printer/printer.js';
import type { ProfileInput } from '../../profiles/types.js';
import type { Spool } from '../../spool/spool.js';
import { ignore, PrintError, quote, toPrintError } from '../../support/errors.js';
import { lazy } from '../../support/lazy.js';
import { withWarnings } from '../../support/options.js';
import type { FlowControl } from '../../transports/serial-link.js';
import type { Transport } from '../../transports/transport.js';
import { Connector } from '../connection/connector.js';
import {
  availableLinks,
  isLinkName,
  type LinkName,
  links,
  REMOTE_LINKS,
  type RemoteLinkName,
} from '../connection/links.js';
import { aheadOfPreviews } from '../preview-gate.js';
import { listenTo, type PrinterListener } from './events.js';
import { ignoredSettings } from './ignored-settings.js';
import { type PrinterSummary, describePrinter, type Level, namePrinter, type StringKey } from './status-text.js';
import { printerStyles } from './styles.js';
import type { RemoteForm } from './remote-form.js';
import { sharedStyles } from '../shared.styles.js';
import type { ElementPrintOptions } from '../print-options.js';
import { type Strings, type AllStrings, withDefaultStrings } from '../strings.js';

/** The detail of `connecterror`: a Connect button was pressed, and no printer was connected. */
export interface ConnectFailure {
  /** The link whose button was pressed. */
  link: LinkName | RemoteLinkName;
  /** The cause. Its code is `cancelled` if the person closed the chooser. */
  error: PrintError;
}

const CONNECT_WORDS = {
  usb: 'connectUsb',
  serial: 'connectSerial',
  bluetooth: 'connectBluetooth',
  network: 'connectNetwork',
  bridge: 'connectBridge',
} as const;

const loadForm = lazy('the form for network printers', async () => (await import('./remote-form.js')).RemoteForm);

/**
 * Connect buttons, status and progress for one printer. It reconnects to the last printer after a reload.
 *
 * @tag thermal-printer
 * @fires {CustomEvent} statechange - The printer was connected, lost or closed. `detail` is its state.
 * @fires {CustomEvent} statuschange - `detail` is the new status.
 * @fires {CustomEvent} progress - `detail` is `{ sent, total }`.
 * @fires {CustomEvent} connecterror - A Connect button has led to no printer. `detail` is `{ link, error }`.
 * @csspart status - The live region with the lamp and the words.
 * @csspart lamp - The coloured dot.
 * @csspart name - The model's name.
 * @csspart progress - The progress bar.
 * @csspart button - Each button.
 * @csspart form - The form for a network printer or the bridge.
 * @csspart field - Each of its fields.
 * @csspart error - The last error.
 * @cssprop --thermal-accent - Buttons and progress.
 * @cssprop --thermal-on-accent - Text on buttons.
 * @cssprop --thermal-radius - Corners of buttons.
 * @cssprop --thermal-ok - The lamp when the printer is ready.
 * @cssprop --thermal-warning - The lamp when it needs attention soon, or has never answered.
 * @cssprop --thermal-danger - The lamp when it has stopped.
 * @cssprop --thermal-idle - The lamp when none is connected.
 * @example
 * ```html
 * <thermal-printer links="usb serial" profile="epson-tm-t20"></thermal-printer>
 * ```
 */
export class ThermalPrinter extends LitElement {
  static override styles = [sharedStyles, printerStyles];

  static override properties = {
    profile: {},
    device: {},
    token: {},
    links: {},
    answers: { type: Boolean },
    baudRate: { type: Number, attribute: 'baud-rate' },
    flowControl: { attribute: 'flow-control' },
    strings: { attribute: false },
    printer: { attribute: false },
    spool: { attribute: false },
  };

  /** An id, or as a property also a profile object. Without it, the model is detected. A change reconnects. */
  declare profile: ProfileInput | undefined;
  /**
   * A printer to connect to with no click. A granted device: `usb`, `serial`, `usb:04b8:0202` or `usb:04b8:0202:SERIAL`.
   * Otherwise `epson:ADDRESS`, `star:ADDRESS`, `bridge:NAME`, `bridge:NAME:PORT` or, for a bridge on another computer,
   * `bridge:NAME:ADDRESS`.
   */
  declare device: string | undefined;
  /** The token of the bridge that `device` names. It is needed when the bridge runs on another computer. */
  declare token: string | undefined;
  /**
   * The links to offer, separated by spaces: `usb serial bluetooth network bridge`.
   * @default All that the browser has
   */
  declare links: string | undefined;
  /** The printer is known to answer, so silence means that it is away, and jobs wait for it. */
  declare answers: boolean | undefined;
  /**
   * The speed of a serial port. Its attribute is `baud-rate`.
   * @default 9600
   */
  declare baudRate: number | undefined;
  /**
   * The handshake of a serial port. Its attribute is `flow-control`.
   * @default 'auto'
   */
  declare flowControl: FlowControl | undefined;
  /** Your own words in place of the English ones. It has no attribute. */
  declare strings: Partial<Strings> | undefined;
  /** The connected printer. Set it to show one that you connected yourself. */
  declare printer: Printer | undefined;
  /** With a spool, the element shows and connects the spool's printer, and jobs go through the spool. */
  declare spool: Spool | undefined;

  readonly #connector = new Connector(this);
  #listening: AbortController | undefined;
  #form: RemoteForm | undefined;
  #progress: Progress | undefined;
  #error: PrintError | undefined;
  /**
   * Whether the shown error disappears when a printer connects. A connection error does, but a failed job's error
   * stays.
   */
  #errorEndsWithConnection = false;

  /**
   * Connects to a printer, and remembers it for the next visit.
   *
   * @param link A link's name opens the browser's chooser, so call it from a click. A transport needs no click.
   * @throws `invalid-argument` for another name, `cancelled` if the chooser is closed, `needs-click` outside a click,
   * and the errors of `Printer.connect()`.
   * @example
   * ```ts
   * await document.querySelector('thermal-printer')!.connect('serial');
   * ```
   */
  async connect(link: LinkName | Transport = 'usb'): Promise<Printer> {
    if (typeof link === 'string' && !isLinkName(link))
      throw new PrintError(
        'invalid-argument',
        `<thermal-printer> has no chooser for ${quote(link)}. Give connect() "usb", "serial", "bluetooth" or a transport.`,
      );
    const transport =
      typeof link === 'string' ? await (await links[link]()).request(this.#connector.linkSettings) : link;
    const printer = await this.#connector.choose(transport);
    this.#showError(undefined);
    return printer;
  }

  /**
   * Closes the printer and forgets it.
   *
   * @example
   * ```ts
   * await document.querySelector('thermal-printer')!.disconnect();
   * ```
   */
  disconnect(): Promise<void> {
    return this.#connector.disconnect();
  }

  /**
   * Prints like `Printer.print()`, and shows the progress and any error. It waits for a connection that is being made.
   *
   * @throws `disconnected` if no printer is connected, and the errors of `Printer.print()`.
   * @example
   * ```ts
   * const { outcome } = await document.querySelector('thermal-printer')!.print(receipt);
   * ```
   */
  async print(content: Printable | Promise<Printable>, options?: ElementPrintOptions): Promise<PrintResult> {
    this.#showError(undefined);
    try {
      const result = await aheadOfPreviews(options, (watched) => this.#send(content, watched));
      return withWarnings(result, ignoredSettings(this));
    } catch (error) {
      this.#showError(toPrintError(error, 'invalid-receipt'), true);
      throw error;
    }
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.#connector.attach();
    if (this.hasUpdated && this.spool) this.#listen();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#connector.detach();
    // A spool outlives many screens, and must not keep their elements alive.
    if (this.spool) this.#listening?.abort();
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    this.#connector.applyProperties();
    if (this.#shownPrinter?.state === 'connected' && this.#errorEndsWithConnection) this.#error = undefined;
    if (changed.has('printer') || changed.has('spool')) this.#listen();
  }

  protected override render(): TemplateResult {
    const words = withDefaultStrings(this.strings);
    const shown = this.#shownPrinter;
    const isConnected = shown?.state === 'connected';
    const progress =
      isConnected && this.#progress && this.#progress.sent < this.#progress.total ? this.#progress : undefined;
    const [word, level] = this.#describe(progress !== undefined);
    const name = shown && namePrinter(shown, words);
    const error = this.#error ?? (this.#form || word === 'needsClick' ? undefined : this.#connector.searchError);
    return html`
      <div class="bar">
        <div class="status" part="status" role="status">
          <span class="lamp ${level}" part="lamp"></span>
          <span>${words[word]}${name ? html`<small part="name">${name}</small>` : nothing}</span>
        </div>
        ${progress ? html`<progress part="progress" aria-label=${words.printing} max=${progress.total} value=${progress.sent}></progress>` : nothing}
        <div class="actions" @pointerenter=${this.#loadLinks} @focusin=${this.#loadLinks}>
          ${this.#form ? nothing : this.#buttons(words)}
        </div>
      </div>
      ${this.#form?.render(words)}
      <div class="error" part="error" role="alert">${error ? words.error(error) : nothing}</div>
    `;
  }

  #buttons(words: AllStrings): TemplateResult {
    const shown = this.#shownPrinter;
    const button = (
      label: StringKey,
      kind: string,
      act: () => Promise<unknown>,
      link?: ConnectFailure['link'],
    ): unknown =>
      html`<button
        part="button"
        type="button"
        class=${kind}
        data-link=${link ?? nothing}
        @click=${() => this.#attempt(act, link)}
      >
        ${words[label]}
      </button>`;
    const remoteKind = this.#offeredLinks.some(isLinkName) ? 'quiet' : '';
    const connectButton = (link: ConnectFailure['link']): unknown =>
      isLinkName(link)
        ? button(CONNECT_WORDS[link], '', () => this.connect(link), link)
        : button(CONNECT_WORDS[link], remoteKind, () => this.#openForm(link), link);
    // A spool has no Disconnect button, so the Connect buttons stay to let a person correct a wrong choice.
    const needsChoice =
      shown?.state !== 'connected' || (this.spool && ['unheard', 'away'].includes(shown.contact ?? ''));
    const canForget = !this.spool && (shown ?? this.#connector.searchError);
    return html`
      ${shown?.status.error === 'cutter' || shown?.status.error === 'jam' ? button('recover', '', () => shown.recover()) : nothing}
      ${needsChoice ? this.#offeredLinks.map(connectButton) : nothing}
      ${canForget ? button('disconnect', 'quiet', () => this.disconnect()) : nothing}
    `;
  }

  get #shownPrinter(): (PrinterSummary & Pick<Printer, 'recover'>) | undefined {
    return this.spool ?? this.#connector.openPrinter;
  }

  get #offeredLinks(): ConnectFailure['link'][] {
    return [...availableLinks(), ...REMOTE_LINKS].filter((link) => this.links?.toLowerCase().includes(link) ?? true);
  }

  /**
   * Browsers open a chooser only shortly after a click, so the links' code loads when the pointer or focus comes near.
   */
  readonly #loadLinks = (): void => {
    for (const link of this.#offeredLinks.filter(isLinkName)) links[link]().catch(ignore);
  };

  #describe(printing: boolean): [StringKey, Level] {
    const { isConnecting, searchError } = this.#connector;
    const shown = this.#shownPrinter;
    // A search that keeps failing does not show "Connecting", or a screen reader would announce it every few seconds.
    const isTrying = this.#form?.isBusy || (isConnecting && !searchError);
    if (isTrying && shown?.state !== 'connected') return ['connecting', 'idle'];
    if (shown) return describePrinter(shown, printing);
    if (searchError?.code === 'needs-click') return ['needsClick', 'danger'];
    if (!this.#offeredLinks.length) return ['unsupported', 'warning'];
    return availableLinks().length || this.links || this.#form || searchError
      ? ['notConnected', 'idle']
      : ['remoteOnly', 'idle'];
  }

  #send(content: Printable | Promise<Printable>, options: ElementPrintOptions): Promise<PrintResult> {
    if (this.spool) return this.spool.printAndWait(content, options);
    // Lit applies properties later, but a profile that was set just before this call must count for this job.
    this.#connector.applyProperties();
    const { readyPrinter: ready } = this.#connector;
    if (ready) return ready.print(content, options);
    const fixed = content instanceof Promise ? content.then(copyAsPrintable) : copyAsPrintable(content);
    if (fixed instanceof Promise) fixed.catch(ignore);
    return this.#connector.whenConnected((printer) => printer.print(fixed, options));
  }

  #listen(): void {
    this.#listening?.abort();
    this.#listening = new AbortController();
    const source = this.spool ?? this.printer;
    if (source) listenTo(source, this.#listener, this.#listening.signal);
    this.#listener.state(source?.state ?? 'closed');
  }

  readonly #listener: PrinterListener = {
    state: (state) => {
      this.#progress = undefined;
      this.#emit('statechange', state);
    },
    status: (status) => {
      this.#connector.storeSignature();
      this.#emit('statuschange', status);
    },
    progress: (progress) => {
      this.#progress = progress;
      if (progress) this.#emit('progress', progress);
      else this.requestUpdate();
    },
    error: (error) => {
      if (!this.#form && (!this.#error || this.#errorEndsWithConnection)) this.#showError(error);
    },
  };

  #emit(type: string, detail: unknown): void {
    this.requestUpdate();
    /** @ignore The manifest would list an event named "type". */
    this.dispatchEvent(new CustomEvent(type, { detail }));
  }

  #showError(error: PrintError | undefined, isOfJob = false): void {
    this.#error = error;
    this.#errorEndsWithConnection = !isOfJob && this.#shownPrinter?.state !== 'connected';
    if (error) this.#progress = undefined;
    this.requestUpdate();
  }

  async #attempt(act: () => Promise<unknown>, link?: ConnectFailure['link']): Promise<void> {
    this.#showError(undefined);
    await act().catch((cause: unknown) => {
      const error = toPrintError(cause, 'disconnected');
      this.#showError(error);
      if (link) this.#emit('connecterror', { link, error });
    });
    this.requestUpdate();
    await this.#keepFocus('input, button');
  }

  /**
   * Moves the focus to `selector` if the pressed button has gone, so that a keyboard user does not lose their place.
   */
  async #keepFocus(selector: string): Promise<void> {
    await this.updateComplete;
    const { activeElement, body } = this.ownerDocument;
    if (activeElement === body) this.renderRoot.querySelector<HTMLElement>(selector)?.focus();
  }

  async #openForm(link: RemoteLinkName): Promise<void> {
    const Form = await loadForm();
    this.#setForm(
      new Form(link, {
        attempt: (step) => this.#attempt(step, link),
        choose: ({ transport, name }) => this.#connector.choose(transport, name).then(() => this.#setForm(undefined)),
        hasProfile: () => Boolean(this.profile),
        requestUpdate: () => this.requestUpdate(),
        close: () => {
          this.#setForm(undefined);
          this.#showError(undefined);
          void this.#keepFocus(`[data-link=${link}]`);
        },
      }),
    );
  }

  #setForm(form: RemoteForm | undefined): void {
    this.#form = form;
    this.#connector.isPaused = form !== undefined;
  }
}
