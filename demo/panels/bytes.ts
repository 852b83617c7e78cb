// A job as commands and as bytes.
import { html, nothing, type TemplateResult } from 'lit';
import type { ListingEntry } from 'thermal-receipt/virtual';

/** A longer table would make the page slow. */
const MOST_ROWS = 3000;

const hex = (value: number, digits: number): string => value.toString(16).padStart(digits, '0');

/** Formats bytes as a hex dump, with as many bytes in a row as fit in `columns` characters. */
export function hexDump(bytes: Uint8Array, columns: number): string {
  const perRow = [16, 8].find((count) => 8 + 4 * count <= columns) ?? 4;
  const rows = Array.from({ length: Math.min(MOST_ROWS, Math.ceil(bytes.length / perRow)) }, (_, row) => {
    const part = [...bytes.subarray(row * perRow, (row + 1) * perRow)];
    const digits = part.map((byte) => hex(byte, 2)).join(' ');
    const text = part.map((byte) => (byte >= 32 && byte < 127 ? String.fromCharCode(byte) : '·')).join('');
    return `${hex(row * perRow, 5)}  ${digits.padEnd(perRow * 3)} ${text}`;
  });
  if (bytes.length > MOST_ROWS * perRow) rows.push('Download the job for the rest.');
  return rows.join('\n');
}

export function listingTable(entries: ListingEntry[]): TemplateResult {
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
