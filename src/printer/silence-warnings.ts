import type { Warning } from '../support/warnings.js';
import type { DeviceState } from './device/device-state.js';
import type { Outcome, Session } from './session.js';

/** For a link that has no advice of its own. */
export const SILENCE_ADVICE = 'Check its power and cable.';

/** A job that was sent to a printer that has never answered may not have printed, so its result gets a warning. */
export function silenceWarnings(
  outcome: Outcome,
  { contact, silenceAdvice = SILENCE_ADVICE }: Session,
  { record: { answersOption }, model }: DeviceState,
): Warning[] {
  if (outcome !== 'sent' || answersOption === false || (contact !== 'unheard' && contact !== 'one-way')) return [];
  const message =
    contact === 'unheard'
      ? `The printer has never answered, so nothing shows that this printed. ${silenceAdvice} If it cannot answer, connect with answers: false.`
      : 'No answer can come back from this printer, so nothing shows that this printed. Connect with answers: false to accept that.';
  const hint =
    model?.source === 'fallback'
      ? ' A label printer needs the profile generic-tspl or generic-zpl, with its label.'
      : '';
  return [{ code: 'no-answer', message: message + hint }];
}
