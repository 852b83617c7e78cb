import { encodings } from '../languages/language.js';
import { layout } from '../layout/layout.js';
import { loadSizeChecks } from '../layout/load.js';
import type { StoredLogo } from '../layout/scope.js';
import type { Profile } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { walk } from '../receipt/walk.js';
import { checked } from '../support/checks.js';
import { NotLoaded, whenLoaded } from '../support/lazy.js';
import { runInSlices, type Work } from '../support/slices.js';
import { Warnings } from '../support/warnings.js';
import { compose } from '../text/characters.js';
import { loadRasterizer } from '../text/load.js';
import type { TextRasterizer } from '../text/raster/rasterizer.js';
import { Repertoire } from '../text/encoding/repertoire.js';
import type { Job } from './job.js';
import type { Snapshot } from './snapshot.js';

/** In characters and blocks. A smaller receipt is laid out so quickly that checking its size first gains nothing. */
const LARGE_RECEIPT = 10_000;

function isLarge({ content }: Receipt): boolean {
  let size = 0;
  walk(content, { block: () => size++, text: (text) => (size += text.length + 1) });
  return size > LARGE_RECEIPT;
}

/** Lists each character once, with those that layout adds for hyphens, rules and borders. */
function charactersOf(receipt: Receipt): string {
  const characters = new Set(' -.─│');
  walk(receipt.content, {
    text(text) {
      for (const character of compose(text)) characters.add(character);
    },
  });
  return [...characters].join('');
}

/** Most receipts draw no text, so the rasterizer and its fonts load only when layout first asks for them. */
function rasterizerOnDemand({ receipt, canvas }: Snapshot, warnings: Warnings): () => TextRasterizer {
  let rasterizer: TextRasterizer | undefined;
  return () => {
    if (rasterizer) return rasterizer;
    rasterizer = new (loadRasterizer.now())({ canvas, fontFamily: receipt.fontFamily, warnings });
    if (receipt.fontFamily) throw new NotLoaded(rasterizer.loadFonts(charactersOf(receipt)));
    return rasterizer;
  };
}

/** Reports a value that a command cannot take as a fault of the receipt. */
function* withReceiptErrors<T>(work: Work<T>): Work<T> {
  for (;;) {
    const step = checked(() => work.next(), undefined, 'A command of this receipt: its argument', 'invalid-receipt');
    if (step.done) return step.value;
    yield;
  }
}

export async function compile(snapshot: Snapshot, profile: Profile, logos: readonly StoredLogo[]): Promise<Job> {
  const { receipt } = snapshot;
  // A large receipt that is within the limits must also print offline, where the checks may fail to load.
  const sizeChecks = isLarge(receipt) ? await loadSizeChecks().catch(() => undefined) : undefined;
  const [language, pictures] = await Promise.all([encodings[profile.language](), snapshot.pictures]);
  const warnings = new Warnings();
  for (const { code, message, element } of snapshot.warnings) warnings.add(code, message, element);
  const repertoire = new Repertoire(profile);
  const input = {
    profile,
    abilities: language.abilities(profile),
    warnings,
    pictures,
    logos,
    repertoire,
    checkSize: sizeChecks?.checkSize,
    rasterizer: rasterizerOnDemand(snapshot, warnings),
  };
  function* work(): Work<Job> {
    const items = yield* layout(receipt, input);
    const encoded = yield* withReceiptErrors(language.encode({ items, receipt, profile, repertoire }));
    return { ...encoded, warnings: warnings.list, profile, ...(logos.length && { logos }) };
  }
  return whenLoaded(() => runInSlices(work(), snapshot.takenAt));
}
