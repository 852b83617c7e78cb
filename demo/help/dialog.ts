import { html, type TemplateResult } from 'lit';
import { messageOf, Panel } from '../panel.js';
import { hasPage, renderPage } from './manual.js';

/** Shows the page of the manual that the address names. */
export class HelpDialog extends Panel {
  #content: HTMLElement | string = '';

  protected override firstUpdated(): void {
    addEventListener('hashchange', () => void this.#follow());
    void this.#follow();
  }

  protected override render(): TemplateResult {
    return html`<dialog class="help" aria-label="Manual" @close=${this.#onClose}>
      <form method="dialog" class="title"><b>Manual</b><button>Close</button></form>
      ${this.#content}
    </dialog>`;
  }

  async #follow(): Promise<void> {
    const { hash } = location;
    const [page, section] = hash.slice(2).split('/');
    const dialog = this.querySelector('dialog') as HTMLDialogElement;
    if (!hasPage(page)) return dialog.close();
    const content = await renderPage(page).catch((error: unknown) => `The page did not load: ${messageOf(error)}`);
    if (hash !== location.hash) return;
    this.#content = content;
    this.requestUpdate();
    await this.updateComplete;
    if (!dialog.open) dialog.showModal();
    const headings = [...dialog.querySelectorAll<HTMLElement>('[data-section]')];
    const heading = headings.find(({ dataset }) => dataset.section === section) ?? headings.at(0);
    heading?.focus();
    heading?.scrollIntoView();
  }

  /** Removes the page from the address, so that the same link opens the dialog again. */
  #onClose(): void {
    history.replaceState(null, '', location.pathname + location.search);
  }
}
