import { html, LitElement, nothing, type TemplateResult } from 'lit';
import { encode } from '../job/encode.js';
import type { Job } from '../job/job.js';
import { READ, type Reading } from '../job/snapshot.js';
import { readMarkup } from '../markup/read.js';
import type { Printer, PrintOptions, PrintResult } from '../printer/printer.js';
import type { ProfileInput } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { PrintError, quote, toPrintError } from '../support/errors.js';
import { nextTask } from '../support/slices.js';
import { loadRender } from '../virtual/load.js';
import type { Rendering } from '../virtual/render.js';
import { availableLinks } from './links.js';
import { openPrintDialog, toPng } from './paper-export.js';
import { ThermalPrinter } from './printer.js';
import { receiptStyles } from './receipt.styles.js';
import { sharedStyles } from './shared.styles.js';
import { defaultStrings, type Strings } from './strings.js';

export interface ReceiptPrintOptions extends PrintOptions {
  /** Keeps the place in the queue now, but reads the markup after a framework's pending update has reached the DOM. */
  afterRender?: boolean;
}

/** The preview: the job and its paper, or else the error. */
export interface Preview {
  job?: Job;
  paper?: Rendering;
  error?: PrintError;
}

const DEFAULT_PROFILE = 'generic-80';
const PREVIEW_DELAY_MS = 30;
const EVERYTHING = { subtree: true, childList: true, characterData: true, attributes: true };

/**
 * A receipt written in HTML. It shows what the printer will make of it.
 *
 * @tag thermal-receipt
 * @slot - The receipt's markup. It is hidden from sight and stays readable to screen readers.
 * @attr {'partial' | 'full' | 'none'} cut - How the receipt ends.
 * @attr {number} copies - How many to print.
 * @attr {number} density - From -3 (light) to 3 (dark).
 * @attr {'slow' | 'medium' | 'fast'} speed - The print speed.
 * @attr {string} font-family - The fonts for text that has to be drawn.
 * @attr {boolean} draw - Draws all text in `font-family`.
 * @event {CustomEvent} previewchange - The preview is new. `detail` is `{ job, paper }` or `{ error }`.
 * @csspart paper - The preview.
 * @csspart sheet - Its white sheet.
 * @csspart error - What is shown in its place when the markup is refused.
 * @csspart button - The buttons that appear in a browser which cannot reach a printer.
 * @cssprop --thermal-dot - The size of one dot. Default: 1px.
 */
export class ThermalReceipt extends LitElement {
  static override styles = [sharedStyles, receiptStyles];

  static override properties = {
    printer: {},
    profile: {},
    noPreview: { type: Boolean, attribute: 'no-preview' },
    strings: { attribute: false },
  };

  /** The id of a `<thermal-printer>`, or as a property also that element or a `Printer`. Default: the only one there is. */
  declare printer: string | ThermalPrinter | Printer | undefined;
  /** The profile for the preview and `encode()` while no printer is connected. */
  declare profile: ProfileInput | undefined;
  declare noPreview: boolean | undefined;
  declare strings: Partial<Strings> | undefined;

  #preview: Preview = {};
  #observer: MutationObserver | undefined;
  #watchedPrinter: EventTarget | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts the requests for a preview, so that a slow old one cannot replace a newer one. */
  #requests = 0;

  /** The markup as receipt JSON. */
  toJSON(): Receipt {
    return readMarkup(this, true).receipt;
  }

  /** @internal */
  [READ](): Reading {
    const reading = readMarkup(this);
    for (const source of reading.sources) this.#observer?.observe(source, EVERYTHING);
    return reading;
  }

  /** Turns the markup, as it is during this call, into commands. Without a profile, it is the preview's. */
  async encode({ profile }: { profile?: ProfileInput } = {}): Promise<Job> {
    const target = this.#target();
    const printer = target instanceof ThermalPrinter ? target.printer : target;
    if (profile === undefined && printer && printer.state !== 'closed') return printer.encode(this);
    return encode(this, {
      profile: profile ?? (this.profile || (target as ThermalPrinter | undefined)?.profile || DEFAULT_PROFILE),
    });
  }

  /** Prints the markup as it is during this call. */
  async print(options: ReceiptPrintOptions = {}): Promise<PrintResult> {
    const target = this.#target();
    const problem =
      typeof this.printer === 'string'
        ? `There is no <thermal-printer> with the id ${quote(this.printer)}`
        : 'It needs a "printer" attribute with the id of a <thermal-printer>';
    if (!target) throw new PrintError('invalid-argument', `<thermal-receipt> cannot print. ${problem}.`);
    // Vue and Lit update in a microtask, and React in a task at the latest.
    return target.print(
      options.afterRender
        ? nextTask()
            .then(nextTask)
            .then(() => this)
        : this,
      options,
    );
  }

  /** The receipt as a picture, one pixel to a dot. */
  async toPng(): Promise<Blob> {
    return toPng((await this.#makePreview()).paper);
  }

  /** Opens the system's print dialog with the receipt at its true width. */
  async printWithDialog(): Promise<void> {
    const { job, paper } = await this.#makePreview();
    openPrintDialog(paper, job.profile.dpi);
  }

  /** Makes the preview again. Only what no observer can see needs this, such as drawing on a `<canvas>`. */
  readonly refresh = (): void => {
    const request = ++this.#requests;
    clearTimeout(this.#timer);
    if (this.isConnected && !this.noPreview)
      this.#timer = setTimeout(() => void this.#updatePreview(request), PREVIEW_DELAY_MS);
  };

  override connectedCallback(): void {
    super.connectedCallback();
    this.#observer = new MutationObserver(this.refresh);
    this.#observer.observe(this, EVERYTHING);
    this.refresh();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#observer?.disconnect();
    this.#observer = undefined;
    this.#watch(undefined);
    this.refresh();
  }

  protected override updated(changed: Map<string, unknown>): void {
    if (changed.size) this.refresh();
  }

  protected override render(): TemplateResult {
    const strings = { ...defaultStrings, ...this.strings };
    const { paper, error } = this.noPreview ? ({} as Preview) : this.#preview;
    return html`
      <div class="markup"><slot @slotchange=${this.refresh} @input=${this.refresh}></slot></div>
      <thermal-paper part="paper" exportparts="sheet" aria-hidden="true" .paper=${paper}></thermal-paper>
      <div class="error" part="error" role="alert">${error ? strings.error(error) : nothing}</div>
      ${
        paper && !availableLinks().length
          ? html`<div class="actions">
              <button part="button" type="button" @click=${() => this.printWithDialog()}>${strings.systemPrint}</button>
              <button part="button" type="button" class="quiet" @click=${() => this.#download()}>
                ${strings.savePng}
              </button>
            </div>`
          : nothing
      }
    `;
  }

  #target(): ThermalPrinter | Printer | undefined {
    const { printer } = this;
    if (printer && typeof printer !== 'string') return printer;
    for (const root of [this.getRootNode() as Document, this.ownerDocument]) {
      const found = [...root.querySelectorAll('thermal-printer')].filter(
        (element) => !printer || element.id === printer,
      );
      if (found.length === 1 && found[0] instanceof ThermalPrinter) return found[0];
    }
    return undefined;
  }

  /** Another printer may have another profile. */
  #watch(target: EventTarget | undefined): void {
    this.#watchedPrinter?.removeEventListener('statechange', this.refresh);
    (this.#watchedPrinter = target)?.addEventListener('statechange', this.refresh);
  }

  async #makePreview(): Promise<{ job: Job; paper: Rendering }> {
    const [job, render] = await Promise.all([this.encode(), loadRender()]);
    return { job, paper: await render(job) };
  }

  async #updatePreview(request: number): Promise<void> {
    this.#watch(this.#target());
    const preview = await this.#makePreview().catch((error: unknown) => ({
      error: toPrintError(error, 'invalid-receipt'),
    }));
    if (request !== this.#requests) return;
    this.#preview = preview;
    this.requestUpdate();
    await this.updateComplete;
    this.dispatchEvent(new CustomEvent('previewchange', { detail: preview }));
  }

  async #download(): Promise<void> {
    const href = URL.createObjectURL(await this.toPng());
    Object.assign(document.createElement('a'), { href, download: 'receipt.png' }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
}
