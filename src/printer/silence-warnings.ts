import type { Warning } from '../support/warnings.js';
import type { DeviceState } from './device/device-state.js';
import type { Contact, Outcome } from './session.js';

const MESSAGES: Partial<Record<Contact, string>> = {
  unheard:
    'The printer has never answered, so nothing shows that this printed. Check its power, baud rate and cable. If it cannot answer, connect with answers: false.',
  'one-way':
    'No answer can come back from this printer, so nothing shows that this printed. Connect with answers: false to accept that.',
};

/** A job that was sent to a printer that has never answered may not have printed, so its result gets a warning. */
export function silenceWarnings(outcome: Outcome, contact: Contact, { record, model }: DeviceState): Warning[] {
  const message = MESSAGES[contact];
  if (outcome !== 'sent' || !message || record.answersOption === false) return [];
  const hint =
    model?.source === 'fallback'
      ? ' A label printer needs the profile generic-tspl or generic-zpl, with its label.'
      : '';
  return [{ code: 'no-answer', message: message + hint }];
}
