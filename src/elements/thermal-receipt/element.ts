import { html, LitElement, nothing, type TemplateResult } from 'lit';
import { draftOf } from '../../html/draft.js';
import { loadHtml } from '../../html/load.js';
import { encodeFor } from '../../job/encode.js';
import type { Job } from '../../job/job.js';
import { prefetchEncoder } from '../../job/load.js';
import { type Draft, READ, type ParsedReceipt, type ReceiptSource, sourceOf } from '../../job/snapshot.js';
import { addWarmUp, type WarmUp } from '../../job/warm-up.js';
import { readMarkup } from '../../markup/read.js';
import type { Printer, PrintResult } from '../../printer/printer.js';
import { resolveProfile } from '../../profiles/resolve.js';
import type { ProfileInput } from '../../profiles/types.js';
import type { Receipt } from '../../receipt/types.js';
import type { Spool } from '../../spool/spool.js';
import { AfterRender, ALL_MUTATIONS } from '../../support/after-render.js';
import { ignore, PrintError, quote } from '../../support/errors.js';
import { lazy } from '../../support/lazy.js';
import { loadRender } from '../../virtual/load.js';
import type { Rendering } from '../../virtual/render.js';
import { availableLinks } from '../connection/links.js';
import { aheadOfPreviews, holdPreviews } from '../preview-gate.js';
import { type Preview, Previewer } from './previewer.js';
import { ThermalPrinter } from '../thermal-printer/element.js';
import { receiptStyles } from './styles.js';
import { sharedStyles } from '../shared.styles.js';
import type { ElementPrintOptions } from '../print-options.js';
import { type Strings, withDefaultStrings } from '../strings.js';
import { unknownOptions, withWarnings } from '../../support/options.js';

/** The options of `print()` on a `<thermal-receipt>`. */
export interface ReceiptPrintOptions extends ElementPrintOptions {
  /**
   * Keeps the place in the queue now, but reads the markup after a framework's pending update has reached the DOM.
   * @default false
   */
  afterRender?: boolean;
}

const loadExport = lazy('the print dialog and PNG export', () => import('./paper-export.js'));
const loadWarmUp = lazy('the warm-up', () => import('./warm-up.js'));

const receiptsOnPage = new Set<Element>();
const warmUp: WarmUp = async (rehearse) => (await loadWarmUp()).warmUpReceipts(receiptsOnPage, rehearse);
// An app may render its receipt only at the sale, so the warm-up does not wait for an element.
addWarmUp(warmUp);

const DEFAULT_PROFILE = 'generic-80';
/** How long previews wait after `printer.print(element)`. The element cannot see when such a job starts. */
const HEAD_START_MS = 100;

/**
 * A receipt written in HTML. It shows what the printer will make of it.
 *
 * @tag thermal-receipt
 * @slot - The receipt's markup. It is hidden from sight and stays readable to screen readers.
 * @attr {'partial' | 'full' | 'none'} cut - How the receipt ends. Default: `partial`.
 * @attr {'cut' | 'ignore'} page-breaks - What a forced CSS page break does. Without it, one gets a warning.
 * @attr {number} copies - How many to print, up to 100. Default: 1.
 * @attr {number} density - From -3 (light) to 3 (dark).
 * @attr {'slow' | 'medium' | 'fast'} speed - The print speed.
 * @attr {string} font-family - The fonts for text that has to be drawn.
 * @attr {boolean} draw - Draws all text in `font-family`.
 * @fires {CustomEvent} previewchange - The preview is new. `detail` is `{ job, paper }` or `{ error }`.
 * @csspart paper - The preview.
 * @csspart sheet - Its white sheet.
 * @csspart error - What is shown in its place when the markup is refused.
 * @csspart button - The buttons that appear in a browser which cannot reach a printer.
 * @cssprop --thermal-dot - The size of one dot. Default: 1px.
 * @example
 * ```html
 * <thermal-printer></thermal-printer>
 * <thermal-receipt id="bill" cut="full">
 *   <h1>Corner Café</h1>
 *   <table><tr><td>Flat white</td><td align="right">€3.50</td></tr></table>
 * </thermal-receipt>
 * <button onclick="bill.print()">Print</button>
 * ```
 */
export class ThermalReceipt extends LitElement {
  static override styles = [sharedStyles, receiptStyles];

  static override properties = {
    printer: {},
    spool: { attribute: false },
    profile: {},
    look: { reflect: true },
    noPreview: { type: Boolean, attribute: 'no-preview' },
    strings: { attribute: false },
  };

  /** The id of a `<thermal-printer>`, or as a property also that element or a `Printer`. Default: the only one there is. */
  declare printer: string | ThermalPrinter | Printer | undefined;
  /** A spool to print through, on a page with no `<thermal-printer>` that has it. */
  declare spool: Spool | undefined;
  /**
   * The profile for the preview and `encode()` while no printer is connected.
   * @default The profile of the `<thermal-printer>`, or else `generic-80`
   */
  declare profile: ProfileInput | undefined;
  /** With a look, the page's style sheets count. `exact` prints their layout as dots, and `text` in the printer's fonts. */
  declare look: 'exact' | 'text' | undefined;
  /**
   * Shows no preview, which saves the work of making one. Its attribute is `no-preview`.
   * @default false
   */
  declare noPreview: boolean | undefined;
  /** Your own words in place of the English ones. It has no attribute. */
  declare strings: Partial<Strings> | undefined;

  readonly #afterRender = new AfterRender();
  readonly #previewer = new Previewer(
    () => this.#encodePreview(),
    (preview) => void this.#showPreview(preview),
  );
  #preview: Preview = {};
  #observer: MutationObserver | undefined;
  #watching: AbortController | undefined;

  /**
   * Gives the markup as receipt JSON, which can be stored and printed later.
   *
   * @throws `invalid-receipt` for wrong markup. `unsupported` if the element has a `look`: use `fromHtml()` then.
   * @example
   * ```ts
   * const json = JSON.stringify(document.querySelector('thermal-receipt')!.toJSON());
   * ```
   */
  toJSON(): Receipt {
    if (this.#look)
      throw new PrintError(
        'unsupported',
        '<thermal-receipt look> has no JSON until it is laid out for a paper. Use (await fromHtml(element, { profile })).toJSON().',
      );
    return readMarkup(this, true).receipt;
  }

  /** @internal */
  [READ](): ParsedReceipt | Draft {
    holdPreviews(HEAD_START_MS);
    return this.#read();
  }

  /**
   * Turns the markup, as it is during this call, into printer commands. It prints nothing.
   *
   * @param options `profile` is the model to encode for. By default, it is the model of the preview.
   * @throws The same errors as the function `encode()`.
   * @example
   * ```ts
   * const { bytes } = await document.querySelector('thermal-receipt')!.encode({ profile: 'generic-58' });
   * ```
   */
  async encode(options: { profile?: ProfileInput } = {}): Promise<Job> {
    const ignored = unknownOptions('encode()', options, { profile: true });
    return withWarnings(await this.#encode(options.profile), ignored);
  }

  /**
   * Prints the markup as it is during this call.
   *
   * @throws `invalid-argument` if it finds no `<thermal-printer>`, `disconnected` if that has no printer, and the
   * errors of `Printer.print()`.
   * @example
   * ```ts
   * const { outcome, warnings } = await document.querySelector('thermal-receipt')!.print();
   * ```
   */
  async print({ afterRender, ...options }: ReceiptPrintOptions = {}): Promise<PrintResult> {
    const target = this.#target();
    const problem =
      typeof this.printer === 'string'
        ? `There is no <thermal-printer> with the id ${quote(this.printer)}`
        : 'It needs a "printer" attribute with the id of a <thermal-printer>';
    if (!target) throw new PrintError('invalid-argument', `<thermal-receipt> cannot print. ${problem}.`);
    // What was changed before this call is not the update that `afterRender` waits for.
    if (this.#observer?.takeRecords().length) this.refresh();
    this.#afterRender.notePrint();
    const content = afterRender ? this.#afterRender.read(() => this.#snapshot()) : sourceOf(this, () => this.#read());
    if (content instanceof Promise) content.catch(ignore);
    if (target instanceof ThermalPrinter) return target.print(content, options);
    return aheadOfPreviews(options, (watched) =>
      'submit' in target ? target.printAndWait(content, watched) : target.print(content, watched),
    );
  }

  /**
   * Gives the receipt as a PNG picture, with one pixel for each dot.
   *
   * @throws The errors of `encode()`, and `limit-exceeded` if the receipt is too long for one picture.
   * @example
   * ```ts
   * const url = URL.createObjectURL(await document.querySelector('thermal-receipt')!.toPng());
   * ```
   */
  async toPng(): Promise<Blob> {
    const [{ paper }, { toPng }] = await Promise.all([this.#makePreview(), loadExport()]);
    return toPng(paper);
  }

  /**
   * Opens the system's print dialog with the receipt at its true width.
   *
   * @throws The errors of `encode()`.
   * @example
   * ```ts
   * await document.querySelector('thermal-receipt')!.printWithDialog();
   * ```
   */
  async printWithDialog(): Promise<void> {
    const [{ job, paper }, { openPrintDialog }] = await Promise.all([this.#makePreview(), loadExport()]);
    openPrintDialog(paper, job.profile.dpi);
  }

  /**
   * Makes the preview again. The element notices changes of its markup, but not drawing on a `<canvas>`.
   *
   * @example
   * ```ts
   * document.querySelector('thermal-receipt')!.refresh();
   * ```
   */
  readonly refresh = (): void => {
    if (this.isConnected && !this.noPreview && !this.hasAttribute('defer-hydration')) this.#previewer.request();
    else this.#previewer.cancel();
  };

  override connectedCallback(): void {
    super.connectedCallback();
    this.#observer = new MutationObserver(() => {
      this.#afterRender.noteChange();
      this.refresh();
    });
    this.#afterRender.attach();
    this.ownerDocument.addEventListener('load', this.#onLoad, true);
    this.#observer.observe(this, ALL_MUTATIONS);
    receiptsOnPage.add(this);
    addWarmUp(warmUp);
    this.refresh();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#observer?.disconnect();
    this.#observer = undefined;
    receiptsOnPage.delete(this);
    this.#afterRender.detach();
    this.ownerDocument.removeEventListener('load', this.#onLoad, true);
    this.#watch(undefined);
    this.refresh();
  }

  protected override updated(changed: Map<string, unknown>): void {
    if (changed.size) this.refresh();
    // The layout code is loaded now, so that the receipt prints later even if the network is gone.
    if (this.#look) loadHtml().catch(ignore);
  }

  protected override render(): TemplateResult {
    const strings = withDefaultStrings(this.strings);
    const { paper, error } = this.noPreview ? ({} as Preview) : this.#preview;
    return html`
      <div class="markup"><slot @slotchange=${this.refresh} @input=${this.refresh}></slot></div>
      <thermal-paper part="paper" exportparts="sheet" aria-hidden="true" .paper=${paper}></thermal-paper>
      <div class="error" part="error" role="alert">${error ? strings.error(error) : nothing}</div>
      ${
        paper && !availableLinks().length && !this.#printer()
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

  #encode(profile: ProfileInput | undefined): Promise<Job> {
    const printer = this.#printer();
    if (profile === undefined && printer) return printer.encode(this.#snapshot());
    const model = resolveProfile(profile ?? (this.profile || this.#target()?.profile || DEFAULT_PROFILE));
    prefetchEncoder(model);
    return encodeFor(this.#snapshot(), model);
  }

  #target(): ThermalPrinter | Printer | Spool | undefined {
    const { printer, spool } = this;
    if (spool) return spool;
    if (printer && typeof printer !== 'string') return printer;
    for (const root of [this.getRootNode() as Document, this.ownerDocument]) {
      const found = [...root.querySelectorAll('thermal-printer')].filter(
        (element) => !printer || element.id === printer,
      );
      if (found.length === 1 && found[0] instanceof ThermalPrinter) return found[0];
    }
    return undefined;
  }

  /** A style sheet fires `load` when it has arrived, and again when it has changed. */
  readonly #onLoad = ({ target }: Event): void => {
    if (this.#look && (target instanceof HTMLLinkElement || target instanceof HTMLStyleElement)) this.refresh();
  };

  /** The printer or spool that this receipt prints on, if its profile is known. */
  #printer(): Printer | Spool | undefined {
    const target = this.#target();
    const printer = target instanceof ThermalPrinter ? (target.spool ?? target.printer) : target;
    return printer?.profile && printer.state !== 'closed' ? printer : undefined;
  }

  /** An attribute with no value asks for the default look. */
  get #look(): string | undefined {
    return typeof this.look === 'string' ? this.look || 'exact' : undefined;
  }

  #read(): ParsedReceipt | Draft {
    const reading = this.#look ? draftOf(this, this.#look) : readMarkup(this);
    for (const source of reading.sources) this.#observer?.observe(source, ALL_MUTATIONS);
    return reading;
  }

  #snapshot(): ReceiptSource {
    const reading = this.#read();
    return sourceOf(this, () => reading);
  }

  /** Refreshes the preview when the target's profile changes. A spool reports a new profile only in `statuschange`. */
  #watch(target: EventTarget | undefined): void {
    this.#watching?.abort();
    const { signal } = (this.#watching = new AbortController());
    const profile = JSON.stringify(this.#printer()?.profile);
    const onStatus = (): void => {
      if (JSON.stringify(this.#printer()?.profile) !== profile) this.refresh();
    };
    target?.addEventListener('statechange', this.refresh, { signal });
    target?.addEventListener('statuschange', onStatus, { signal });
  }

  async #makePreview(): Promise<{ job: Job; paper: Rendering }> {
    const job = await this.encode();
    return { job, paper: await (await loadRender())(job) };
  }

  #encodePreview(): Promise<Job> {
    this.#watch(this.#target());
    // The export buttons are about to be shown, and they must work even if the network is lost.
    if (!availableLinks().length) loadExport().catch(ignore);
    return this.encode();
  }

  async #showPreview(preview: Preview): Promise<void> {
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
