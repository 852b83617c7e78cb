import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { ProfileExtension } from 'thermal-receipt';
import { reportFor } from '../panels/report.js';
import { settings } from '../settings.js';
import { station } from '../station.js';
import { download, messageOf, Panel } from '../store.js';
import { startingProfile, type Step, stepsFor, stripOf, withChanges } from './steps.js';

/** Prints test strips, asks what came out, and ends with a profile. */
export class SetupDialog extends Panel {
  /** The profile before each step so far, so that going back undoes an answer. */
  #history: ProfileExtension[] = [];
  #note = '';

  async open(): Promise<void> {
    this.#go([startingProfile((await station.ready()).profile)]);
    await this.updateComplete;
    this.querySelector('dialog')?.showModal();
  }

  protected override render(): TemplateResult {
    const profile = this.#history.at(-1);
    const steps = profile ? stepsFor(profile) : [];
    const index = this.#history.length - 1;
    const step = steps.at(index);
    const close = html`<button type="button" @click=${() => this.querySelector('dialog')?.close()}>Close</button>`;
    const back = html`<button type="button" ?disabled=${index < 1} @click=${() => this.#go(this.#history.slice(0, -1))}>
      Back
    </button>`;
    return html`<dialog class="setup" aria-labelledby="setup-title">
      <form @submit=${(event: SubmitEvent) => this.#submit(event, step)}>
        <div class="title">
          <h2 id="setup-title">
            ${step ? `Step ${index + 1} of ${steps.length}: ${step.title}` : 'Your printer’s profile'}
          </h2>
          <div class="row">
            ${station.isVirtual ? html`<span class="badge">Virtual printer</span>` : nothing}${close}
          </div>
        </div>
        ${profile && keyed(index, step ? this.#renderStep(step, profile) : this.#renderResult(profile))}
        <p class="note" role="status">${this.#note}</p>
        <div class="title">${back}<button class="primary">${step ? 'Next' : 'Save and use'}</button></div>
      </form>
    </dialog>`;
  }

  #renderStep(step: Step, profile: ProfileExtension): TemplateResult {
    const print = (): Promise<void> => {
      station.virtual?.device.tearOff();
      return station.print('setup', () => stripOf(step, profile));
    };
    const paper = station.isVirtual ? station.virtual?.device.paper : undefined;
    return html`
      <div class="row">
        <button type="button" @click=${print}>Print test strip</button>
        <p class="hint">Some of it is meant to come out garbled: that shows what your printer lacks.</p>
      </div>
      ${reportFor('setup')}
      <div class="step">
        <div class="questions">
          ${step.questions.map(
            ({ text, options }, question) =>
              html`<fieldset>
                <legend>${text}</legend>
                ${options.map(({ label }, option) => html`<label><input type="radio" required name=${question} value=${option} />${label}</label>`)}
              </fieldset>`,
          )}
        </div>
        ${paper?.length ? html`<section class="well" tabindex="0" aria-label="Test strip"><thermal-paper .paper=${paper}></thermal-paper></section>` : nothing}
      </div>
    `;
  }

  #renderResult(profile: ProfileExtension): TemplateResult {
    const json = JSON.stringify(profile, null, 2);
    const copy = (): Promise<void> =>
      navigator.clipboard.writeText(json).then(
        () => this.#say('Copied.'),
        (error: unknown) => this.#say(messageOf(error)),
      );
    return html`
      <p class="hint">
        Pass this as the <code>profile</code> option, or as the <code>profile</code> property of the printer element.
      </p>
      <pre tabindex="0">${json}</pre>
      <div class="row">
        <button type="button" @click=${copy}>Copy</button>
        <button type="button" @click=${() => download('profile.json', json)}>Download</button>
      </div>
    `;
  }

  #submit(event: SubmitEvent, step: Step | undefined): void {
    event.preventDefault();
    const profile = this.#history.at(-1) as ProfileExtension;
    const answers = new FormData(event.target as HTMLFormElement);
    if (!step) return this.#save(profile);
    const chosen = step.questions.map(({ options }, i) => options[Number(answers.get(String(i)))].changes);
    this.#go([...this.#history, chosen.reduce<ProfileExtension>(withChanges, profile)]);
  }

  #save(profile: ProfileExtension): void {
    if (!settings.saveProfile(profile))
      return this.#say('The browser’s storage is full or switched off. Copy or download the profile instead.');
    station.applySettings();
    this.querySelector('dialog')?.close();
  }

  #go(history: ProfileExtension[]): void {
    this.#history = history;
    station.virtual?.device.tearOff();
    station.clearReport();
    this.#say('');
  }

  #say(note: string): void {
    this.#note = note;
    this.requestUpdate();
  }
}
