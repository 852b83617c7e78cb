import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { VirtualPrinter } from 'thermal-receipt/testing';
import type { Paper } from 'thermal-receipt/virtual';
import { settings } from '../settings.js';
import { printers } from '../printers.js';
import { Panel } from '../panel.js';
import { MODELS, selectField } from './fields.js';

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

/** While a job prints, the paper is repainted at most this often, so that painting does not slow the job. */
const REDRAW_MS = 100;
/** The white edge around the paper's dots, both sides together. */
const EDGE_DOTS = 64;
/** The smallest size of a dot, in pixels. Text is hard to read below this, so a longer receipt scrolls instead. */
const SMALLEST_DOT = 0.3;

/** The on-screen printer: its model, its fault switches and its paper. */
export class VirtualPanel extends Panel {
  #watched: VirtualPrinter | undefined;
  #stopWatching: (() => void) | undefined;
  #redrawing = false;
  #paper: Paper | undefined;
  #room = { width: 0, height: 0 };
  readonly #resizing = new ResizeObserver(([{ contentRect }]) => {
    this.#room = contentRect;
    this.#showNewest();
  });

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#stopWatching?.();
    this.#resizing.disconnect();
  }

  protected override willUpdate(): void {
    const device = printers.virtual?.device;
    if (device !== this.#watched) {
      this.#stopWatching?.();
      this.#watched = device;
      this.#stopWatching = device?.observe({ change: () => this.#redrawSoon() });
    }
    // Status queries count as changes too, and must not repaint the paper each time.
    const paper = device?.paper;
    const sizeOf = (piece?: Paper): string => `${piece?.width} ${piece?.length} ${piece?.events.length}`;
    if (sizeOf(paper) === sizeOf(this.#paper)) return;
    this.#paper = paper;
    void this.updateComplete.then(() => requestAnimationFrame(() => this.#showNewest()));
  }

  protected override firstUpdated(): void {
    this.#resizing.observe(this.querySelector('.well') as Element);
  }

  protected override render(): TemplateResult {
    const device = printers.virtual?.device;
    const paper = this.#paper;
    const count = (type: string): number => paper?.events.filter((event) => event.type === type).length ?? 0;
    const chooseModel = (virtualModel: string): void => {
      settings.choose({ virtualModel });
      printers.restartVirtual();
    };
    return html`
      ${selectField('Model', [['', 'As the profile'], ...MODELS], settings.choices.virtualModel, chooseModel)}
      <fieldset class="faults">
        <legend class="unseen">Faults</legend>
        ${device ? Object.entries(FAULTS).map(([label, fault]) => faultSwitch(label, fault, device)) : nothing}
      </fieldset>
      <section class="well" tabindex="0" aria-label="Virtual paper">
        ${paper?.length ? html`<thermal-paper role="img" aria-label=${paper.text || 'Printed dots'} .paper=${paper}></thermal-paper>` : html`<p class="hint">Nothing is printed yet. Until a real printer is connected, jobs come out here.</p>`}
      </section>
      <div class="title">
        <p class="hint">
          Cuts: ${count('cut')} · Drawer pulses: ${count('drawer')} ·
          <span title="Times that the head waited inside a picture. Each leaves a line on real paper."
            >Head stops: ${device?.headStops ?? 0}</span
          >
        </p>
        <button class="link" @click=${() => device?.tearOff()}>Tear off</button>
      </div>
    `;
  }

  /** Scales the paper so that the newest receipt fits, and scrolls to where it begins. */
  #showNewest(): void {
    const paper = this.#paper;
    const well = this.querySelector<HTMLElement>('.well');
    if (!paper?.length || !well) return;
    // After a job that moved no paper, the end of the one before it stays in view.
    const top = printers.newestTop < paper.length ? printers.newestTop : Math.max(0, paper.length - paper.width);
    const fitting = Math.max(SMALLEST_DOT, this.#room.height / (paper.length - top + EDGE_DOTS));
    const dot = Math.min(fitting, this.#room.width / (paper.width + EDGE_DOTS));
    well.style.setProperty('--thermal-dot', `${dot}px`);
    well.scrollTop = top * dot;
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

function faultSwitch(label: string, fault: Fault, device: VirtualPrinter): TemplateResult {
  const flip = (event: Event): void => fault.set(device, (event.target as HTMLInputElement).checked);
  return html`<label><input type="checkbox" .checked=${live(fault.isOn(device))} @change=${flip} />${label}</label>`;
}
