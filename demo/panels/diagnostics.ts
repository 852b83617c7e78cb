import { html, type TemplateResult } from 'lit';
import { settings } from '../settings.js';
import { printers } from '../printers.js';
import { download, Panel } from '../panel.js';

const NOTE_MS = 5000;

/** The report has format version 1. It contains no receipt content and no file names. */
function diagnostics(): string {
  const { profile, baudRate, flowControl } = settings.choices;
  const facts = {
    version: 1,
    inUse: printers.isVirtual ? 'virtual printer' : 'real printer',
    settings: { profile: profile || 'detect', baudRate, flowControl },
    connectFailure: printers.connectFailure,
    realPrinter: printers.real?.diagnose() ?? null,
    virtualPrinter: printers.isVirtual ? printers.virtual?.printer.diagnose() : undefined,
  };
  return JSON.stringify(facts, null, 2);
}

/** The button that gives a technician something to send to support. */
export class DiagnosticsButton extends Panel {
  #note = '';
  #timer: ReturnType<typeof setTimeout> | undefined;

  protected override render(): TemplateResult {
    return html`<button class="link" @click=${this.#copy}>Copy diagnostics</button>
      <span class="toast" role="status">${this.#note}</span>`;
  }

  async #copy(): Promise<void> {
    const text = diagnostics();
    try {
      await navigator.clipboard.writeText(text);
      this.#say(printers.real ? 'Copied. It holds no receipt content.' : 'Copied. No real printer is connected.');
    } catch {
      // A page on plain HTTP has no clipboard, and that may be the very fault to report.
      download('diagnostics.json', text);
      this.#say('The clipboard is not available, so it was saved as a file.');
    }
  }

  #say(note: string): void {
    this.#note = note;
    this.requestUpdate();
    clearTimeout(this.#timer);
    if (note) this.#timer = setTimeout(() => this.#say(''), NOTE_MS);
  }
}
