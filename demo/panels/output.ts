import { html, nothing, type TemplateResult } from 'lit';
import { resolveProfile } from 'thermal-receipt';
import type { ListingEntry } from 'thermal-receipt/virtual';
import { station } from '../station.js';
import { download, Panel } from '../store.js';
import { workbench } from '../workbench.js';

const VIEWS = ['Preview', 'Listing', 'Hex'] as const;
const MOST_ROWS = 3000;
const ROW_BYTES = 16;

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

function hexDump(bytes: Uint8Array): string {
  const rows = Array.from({ length: Math.min(MOST_ROWS, Math.ceil(bytes.length / ROW_BYTES)) }, (_, row) => {
    const part = [...bytes.subarray(row * ROW_BYTES, (row + 1) * ROW_BYTES)];
    const text = part.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·')).join('');
    return `${hex(row * ROW_BYTES, 5)}  ${part
      .map((byte) => hex(byte, 2))
      .join(' ')
      .padEnd(ROW_BYTES * 3)} ${text}`;
  });
  return [...rows, ...(bytes.length > MOST_ROWS * ROW_BYTES ? ['Download the job to see the rest.'] : [])].join('\n');
}

function listingTable(entries: ListingEntry[]): TemplateResult {
  return html`<table class="listing">
      <thead>
        <tr>
          <th>Offset</th>
          <th>Command</th>
          <th>Meaning</th>
        </tr>
      </thead>
      <tbody>
        ${entries.slice(0, MOST_ROWS).map(
          ({ offset, command, description, problem }) =>
            html`<tr class=${problem ? 'error' : ''}>
              <td>${offset}</td>
              <td>${command}</td>
              <td>${description}${problem ? ` [${problem}]` : ''}</td>
            </tr>`,
        )}
      </tbody>
    </table>
    ${entries.length > MOST_ROWS ? html`<p class="hint">${entries.length - MOST_ROWS} more commands are not shown.</p>` : nothing}`;
}

/** The job as paper, as commands and as bytes. */
export class OutputPanel extends Panel {
  #view: (typeof VIEWS)[number] = 'Preview';

  protected override render(): TemplateResult {
    const { kind, receipt, result, profile } = workbench;
    const { bytes, paper, listing = [] } = result;
    const { name, dpi } = resolveProfile(profile);
    const view = this.#view;
    const show = (chosen: typeof view): void => {
      this.#view = chosen;
      this.requestUpdate();
    };
    return html`
      <div class="title">
        <div class="tabs" role="group" aria-label="View">
          ${VIEWS.map((label) => html`<button aria-pressed=${label === view} @click=${() => show(label)}>${label}</button>`)}
        </div>
        <button class="primary" ?disabled=${!bytes} @click=${() => station.print(() => workbench.content)}>
          Print
        </button>
      </div>
      <section class="well" tabindex="0" aria-label=${view}>
        <div ?hidden=${view !== 'Preview' || kind !== 'markup' || !bytes}>${receipt}</div>
        ${view === 'Preview' && kind !== 'markup' ? html`<thermal-paper role="img" aria-label=${paper?.text || 'The job as it prints'} .paper=${paper}></thermal-paper>` : nothing}
        ${view === 'Listing' ? listingTable(listing) : nothing}
        ${view === 'Hex' && bytes ? html`<pre>${hexDump(bytes)}</pre>` : nothing}
      </section>
      <div class="title">
        <p class="hint">
          ${name}${bytes && paper ? ` · ${bytes.length.toLocaleString('en')} bytes · ${Math.round((paper.length * 25.4) / dpi)} mm` : ''}
        </p>
        <div class="row">
          ${kind === 'markup' ? html`<button ?disabled=${!bytes} @click=${async () => download('receipt.png', await receipt.toPng())}>Save PNG</button>` : nothing}
          <button ?disabled=${!bytes} @click=${() => bytes && download('receipt.bin', bytes)}>Download .bin</button>
        </div>
      </div>
    `;
  }
}
