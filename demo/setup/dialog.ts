import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { ProfileExtension } from 'thermal-receipt';
import { reportFor } from '../panels/report.js';
import { printers } from '../printers.js';
import { Panel } from '../panel.js';
import type { ProfileDialog } from './profile-dialog.js';
import type { Question, Step } from './step.js';
import { startingProfile, stepsFor, stripOf, withChanges } from './steps.js';

function questionField(question: Question, name: number): TemplateResult {
  const inputs =
    'options' in question
      ? question.options.map(
          ({ label }, option) =>
            html`<label><input type="radio" required name=${name} value=${option} />${label}</label>`,
        )
      : html`<label
          ><input type="number" required name=${name} min=${question.min} max=${question.max} step="0.1" />mm</label
        >`;
  return html`<fieldset>
    <legend>${question.text}</legend>
    ${inputs}
  </fieldset>`;
}

/** Prints test strips, asks what came out, and ends with a profile. */
export class SetupDialog extends Panel {
  /** The profile before each step so far, so that going back undoes an answer. */
  #history: ProfileExtension[] = [];

  async open(): Promise<void> {
    await this.#go([startingProfile((await printers.ready()).profile)]);
  }

  protected override render(): TemplateResult {
    const profile = this.#history.at(-1);
    return html`<dialog class="setup" aria-labelledby="setup-title">
      ${profile ? keyed(profile, this.#renderStep(profile)) : nothing}
    </dialog>`;
  }

  #renderStep(profile: ProfileExtension): TemplateResult {
    const steps = stepsFor(profile);
    const index = this.#history.length - 1;
    const step = steps[index];
    const print = (): Promise<void> => {
      printers.virtual?.device.tearOff();
      return printers.print('setup', () => stripOf(step, profile));
    };
    const paper = printers.isVirtual ? printers.virtual?.device.paper : undefined;
    return html`<form @submit=${(event: SubmitEvent) => this.#answer(event, step, profile)}>
      <div class="title">
        <h2 id="setup-title">Step ${index + 1} of ${steps.length}: ${step.title}</h2>
        <div class="row end">
          ${printers.isVirtual ? html`<span class="badge">Virtual printer</span>` : nothing}
          <button type="button" @click=${() => this.querySelector('dialog')?.close()}>Close</button>
        </div>
      </div>
      <div class="row" ?hidden=${!step.trials.length}>
        <button type="button" class="strip" @click=${print}>Print test ${profile.label ? 'label' : 'strip'}</button>
        <p class="hint" ?hidden=${Boolean(profile.label)}>
          Some of it is meant to come out garbled: that shows what your printer lacks.
        </p>
      </div>
      ${reportFor('setup')}
      <div class="step">
        <div class="questions">${step.questions.map(questionField)}</div>
        ${paper?.length ? html`<section class="well" tabindex="0" aria-label="Test strip"><thermal-paper .paper=${paper}></thermal-paper></section>` : nothing}
      </div>
      <div class="title">
        <button type="button" ?disabled=${index < 1} @click=${() => this.#go(this.#history.slice(0, -1))}>Back</button>
        <button class="primary">Next</button>
      </div>
    </form>`;
  }

  #answer(event: SubmitEvent, step: Step, profile: ProfileExtension): void {
    event.preventDefault();
    const answers = new FormData(event.target as HTMLFormElement);
    const chosen = step.questions.map((question, i) => {
      const answer = Number(answers.get(String(i)));
      return 'options' in question ? question.options[answer].changes : question.changesFor(answer);
    });
    void this.#go([...this.#history, chosen.reduce<ProfileExtension>(withChanges, profile)]);
  }

  /** After the last step, the profile dialog opens on top of this one, so that closing it leads back to the answers. */
  async #go(history: ProfileExtension[]): Promise<void> {
    const profile = history.at(-1) as ProfileExtension;
    const dialog = this.querySelector('dialog') as HTMLDialogElement;
    if (history.length > stepsFor(profile).length)
      return document.querySelector<ProfileDialog>('demo-profile')?.open(profile, () => dialog.close());
    this.#history = history;
    printers.virtual?.device.tearOff();
    printers.clearReport();
    this.requestUpdate();
    await this.updateComplete;
    if (!dialog.open) dialog.showModal();
    dialog.querySelector<HTMLElement>(':not([hidden]) > .strip, input')?.focus();
  }
}
