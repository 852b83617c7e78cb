import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { VirtualPrinter } from 'thermal-receipt/testing';
import type { Paper } from 'thermal-receipt/virtual';
import { station } from '../station.js';
import { Panel } from '../store.js';

interface Fault {
  isOn(printer: VirtualPrinter): boolean;
  set(printer: VirtualPrinter, on: boolean): void;
}

const FAULTS: Record<string, Fault> = {
  'Cover open': { isOn: ({ sensors }) => sensors.coverOpen, set: (printer, on) => printer.set({ coverOpen: on }) },
  'Paper low': {
    isOn: ({ sensors }) => sensors.paper === 'low',
    set: (printer, on) => printer.set({ paper: on ? 'low' : 'ok' }),
  },
  'Paper out': {
    isOn: ({ sensors }) => sensors.paper === 'out',
    set: (printer, on) => printer.set({ paper: on ? 'out' : 'ok' }),
  },
  'Cutter jam': {
    isOn: ({ sensors }) => sensors.error === 'cutter',
    set: (printer, on) => printer.set({ error: on ? 'cutter' : null }),
  },
  'Power off': { isOn: ({ powered }) => !powered, set: (printer, on) => (on ? printer.powerOff() : printer.powerOn()) },
  Silent: { isOn: ({ mute }) => mute, set: (printer, on) => (printer.mute = on) },
};

const REDRAW_MS = 100;

/** The on-screen printer: its fault switches and its paper. */
export class VirtualPanel extends Panel {
  #watched: VirtualPrinter | undefined;
  #stopWatching: (() => void) | undefined;
  #redrawing = false;
  #paper: Paper | undefined;

  protected override willUpdate(): void {
    if (station.virtual !== this.#watched) {
      this.#stopWatching?.();
      this.#stopWatching = (this.#watched = station.virtual)?.observe({ change: () => this.#redrawSoon() });
    }
    // Status queries count as changes too, and must not repaint the paper each time.
    const paper = station.virtual?.paper;
    if (
      paper?.length !== this.#paper?.length ||
      paper?.events.length !== this.#paper?.events.length ||
      paper?.width !== this.#paper?.width
    ) {
      this.#paper = paper;
      void this.updateComplete.then(() => requestAnimationFrame(() => this.querySelector('.well')?.scrollTo(0, 1e9)));
    }
  }

  protected override render(): TemplateResult | typeof nothing {
    const printer = station.virtual;
    const paper = this.#paper;
    if (!printer || !paper) return nothing;
    const count = (type: string): number => paper.events.filter((event) => event.type === type).length;
    return html`<div class="card">
      <div class="title">
        <h2>Virtual printer</h2>
        <button @click=${() => printer.tearOff()}>Tear off</button>
      </div>
      <fieldset>
        <legend class="hint">Faults</legend>
        ${Object.entries(FAULTS).map(([label, fault]) => html`<label><input type="checkbox" .checked=${live(fault.isOn(printer))} @change=${(event: Event) => fault.set(printer, (event.target as HTMLInputElement).checked)} />${label}</label>`)}
      </fieldset>
      <section class="well" tabindex="0" aria-label="Virtual paper">
        ${paper.length ? html`<thermal-paper role="img" aria-label=${paper.text || 'Printed dots'} .paper=${paper}></thermal-paper>` : html`<p class="hint">Nothing is printed yet.</p>`}
      </section>
      <p class="hint">Cuts: ${count('cut')} · Drawer pulses: ${count('drawer')}</p>
    </div>`;
  }

  #redrawSoon(): void {
    if (this.#redrawing) return;
    this.#redrawing = true;
    setTimeout(() => {
      this.#redrawing = false;
      this.requestUpdate();
    }, REDRAW_MS);
  }
}
