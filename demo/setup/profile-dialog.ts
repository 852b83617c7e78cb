import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { type ProfileExtension, resolveProfile } from 'thermal-receipt';
import { settings } from '../settings.js';
import { printers } from '../printers.js';
import { download, messageOf, Panel, valueOf } from '../panel.js';

/** Gives the saved profile if it is in use. Otherwise it gives an empty extension of the model in use. */
function profileToEdit(): ProfileExtension {
  if (settings.choices.profile === 'saved' && settings.savedProfile) return settings.savedProfile;
  return { version: 1, extends: printers.profile.id, id: 'my-printer', name: 'My printer' };
}

/** Shows a profile as JSON, for the visitor to edit, download and use. */
export class ProfileDialog extends Panel {
  #json = '';
  #note = '';
  #failed = false;
  #onSave: (() => void) | undefined;

  async open(profile: ProfileExtension = profileToEdit(), onSave?: () => void): Promise<void> {
    this.#onSave = onSave;
    this.#json = JSON.stringify(profile, null, 2);
    this.#say('');
    await this.updateComplete;
    this.querySelector('dialog')?.showModal();
  }

  protected override render(): TemplateResult {
    return html`<dialog class="setup" aria-labelledby="profile-title">
      <form @submit=${this.#save}>
        <div class="title">
          <h2 id="profile-title">Your printer’s profile</h2>
          <button type="button" @click=${this.#close}>Close</button>
        </div>
        <p class="hint">
          Add or change <a href="#/printers/your-own-profile">fields</a> here. In your app, pass it as the
          <code>profile</code> option, or as the <code>profile</code> property of the printer element.
        </p>
        <textarea
          aria-label="Profile as JSON"
          rows="20"
          spellcheck="false"
          autocapitalize="off"
          .value=${live(this.#json)}
          @input=${(event: Event) => (this.#json = valueOf(event))}
        ></textarea>
        <p class="note ${this.#failed ? 'error' : ''}" role="status">${this.#note}</p>
        <div class="title">
          <div class="row">
            <button type="button" @click=${this.#copy}>Copy</button>
            <button type="button" @click=${() => download('profile.json', this.#json)}>Download</button>
          </div>
          <button class="primary">Save and use</button>
        </div>
      </form>
    </dialog>`;
  }

  #save(event: SubmitEvent): void {
    event.preventDefault();
    try {
      const profile = JSON.parse(this.#json) as ProfileExtension;
      if (typeof profile !== 'object') throw new Error('A profile is an object, such as { "extends": "generic-80" }.');
      resolveProfile(profile);
      if (!settings.saveProfile(profile))
        throw new Error('The browser’s storage is full or switched off. Copy or download the profile instead.');
    } catch (error) {
      return this.#say(messageOf(error), true);
    }
    printers.applySettings();
    this.#close();
    this.#onSave?.();
  }

  async #copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(this.#json);
      this.#say('Copied.');
    } catch {
      this.#say('The clipboard is not available. Download it instead.', true);
    }
  }

  #close(): void {
    this.querySelector('dialog')?.close();
  }

  #say(note: string, failed = false): void {
    this.#note = note;
    this.#failed = failed;
    this.requestUpdate();
  }
}
