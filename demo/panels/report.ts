import { html, nothing, type TemplateResult } from 'lit';
import { classMap } from 'lit/directives/class-map.js';
import { ref } from 'lit/directives/ref.js';
import { helpLink } from '../help/links.js';
import { type Origin, type Report, printers } from '../printers.js';

/** A result at most this many pixels below the screen is scrolled into view. */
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

/** Scrolls a result into view. Under a button at the bottom of a phone's screen, it would be just out of sight. */
function reveal(element: Element | undefined, report: Report | undefined): void {
  if (!element || !report || (revealed?.report === report && revealed.state === report.state)) return;
  revealed = { report, state: report.state };
  requestAnimationFrame(() => {
    // A visitor who has scrolled elsewhere in the meantime is not pulled back.
    const { top } = element.getBoundingClientRect();
    if (top > 0 && top < innerHeight + NEARBY) element.scrollIntoView({ block: 'nearest' });
  });
}

/** Shows the progress or the result of the last action that these buttons started. */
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
