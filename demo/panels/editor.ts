import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { profiles } from 'thermal-receipt';
import { station } from '../station.js';
import { samples } from '../samples/index.js';
import { Panel, valueOf } from '../store.js';
import { workbench } from '../workbench.js';

/** The markup, with its warnings and errors beside it. */
export class EditorPanel extends Panel {
  protected override render(): TemplateResult {
    const { text, file, result, profileChoice, savedProfile } = workbench;
    const choices = [
      ['', 'Detect'],
      ...(savedProfile ? [['saved', 'My printer (saved)']] : []),
      ...profiles.map(({ id, name }) => [id, name]),
    ];
    return html`
      <h2>Receipt</h2>
      <div class="row">
        <label class="field">
          Sample
          <select @change=${(event: Event) => workbench.edit(samples[valueOf(event)])}>
            ${Object.keys(samples).map((name) => html`<option>${name}</option>`)}
          </select>
        </label>
        <label class="field">
          Profile
          <select @change=${this.#chooseProfile}>
            ${choices.map(([id, name]) => html`<option value=${id} .selected=${live(id === profileChoice)}>${name}</option>`)}
          </select>
        </label>
        <label class="file">Open file<input type="file" @change=${this.#open} /></label>
      </div>
      <textarea
        aria-label="Markup or receipt JSON"
        spellcheck="false"
        autocapitalize="off"
        .value=${live(text)}
        @input=${(event: Event) => workbench.edit(valueOf(event))}
      ></textarea>
      <div class="messages" role="status">
        ${result.error ? html`<p class="error">${result.error}</p>` : nothing}
        ${result.warnings.map((warning) => html`<p class="warning">${warning}</p>`)}
      </div>
      <p class="hint">
        ${file ? `Showing ${file.name}. Type here to go back to the markup.` : 'Drop an HTML, JSON or .bin file anywhere to open it.'}
      </p>
    `;
  }

  #chooseProfile(event: Event): void {
    workbench.chooseProfile(valueOf(event));
    void station.applyProfile();
  }

  async #open(event: Event): Promise<void> {
    const input = event.target as HTMLInputElement;
    const file = input.files?.item(0);
    if (file) await workbench.openFile(file);
    // So that the same file can be opened again after it was edited.
    input.value = '';
  }
}
