import { html, nothing, type TemplateResult } from 'lit';
import { helpLink, systemLink } from '../help/links.js';
import { BAUD_RATES, FLOW_CONTROLS, settings } from '../settings.js';
import type { ProfileDialog } from '../setup/profile-dialog.js';
import { printers } from '../printers.js';
import { Panel } from '../panel.js';
import { MODELS, type Option, selectField } from './fields.js';

const CABLES = ['usb', 'serial', 'bluetooth'];

const asOptions = (values: string[]): Option[] => values.map((value) => [value, value]);

/** The Connect buttons of the real printer, and the settings that they use. */
export class ConnectionPanel extends Panel {
  protected override render(): TemplateResult {
    const { choices, savedProfile } = settings;
    const saved: Option[] = savedProfile ? [['saved', 'My printer (saved)']] : [];
    const chooseProfile = (profile: string): void => {
      settings.choose({ profile });
      printers.applySettings();
    };
    const chooseSerial = (changes: { baudRate: string } | { flowControl: string }): void => {
      settings.choose(changes);
      printers.applySerialSettings();
    };
    return html`
      <h2 class="unseen">Connection</h2>
      ${printers.element}
      <div class="row settings">
        <button class="link" popovertarget="serial-settings" ?hidden=${!('serial' in navigator)}>
          Serial settings
        </button>
        <div id="serial-settings" popover>
          ${selectField('Baud rate', asOptions(BAUD_RATES), choices.baudRate, (baudRate) => chooseSerial({ baudRate }))}
          ${selectField('Flow control', asOptions(FLOW_CONTROLS), choices.flowControl, (flowControl) => chooseSerial({ flowControl }))}
          <p class="hint">These count from the next Connect serial. The printer’s self-test page shows its own.</p>
        </div>
        ${selectField('Profile', [['', 'Detect'], ...saved, ...MODELS], choices.profile, chooseProfile)}
        <button
          class="link"
          aria-label="Edit profile"
          @click=${() => document.querySelector<ProfileDialog>('demo-profile')?.open()}
        >
          Edit
        </button>
      </div>
      <div class="advice" role="status">${this.#renderAdvice()}</div>
    `;
  }

  /** Links to the help for a failed connection. The element itself shows the error. */
  #renderAdvice(): TemplateResult | typeof nothing {
    if (!printers.connectFailure) {
      if (printers.real || CABLES.some((link) => link in navigator)) return nothing;
      return html`<p class="notice">This browser has no USB, serial or Bluetooth here. ${systemLink()}</p>`;
    }
    const { error, link } = printers.connectFailure;
    if (!CABLES.includes(link))
      return html`<p class="notice">Troubleshooting: ${helpLink('Network printer or bridge not reached')}</p>`;
    if (error.code === 'cancelled')
      return html`<p class="notice">
        Was your printer not in the list? ${systemLink()} · ${helpLink('Not in the chooser', 'Other causes')}
      </p>`;
    return html`<p class="notice">
      The printer did not open. ${systemLink()} · ${helpLink('Access denied', 'Other causes')}
    </p>`;
  }
}
