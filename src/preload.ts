import { loadSymbolWriter } from './barcode/load.js';
import { loadCompiler } from './job/load.js';
import { ignore } from './support/errors.js';
import { type Lazy, lazyParts } from './support/lazy.js';
import { loadRender } from './virtual/load.js';

/**
 * Loads one part. The barcode writer may fail, because a page whose CSP forbids wasm still prints the common symbols.
 */
const load = (part: Lazy<unknown>): Promise<unknown> => (part === loadSymbolWriter ? part().catch(ignore) : part());

/**
 * Loads every part that otherwise loads on first use, so that printing and previews go on when the network does not.
 * That includes the parts of the elements and of `thermal-receipt/html`, where the app has imported those.
 *
 * @throws `load-failed` if a part cannot be fetched.
 * @example
 * ```ts
 * import { preload } from 'thermal-receipt';
 *
 * await preload();
 * ```
 */
export async function preload(): Promise<void> {
  const loads = new Map<Lazy<unknown>, Promise<unknown>>();
  // A part that has loaded may declare more lazy parts, so this repeats until no new ones appear.
  do {
    for (const part of [loadCompiler, loadRender, ...lazyParts]) if (!loads.has(part)) loads.set(part, load(part));
    // Failures are reported only after all loads have ended, so that a rejection leaves no load running.
    await Promise.allSettled(loads.values());
  } while (loads.size < lazyParts.size);
  await Promise.all(loads.values());
}
