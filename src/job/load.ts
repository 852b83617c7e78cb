import { loadBarcodes } from '../barcode/load.js';
import { encodings } from '../languages/language.js';
import { loadPageLayout, loadPictureLayout, loadUpsideDownLayout } from '../layout/load.js';
import type { Profile } from '../profiles/types.js';
import type { Block, Receipt } from '../receipt/types.js';
import { walk } from '../receipt/walk.js';
import { ignore } from '../support/errors.js';
import { type Lazy, lazy } from '../support/lazy.js';
import { loadCodePages } from '../text/load.js';

export const loadCompiler = lazy('the layout code', async () => (await import('./compile.js')).compile);
export const loadLogoTools = lazy('the code for logos', () => import('./logos.js'));

/** Requests the code for encoding, so that it loads while the content is read. A failure is reported later, by encoding. */
export function prefetchEncoder({ language }: Profile): void {
  loadCompiler().catch(ignore);
  encodings[language]().catch(ignore);
}

/** Letters of Central Europe, Greece and the Cyrillic script, which the Western code pages lack. */
const BEYOND_WESTERN_PAGES = /[\u0100-\u024f\u0370-\u04ff]/;

function partFor(block: Block): Lazy<unknown> | undefined {
  if (block.type === 'image' || block.type === 'logo') return loadPictureLayout;
  if (block.type === 'group' && block.upsideDown) return loadUpsideDownLayout;
  if (block.type === 'page') return loadPageLayout;
  return block.type === 'barcode' && block.symbology !== 'qrcode' ? loadBarcodes : undefined;
}

/** Loads the parts that the content calls for. Layout would find them one by one, with a round trip for each. */
export function loadPartsFor({ content }: Receipt): Promise<unknown> {
  const parts = new Set<Lazy<unknown> | undefined>();
  walk(content, {
    block: (block) => parts.add(partFor(block)),
    text: (text) => BEYOND_WESTERN_PAGES.test(text) && parts.add(loadCodePages),
  });
  // A part may prove needless, so only layout reports that one is missing.
  return Promise.allSettled([...parts].map((part) => part?.()));
}
