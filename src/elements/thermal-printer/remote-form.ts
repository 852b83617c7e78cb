// The form in which a person names a network printer, or picks one of the bridge's. This loads on demand.
import { html, nothing, type TemplateResult } from 'lit';
import { DEFAULT_PORT } from '../../bridge/messages.js';
import { profiles } from '../../profiles/catalogue.js';
import type { Profile } from '../../profiles/types.js';
import type { RemoteLinkName } from '../connection/links.js';
import { bridgePrinters, type Choice, networkPrinter, type Service } from '../connection/remote-printers.js';
import type { AllStrings } from '../strings.js';
import { formStrings } from './form-strings.js';

type Words = AllStrings & typeof formStrings;

export interface FormHost {
  /** Runs a step, and shows its failure. */
  attempt(step: () => Promise<unknown>): Promise<void>;
  choose(choice: Choice): Promise<unknown>;
  /** Whether the page names the model, so that the form need not ask for it. */
  hasProfile(): boolean;
  requestUpdate(): void;
  close(): void;
}

export class RemoteForm {
  readonly link: RemoteLinkName;
  readonly #host: FormHost;
  #offered: Choice[] = [];
  #service: Service = 'epson';
  #isBusy = false;

  constructor(link: RemoteLinkName, host: FormHost) {
    this.link = link;
    this.#host = host;
  }

  get isBusy(): boolean {
    return this.#isBusy;
  }

  render(given: AllStrings): TemplateResult {
    const words = { ...formStrings, ...given };
    const isBridge = this.link === 'bridge';
    return html`<form
      part="form"
      aria-label=${isBridge ? words.connectBridge : words.connectNetwork}
      @submit=${this.#onSubmit}
      @keydown=${this.#onKey}
    >
      ${isBridge ? bridgeFields(words) : this.#networkFields(words)}
      <div class="actions">
        <button part="button">${isBridge ? words.listPrinters : words.connect}</button>
        <button part="button" type="button" class="quiet" @click=${() => this.#host.close()}>${words.cancel}</button>
      </div>
      ${
        this.#offered.length
          ? html`<div class="actions offered" role="group" aria-label=${words.bridgePrinters}>
              <span aria-hidden="true">${words.bridgePrinters}</span>
              ${this.#offered.map(
                (choice) =>
                  html`<button part="button" type="button" @click=${() => this.#run(() => this.#host.choose(choice))}>
                    ${choice.transport.info.name}
                  </button>`,
              )}
            </div>`
          : nothing
      }
    </form>`;
  }

  /** A web service cannot be asked for its printer's model, so the person is. */
  #networkFields(words: Words): TemplateResult {
    const models = modelsWith(this.#service).map(({ id, name }) => html`<option value=${id}>${name}</option>`);
    const modelField = html`<label>
      ${words.model}
      <select part="field" name="model">
        <option value="">${words.unknownModel}</option>
        ${models}
      </select>
    </label>`;
    return html`${addressField(words.address, true)}
      <label>
        ${words.service}
        <select part="field" name="service" @change=${this.#onService}>
          <option value="epson">Epson ePOS-Print</option>
          <option value="star">Star WebPRNT</option>
        </select>
      </label>
      ${this.#host.hasProfile() ? nothing : modelField}`;
  }

  readonly #onService = (event: Event): void => {
    const select = event.target as HTMLSelectElement;
    this.#service = select.value as Service;
    // The options are replaced in place, so the chosen one would turn into another maker's model.
    const model = select.form?.querySelector<HTMLSelectElement>('[name=model]');
    if (model) model.value = '';
    this.#host.requestUpdate();
  };

  readonly #onSubmit = async (event: SubmitEvent): Promise<void> => {
    event.preventDefault();
    const form = event.target as HTMLFormElement;
    const fields = new FormData(form);
    const text = (name: string): string => String(fields.get(name)).trim();
    await this.#run(async () => {
      if (this.link === 'network')
        return this.#host.choose(await networkPrinter(this.#service, text('address'), text('model')));
      this.#offered = [];
      this.#offered = await bridgePrinters(text('address'), Number(fields.get('port')), text('token'));
    });
    form.querySelector<HTMLElement>('.offered button')?.focus();
  };

  readonly #onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape') return;
    // A dialog around the element stays open.
    event.preventDefault();
    this.#host.close();
  };

  /** A second press is ignored. Disabling the button instead would take the keyboard's focus away. */
  async #run(step: () => Promise<unknown>): Promise<void> {
    if (this.#isBusy) return;
    this.#isBusy = true;
    await this.#host.attempt(() => step().finally(() => (this.#isBusy = false)));
  }
}

function addressField(label: string, isRequired: boolean): TemplateResult {
  return html`<label class="wide">
    ${label}
    <input
      part="field"
      name="address"
      ?required=${isRequired}
      inputmode="url"
      autocapitalize="none"
      autocomplete="off"
      spellcheck="false"
    />
  </label>`;
}

/** The maker's models, in the order of their names. A Star without fonts has no WebPRNT. */
function modelsWith(service: Service): Profile[] {
  const languages = service === 'epson' ? ['escpos'] : ['star-line', 'star-prnt'];
  return profiles
    .filter(({ id, language }) => id.startsWith(`${service}-`) && languages.includes(language))
    .sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

function bridgeFields(words: Words): TemplateResult {
  return html`<label>
      ${words.bridgePort}
      <input part="field" name="port" type="number" required min="1" max="65535" value=${DEFAULT_PORT} />
    </label>
    ${addressField(words.bridgeAddress, false)}
    <label>
      ${words.bridgeToken}
      <input part="field" name="token" type="password" autocomplete="off" />
    </label>`;
}
