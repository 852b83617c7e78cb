import { html, nothing, type TemplateResult } from 'lit';
import type { Output } from '../preview/compose.js';
import { LANGUAGE_NAMES } from '../preview/job-language.js';
import { settings } from '../settings.js';
import { printers } from '../printers.js';
import { download, messageOf, Panel } from '../panel.js';
import { currentDocument } from '../current-document.js';
import { hexDump, listingTable } from './bytes.js';
import { switchField } from './fields.js';
import { printWithDialog, savePng } from './paper-export.js';
import { reportFor } from './report.js';

const VIEWS = ['Preview', 'Listing', 'Hex'] as const;
/** The width in pixels of a character in the hex view, with a little to spare. */
const CHARACTER_WIDTH = 7.3;

function summaryOf({ profile, bytes, paper }: Output): string {
  const labels = paper.events.filter(({ detail }) => detail === 'label').length;
  const used = profile.label
    ? `${labels} ${labels === 1 ? 'label' : 'labels'} of ${profile.label.width} × ${profile.label.height}`
    : `${Math.round((paper.length * 25.4) / profile.dpi)} mm`;
  return `${profile.name} · ${bytes.length.toLocaleString('en')} bytes · ${used}`;
}

/** The job as paper, as commands and as bytes, and the button that prints it. */
export class OutputPanel extends Panel {
  #view: (typeof VIEWS)[number] = 'Preview';
  #columns = 80;
  #exportError = '';

  protected override firstUpdated(): void {
    new ResizeObserver(([{ contentRect }]) => {
      this.#columns = Math.floor(contentRect.width / CHARACTER_WIDTH);
      this.requestUpdate();
    }).observe(this.querySelector('.well') as Element);
  }

  protected override render(): TemplateResult {
    const { output, hasError, isBusy } = currentDocument;
    const isUsable = output !== undefined && !hasError;
    const show = (view: (typeof VIEWS)[number]): void => {
      this.#view = view;
      this.requestUpdate();
    };
    return html`
      <h2 class="unseen">Job</h2>
      <div class="title">
        ${switchField('View', VIEWS, this.#view, show)}
        <div class="row end">
          <span id="destination" class=${printers.isVirtual ? 'badge' : 'hint'}>
            ${printers.isVirtual ? 'Virtual printer' : 'Real printer'}
          </span>
          <button
            class="primary"
            aria-describedby="destination"
            ?disabled=${hasError}
            @click=${() => currentDocument.print()}
          >
            Print
          </button>
        </div>
      </div>
      ${reportFor('receipt')} ${output ? this.#renderLanguage(output) : nothing}
      ${hasError ? html`<p class="notice error">${output ? 'This is the last good preview. ' : ''}Mend the error to print.</p>` : nothing}
      <section class="well ${hasError ? 'stale' : ''}" tabindex="0" aria-label=${this.#view} aria-busy=${isBusy}>
        ${output ? this.#renderView(output) : nothing}
      </section>
      <div class="title">
        <p class="hint summary">${output ? summaryOf(output) : nothing}</p>
        <div class="row">
          <button class="link" ?disabled=${!isUsable} @click=${() => this.#export(printWithDialog)}>
            System dialog
          </button>
          <button class="link" ?disabled=${!isUsable} @click=${() => this.#export(savePng)}>Save PNG</button>
          <button class="link" ?disabled=${!isUsable} @click=${() => output && download('receipt.bin', output.bytes)}>
            Download .bin
          </button>
        </div>
      </div>
      ${this.#exportError ? html`<p class="error" role="alert">${this.#exportError}</p>` : nothing}
    `;
  }

  #renderView({ paper, listing, bytes }: Output): TemplateResult {
    if (this.#view === 'Listing') return listingTable(listing);
    if (this.#view === 'Hex') return html`<pre>${hexDump(bytes, this.#columns)}</pre>`;
    const label = paper.text || 'The job as it prints';
    return html`<thermal-paper role="img" aria-label=${label} .paper=${paper}></thermal-paper>`;
  }

  /** Says which language another program's job turned out to be in. */
  #renderLanguage({ profile }: Output): TemplateResult | typeof nothing {
    if (!currentDocument.draft.source.job) return nothing;
    const [written, spoken] = [profile, printers.profile].map(({ language }) => LANGUAGE_NAMES[language]);
    if (written === spoken) return html`<p class="notice">This job reads as ${written}.</p>`;
    const adopt = (): void => {
      settings.choose({ profile: profile.id, virtualModel: '' });
      printers.clearReport();
      printers.applySettings();
    };
    return html`<p class="notice warning">
      This job reads as ${written}, but the printer takes ${spoken}.
      ${printers.isVirtual && !printers.real ? html`<button class="link" @click=${adopt}>Switch to ${profile.name}</button>` : nothing}
    </p>`;
  }

  async #export(act: (output: Output) => Promise<void>): Promise<void> {
    this.#exportError = '';
    if (currentDocument.output)
      await act(currentDocument.output).catch((error: unknown) => (this.#exportError = messageOf(error)));
    this.requestUpdate();
  }
}
