import { html, nothing, type TemplateResult } from 'lit';
import { isJson } from '../documents/decode.js';
import { type Draft, documentStore } from '../documents/document-store.js';
import { type Look, LOOKS } from '../documents/source.js';
import { CodeEditor } from '../editor/code-editor.js';
import type { Problem } from '../preview/problem.js';
import { Panel } from '../panel.js';
import { currentDocument } from '../current-document.js';
import { type Option, selectField, switchField } from './fields.js';

const LOOK_HINTS: Record<Look, string> = {
  none: 'Tags and inline styles only',
  exact: 'Style sheets, as dots',
  text: 'Style sheets, in printer fonts',
};
const SEVERITIES = { error: 'Error', warning: 'Warning', info: 'Note' };
const NOT_KEPT = 'The browser’s storage is full or switched off, so this will not survive a reload.';

const optionOf = ({ name, isEdited }: Draft): Option => [name, isEdited ? `${name} (edited)` : name];

/** The document, with its errors and warnings. */
export class EditorPanel extends Panel {
  readonly #editor = new CodeEditor((text) => currentDocument.edit({ text }));

  protected override render(): TemplateResult {
    const { draft, problems, openError } = currentDocument;
    const { job, pdf, text: original } = draft.source;
    const fixedKind = job ? 'a print job' : pdf && 'a PDF';
    const options = [...documentStore.samples, ...documentStore.opened].map(optionOf);
    return html`
      <h2 class="unseen">Receipt</h2>
      <div class="row">
        ${selectField('Sample or file', options, draft.name, (name) => currentDocument.show(documentStore.find(name) ?? draft))}
        <label class="file">Open file<input type="file" multiple @change=${this.#open} /></label>
        ${documentStore.opened.includes(draft) ? html`<button @click=${this.#close}>Close file</button>` : nothing}
      </div>
      <div class="row" ?hidden=${Boolean(fixedKind) || isJson(draft.text)}>
        <span class="hint">Look</span>
        ${switchField('Look', LOOKS, draft.look, (look) => currentDocument.edit({ look }))}
        <span class="hint">${LOOK_HINTS[draft.look]}</span>
      </div>
      <div class="code" ?hidden=${Boolean(fixedKind)}>${this.#editor.element}</div>
      ${fixedKind ? html`<p class="well hint">${draft.name} is ${fixedKind}, so it has no text to edit. Listing and Hex show its commands.</p>` : nothing}
      <div class="messages" role="status" tabindex=${problems.length ? 0 : -1}>
        ${openError ? html`<p class="error">${openError}</p>` : nothing}
        ${draft.isSaved ? nothing : html`<p class="warning">${NOT_KEPT}</p>`}
        ${problems.map((problem) => this.#renderProblem(problem))}
      </div>
      <div class="title">
        <p class="hint">Drop HTML with its CSS, JSON, a PDF, a picture or a print job anywhere.</p>
        ${draft.isEdited ? html`<button class="link" @click=${() => this.#editor.replace(original)}>Restore original</button>` : nothing}
      </div>
    `;
  }

  protected override updated(): void {
    const { draft, problems, checkedText } = currentDocument;
    this.#editor.show(draft);
    if (checkedText === draft.text) this.#editor.mark(problems);
  }

  #renderProblem({ severity, message, place }: Problem): TemplateResult {
    const line = place && currentDocument.checkedText.slice(0, place.from).split('\n').length;
    return html`<p class=${severity}>
      <span class="unseen">${SEVERITIES[severity]}:</span>
      ${place ? html`<button class="link" @click=${() => this.#editor.goTo(place)}>Line ${line}</button>` : nothing}
      ${message}
    </p>`;
  }

  async #open(event: Event): Promise<void> {
    const input = event.target as HTMLInputElement;
    await currentDocument.open([...(input.files ?? [])]);
    // The input is cleared, so that the same file can be opened again after it was edited.
    input.value = '';
  }

  async #close(): Promise<void> {
    const { name, isEdited } = currentDocument.draft;
    if (!isEdited || confirm(`Close ${name}, and lose your changes to it?`)) await currentDocument.close();
  }
}
