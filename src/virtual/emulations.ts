import { loadQrDrawing } from '../barcode/load.js';
import type { Emulation } from '../languages/emulation.js';
import type { Token } from '../languages/table/decoder.js';
import type { Profile } from '../profiles/types.js';
import { lazy } from '../support/lazy.js';

const escpos = lazy(
  'the ESC/POS interpreter',
  async () => (await import('../languages/escpos/interpret/interpreter.js')).emulation,
);
const star = lazy(
  'the Star interpreter',
  async () => (await import('../languages/star/interpret/interpreter.js')).emulation,
);

export async function loadEmulation({ language }: Pick<Profile, 'language'>): Promise<Emulation> {
  // Paper is painted synchronously, so what draws its QR codes must be there too.
  const [emulation] = await Promise.all([language === 'escpos' ? escpos() : star(), loadQrDrawing()]);
  return emulation;
}

/** Whether the model has what a token uses. A model without a line feed has no fonts. */
export function isSupported(token: Token, features: Set<string>): boolean {
  if (token.kind === 'text') return features.has('LF');
  if (token.kind !== 'command' || token.name === 'nothing') return true;
  // Profiles list only what is emulated.
  return token.command.namedOnly === true || features.has(token.command.feature);
}
