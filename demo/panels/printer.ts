import { html, nothing, type TemplateResult } from 'lit';
import type { Block, Printer, Status } from 'thermal-receipt';
import { station } from '../station.js';
import type { SetupDialog } from '../setup/dialog.js';
import { Panel, valueOf } from '../store.js';

const BAUD_RATES = [9600, 19_200, 38_400, 57_600, 115_200];
const FLOW_CONTROLS = ['auto', 'hardware', 'xon-xoff', 'dtr-dsr', 'none'];
const SOURCES = { given: 'chosen', detected: 'detected', fallback: 'not recognised, so generic' };

function lampsOf({ online, coverOpen, paper, drawerOpen }: Status): [label: string, level: string][] {
  const lamp = (name: string, value: unknown, word: string, level: string): [string, string] =>
    value === undefined ? [`${name} unknown`, ''] : [`${name} ${word}`, level];
  return [
    lamp('Printer', online, online ? 'online' : 'offline', online ? 'good' : 'bad'),
    lamp('Cover', coverOpen, coverOpen ? 'open' : 'closed', coverOpen ? 'bad' : 'good'),
    lamp('Paper', paper, paper ?? '', paper === 'ok' ? 'good' : paper === 'low' ? 'poor' : 'bad'),
    lamp('Drawer', drawerOpen, drawerOpen ? 'open' : 'closed', drawerOpen ? 'poor' : 'good'),
  ];
}

function factsOf({ profile, profileSource, device }: Printer): [string, unknown][] {
  const { identity, counters } = station;
  const ids =
    device.vendorId && [device.vendorId, device.productId].map((id) => id?.toString(16).padStart(4, '0')).join(':');
  const facts: [string, unknown][] = [
    ['Profile', `${profile.id} (${SOURCES[profileSource]})`],
    ['Link', [device.link, ids, device.name].filter(Boolean).join(' · ')],
    ['Identity', [identity.manufacturer, identity.model, identity.firmware].filter(Boolean).join(' · ')],
    ['Serial no.', identity.serialNumber],
    [
      'Counters',
      counters && `Lines ${counters.lines.total} · Cuts ${counters.cuts.total} · Hours ${counters.hours.total}`,
    ],
  ];
  return facts.filter(([, value]) => value);
}

/** The connection, what the printer says, and buttons to try it. */
export class PrinterPanel extends Panel {
  protected override render(): TemplateResult {
    const { element, printer, progress, message, job, virtual } = station;
    const send = (block: Block) => () => station.print(() => ({ version: 1, content: [block], cut: 'none' }));
    return html`
      <div class="title">
        <h2>Printer</h2>
        ${virtual ? nothing : html`<button @click=${() => station.run(async () => void (station.virtual ?? (await station.connectVirtual())))}>Use virtual printer</button>`}
      </div>
      ${element}
      <details ?hidden=${Boolean(printer)}>
        <summary>Serial settings</summary>
        <div class="row">
          <label class="field"
            >Baud rate<select @change=${(event: Event) => element.setAttribute('baud-rate', valueOf(event))}>
              ${BAUD_RATES.map((rate) => html`<option>${rate}</option>`)}
            </select></label
          >
          <label class="field"
            >Flow control<select @change=${(event: Event) => element.setAttribute('flow-control', valueOf(event))}>
              ${FLOW_CONTROLS.map((name) => html`<option>${name}</option>`)}
            </select></label
          >
        </div>
      </details>
      <ul class="lamps" aria-label="Status">
        ${lampsOf(printer?.status ?? {}).map(([label, level]) => html`<li class=${level}>${label}</li>`)}
      </ul>
      ${
        printer
          ? html`<dl class="facts">
              ${factsOf(printer).map(
                ([name, value]) =>
                  html`<dt>${name}</dt>
                    <dd>${value}</dd>`,
              )}
            </dl>`
          : nothing
      }
      <div class="row">
        <button @click=${send({ type: 'feed', lines: 3 })}>Feed</button>
        <button @click=${send({ type: 'cut' })}>Cut</button>
        <button @click=${() => station.run((target) => target.openDrawer())}>Drawer</button>
        <button @click=${() => station.run((target) => target.selfTest())}>Self-test</button>
        <button @click=${() => document.querySelector<SetupDialog>('demo-setup')?.open()}>
          Set up an unknown printer
        </button>
        ${job ? html`<button @click=${() => job.abort()}>Cancel job</button>` : nothing}
      </div>
      ${job ? html`<progress aria-label="Job progress" max=${progress?.total ?? 1} value=${progress?.sent ?? 0}></progress>` : nothing}
      <p id="outcome" role="status" class=${message.failed ? 'error' : ''}>${message.text}</p>
    `;
  }
}
