import { loadQrDrawing } from '../barcode/load.js';
import type { Emulation } from '../languages/emulation.js';
import type { Token } from '../languages/table/decoder.js';
import type { LanguageName, Profile } from '../profiles/types.js';
import { type Lazy, lazy } from '../support/lazy.js';

const escpos = lazy(
  'the ESC/POS interpreter',
  async () => (await import('../languages/escpos/interpret/interpreter.js')).emulation,
);
const star = lazy(
  'the Star interpreter',
  async () => (await import('../languages/star/interpret/interpreter.js')).emulation,
);

/** These are listed apart from the languages, so that an app which shows no preview bundles no interpreter. */
const emulations: Record<LanguageName, Lazy<Emulation>> = {
  escpos,
  'star-line': star,
  'star-prnt': star,
  'star-raster': star,
  tspl: lazy('the TSPL interpreter', async () => (await import('../languages/tspl/interpreter.js')).emulation),
  zpl: lazy('the ZPL interpreter', async () => (await import('../languages/zpl/interpreter.js')).emulation),
};

export async function loadEmulation({ language }: Pick<Profile, 'language'>): Promise<Emulation> {
  // Paper is painted synchronously, so the code that draws QR codes must have loaded too.
  const [emulation] = await Promise.all([emulations[language](), loadQrDrawing()]);
  return emulation;
}

/** Whether the model has the command that a token uses. Text needs fonts, which a model without a line feed lacks. */
export function isSupported(token: Token, features: Set<string>): boolean {
  if (token.kind === 'text') return features.has('LF');
  if (token.kind !== 'command' || token.name === 'nothing') return true;
  // Profiles list only the commands that are emulated, so nothing shows that a model lacks one of the others.
  return token.command.namedOnly === true || features.has(token.command.feature);
}
