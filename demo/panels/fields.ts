// Form controls that several panels use.
import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { profiles } from 'thermal-receipt';
import { valueOf } from '../panel.js';

export type Option = [value: string, label: string];

export const MODELS = profiles
  .map(({ id, name }): Option => [id, name])
  .sort(([, first], [, second]) => first.localeCompare(second, 'en', { numeric: true }));

export function selectField(
  label: string,
  options: Option[],
  chosen: string,
  choose: (value: string) => void,
): TemplateResult {
  return html`<label class="field">
    <span>${label}</span>
    <select @change=${(event: Event) => choose(valueOf(event))}>
      ${options.map(([value, text]) => html`<option value=${value} .selected=${live(value === chosen)}>${text}</option>`)}
    </select>
  </label>`;
}

/** A row of buttons of which one is pressed. */
export function switchField<T extends string>(
  label: string,
  options: readonly T[],
  chosen: T,
  choose: (value: T) => void,
): TemplateResult {
  return html`<div class="tabs" role="group" aria-label=${label}>
    ${options.map((value) => html`<button aria-pressed=${value === chosen} @click=${() => choose(value)}>${value}</button>`)}
  </div>`;
}
