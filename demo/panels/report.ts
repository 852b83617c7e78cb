import { html, nothing, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { ref } from 'lit/directives/ref.js';
import { helpLink } from '../help/links.js';
import { type Origin, type Report, printers } from '../printers.js';

/** In pixels below the screen. */
const NEARBY = 100;

function runningText({ isVirtual }: Report): string {
  const { printer } = printers;
  const name = isVirtual ? 'the virtual printer' : 'the printer';
  if (printer && printer.state !== 'connected') return `Waiting for ${name} to come back…`;
  if (printer?.contact === 'away') return `Waiting for ${name} to answer…`;
  if (printer?.status.coverOpen) return `Waiting for the cover of ${name} to close…`;
  if (printer?.status.paper === 'out') return `Waiting for paper in ${name}…`;
  if (printer?.status.error) return `Waiting for the fault in ${name} to be cleared…`;
  return `Sending to ${name}…`;
}

let revealed: { report: Report; state: Report['state'] } | undefined;

/** A button at the foot of a phone's screen would have its result just out of sight. */
function reveal(element: Element | undefined, report: Report | undefined): void {
  if (!element || !report || (revealed?.report === report && revealed.state === report.state)) return;
  revealed = { report, state: report.state };
  requestAnimationFrame(() => {
    // The visitor may have scrolled on since, and is not pulled back.
    const { top } = element.getBoundingClientRect();
    if (top > 0 && top < innerHeight + NEARBY) element.scrollIntoView({ block: 'nearest' });
  });
}

/** How the last thing that was started from here is going, or went. */
export function reportFor(origin: Origin): TemplateResult {
  const report = printers.report?.origin === origin ? printers.report : undefined;
  const isRunning = report?.state === 'running';
  const classes = {
    report: true,
    [report?.state ?? 'none']: true,
    virtual: Boolean(report?.isVirtual),
    unconfirmed: Boolean(report?.isUnconfirmed),
  };
  return html`<div class=${classMap(classes)} ${ref((element) => reveal(element, report))}>
    <p role="status">
      ${isRunning ? runningText(report) : report?.text}
      ${report?.state === 'failed' && origin !== 'setup' ? helpLink('Nothing prints', 'Troubleshooting') : nothing}
    </p>
    ${
      isRunning
        ? html`<progress
              aria-label="Job progress"
              max=${report.progress?.total || 1}
              value=${report.progress?.sent ?? 0}
            ></progress>
            <button type="button" class="link" @click=${() => printers.cancel()}>Cancel job</button>`
        : nothing
    }
  </div>`;
}
