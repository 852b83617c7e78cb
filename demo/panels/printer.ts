import { html, nothing, type TemplateResult } from 'lit';
import type { Block, Printer } from 'thermal-receipt';
import { helpLink, SYMPTOMS } from '../help/links.js';
import type { SetupDialog } from '../setup/dialog.js';
import { printers } from '../printers.js';
import { Panel } from '../panel.js';
import { lampsOf } from './lamps.js';
import { reportFor } from './report.js';

const SOURCES = { given: 'chosen', detected: 'detected', fallback: 'not recognised, so generic' };

function factsOf({ profile, profileSource, device }: Printer): [string, unknown][] {
  const { identity, counters } = printers;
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

function testButtons(): TemplateResult {
  const send = (block: Block) => () => printers.print('tests', () => ({ version: 1, content: [block], cut: 'none' }));
  const run = (what: string, act: (printer: Printer) => Promise<void>) => () =>
    printers.run('tests', async (printer, report) => {
      await act(printer);
      report.isUnconfirmed = printer.contact !== 'answering';
      return `${what} was sent to the ${report.isVirtual ? 'virtual ' : ''}printer.`;
    });
  return html`<div class="row tests">
    <button @click=${send({ type: 'feed', lines: 3 })}>Feed</button>
    <button @click=${send({ type: 'cut' })}>Cut</button>
    <button @click=${run('The drawer’s pulse', (printer) => printer.openDrawer())}>Drawer</button>
    <button @click=${run('The self-test', (printer) => printer.selfTest())}>Self-test</button>
    <button @click=${() => document.querySelector<SetupDialog>('demo-setup')?.open()}>Guided set-up</button>
  </div>`;
}

function realDetails(printer: Printer): TemplateResult {
  return html`<dl class="facts">
      ${factsOf(printer).map(
        ([name, value]) =>
          html`<dt>${name}</dt>
            <dd>${value}</dd>`,
      )}
    </dl>
    <h3>If the paper looks wrong</h3>
    <ul class="symptoms">
      ${SYMPTOMS.map((symptom) => html`<li>${helpLink(symptom)}</li>`)}
    </ul>`;
}

/** Shows the status of the printer under test, and buttons to try it. */
export class PrinterPanel extends Panel {
  protected override render(): TemplateResult {
    const { printer, real, isVirtual } = printers;
    const change = html`<button class="link" @click=${() => printers.useVirtual(!isVirtual)}>
      ${isVirtual ? 'Use real printer' : 'Use virtual printer'}
    </button>`;
    return html`<div class="card ${isVirtual ? 'virtual' : ''}">
      <div class="title banner">
        <h2>${isVirtual ? 'Virtual printer' : 'Real printer'}</h2>
        ${real ? change : html`<span>On screen only</span>`}
      </div>
      <ul class="lamps" aria-label=${isVirtual ? 'Status of the virtual printer' : 'Status'}>
        ${printer ? lampsOf(printer).map(([label, level]) => html`<li class=${level}>${label}</li>`) : nothing}
      </ul>
      ${testButtons()} ${reportFor('tests')}
      ${real && !isVirtual ? realDetails(real) : html`<demo-virtual></demo-virtual>`}
    </div>`;
  }
}
