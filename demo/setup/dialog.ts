import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { ProfileExtension } from 'thermal-receipt';
import { station } from '../station.js';
import { saveProfile } from '../saved-profile.js';
import { download, messageOf, Panel } from '../store.js';
import { workbench } from '../workbench.js';
import { startingProfile, type Step, stepsFor, stripOf, withChanges } from './steps.js';

/** Prints test strips, asks what came out, and ends with a profile. */
export class SetupDialog extends Panel {
  /** The profile before each step so far, so that going back undoes an answer. */
  #history: ProfileExtension[] = [];
  #note = '';

  async open(): Promise<void> {
    this.#go([startingProfile((station.printer ?? (await station.connectVirtual())).profile)]);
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
    return html`<dialog aria-labelledby="setup-title">
      <form @submit=${(event: SubmitEvent) => this.#submit(event, step)}>
        <div class="title">
          <h2 id="setup-title">
            ${step ? `Step ${index + 1} of ${steps.length}: ${step.title}` : 'Your printer’s profile'}
          </h2>
          ${close}
        </div>
        ${profile && keyed(index, step ? this.#renderStep(step, profile) : this.#renderResult(profile))}
        <p role="status">${this.#note || (station.message.failed ? station.message.text : '')}</p>
        <div class="title">${back}<button class="primary">${step ? 'Next' : 'Save and use'}</button></div>
      </form>
    </dialog>`;
  }

  #renderStep(step: Step, profile: ProfileExtension): TemplateResult {
    const print = (): Promise<void> =>
      station.run(async (printer) => {
        station.virtual?.tearOff();
        await printer.print(await stripOf(step, profile));
      });
    const paper = station.virtual?.paper;
    return html`
      <p class="hint">Some of the strip is meant to come out garbled: that is how it tells what your printer lacks.</p>
      <div><button type="button" @click=${print}>Print test strip</button></div>
      ${paper?.length ? html`<section class="well" tabindex="0" aria-label="Test strip"><thermal-paper .paper=${paper}></thermal-paper></section>` : nothing}
      ${step.questions.map(
        ({ text, options }, question) =>
          html`<fieldset>
            <legend>${text}</legend>
            ${options.map(({ label }, option) => html`<label><input type="radio" required name=${question} value=${option} />${label}</label>`)}
          </fieldset>`,
      )}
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
    try {
      saveProfile(profile);
    } catch (error) {
      return this.#say(`It could not be saved (${messageOf(error)}). Copy or download it instead.`);
    }
    workbench.savedProfile = profile;
    workbench.chooseProfile('saved');
    void station.applyProfile();
    this.querySelector('dialog')?.close();
  }

  #go(history: ProfileExtension[]): void {
    this.#history = history;
    station.virtual?.tearOff();
    this.#say('');
  }

  #say(note: string): void {
    this.#note = note;
    this.requestUpdate();
  }
}
