// Throwaway receipts for the warm-up. They use the page's style sheets, but only the files that the page has loaded.
import { type Rehearse, whenIdle } from '../job/warm-up.js';
import { isQuickToRead, sampleSale } from '../markup/warm-up-sample.js';
import { copyPage } from './copy/page.js';
import type { CopiedSheet, Look } from './copy/types.js';
import { loadHtml } from './load.js';

/** More rules than this take too long to copy in one task. Bootstrap has about 1,300 at the top level. */
const MAX_RULES = 4000;
/** The engine compiles a function only after some calls, so the sample runs more than once. */
const ROUNDS = 2;

const unquoted = (family: string): string => family.replace(/["']/g, '').trim();

function hasFewRules(): boolean {
  let count = 0;
  for (const sheet of [...document.styleSheets, ...document.adoptedStyleSheets])
    try {
      count += sheet.cssRules.length;
    } catch {
      // A sheet of another origin cannot be read, and is left out of the copy.
    }
  return count <= MAX_RULES;
}

/** The families that the page shows, and of which no face has failed or is still loading. */
function loadedFamilies(): Set<string> {
  const faces = [...(document.fonts as unknown as FontFace[])];
  const having = (...states: string[]): string[] =>
    faces.filter(({ status }) => states.includes(status)).map(({ family }) => unquoted(family));
  const unsure = having('loading', 'error');
  return new Set(having('loaded').filter((family) => !unsure.includes(family)));
}

/** Leaves out what would be requested from the network: other sheets, and fonts other than `families`. */
function withoutRequests({ text = '', base, media }: CopiedSheet, families: Set<string>): CopiedSheet {
  const isKept = (rule: string): boolean => families.has(unquoted(/font-family\s*:([^;}]*)/i.exec(rule)?.[1] ?? ''));
  const kept = text
    .replace(/@import\s*(?:url\([^)]*\)|"[^"]*"|'[^']*')[^;]*;/gi, '')
    .replace(/@font-face\s*\{[^}]*\}/gi, (rule) => (isKept(rule) ? rule : ''));
  return { text: kept, base, media };
}

async function rehearseCopy(root: Element, look: Look, withFonts: boolean, rehearse: Rehearse): Promise<void> {
  const { layOut } = await loadHtml();
  await whenIdle();
  const { copy, images } = copyPage(root, look);
  const families = withFonts ? loadedFamilies() : new Set<string>();
  copy.sheets = copy.sheets.map((sheet) => withoutRequests(sheet, families));
  const held = new Map(Array.from(images, ([address, shown]) => [address, [shown]]));
  await rehearse({ layOut: (paper) => layOut(copy, paper, held, whenIdle), toStored: () => copy });
}

/** A sale with a picture in place of a logo. */
function sample(): Element {
  const sale = sampleSale(hasFewRules() ? document : document.implementation.createHTMLDocument());
  const logo = document.createElement('canvas');
  const context = logo.getContext('2d', { willReadFrequently: true });
  // Curved edges are grey, so the code for tones, thin strokes and barcodes runs as it does for a real logo.
  context?.arc(150, 75, 60, 0, 2 * Math.PI);
  context?.arc(150, 75, 40, 0, 2 * Math.PI);
  context?.fill('evenodd');
  sale.prepend(logo);
  return sale;
}

/** For a page that has imported `fromHtml()`. Which look it will ask for is not known. */
export async function warmUpBothLooks(rehearse: Rehearse): Promise<void> {
  for (let round = 0; round < ROUNDS; round++) {
    // The exact look gets no web fonts, because it would load the subsetter, which the page may never need.
    await rehearseCopy(sample(), 'exact', false, rehearse);
    await rehearseCopy(sample(), 'text', true, rehearse);
  }
}

/** For a `<thermal-receipt look>`, whose rows may be added only at the sale. */
export async function warmUpLook(receipt: Element, attribute: string, rehearse: Rehearse): Promise<void> {
  const look = attribute === 'text' ? 'text' : 'exact';
  await rehearseCopy(sample(), look, false, rehearse);
  if (isQuickToRead(receipt) && hasFewRules()) await rehearseCopy(receipt, look, true, rehearse);
}
