// What stands in for a model that is not known.
import type { Warning } from '../support/warnings.js';
import { resolveProfile } from './resolve.js';
import type { Profile } from './types.js';

/**
 * For an Epson of unknown model. Those for 80 mm paper have 512 or 576 dots, and the narrower layout is whole on both.
 * `GS P` is left out, because it would scale positions by a resolution that is not known either.
 */
export const UNKNOWN_EPSON = resolveProfile({ extends: 'generic-epson', width: 512, commands: ['-GS P'] });

export function guessWarning({ id }: Profile): Warning {
  return {
    code: 'guessed-model',
    message: `The printer does not show which model it is, so the profile "${id}" is a guess, and the paper may be wrong. Name the model with the profile option of Printer.connect(), the profile attribute of <thermal-printer>, or the bridge's config file.`,
  };
}
