import { oncePerPaper } from '../job/draft.js';
import type { Draft, Paper } from '../job/snapshot.js';
import { checked, oneOf } from '../support/checks.js';
import { PrintError } from '../support/errors.js';
import { copyPage } from './copy/page.js';
import type { HtmlCopy, Images } from './copy/types.js';
import { loadHtml } from './load.js';

export class HtmlDraft implements Draft {
  /** The shadow roots that were copied with the element. A change in one of them also changes the receipt. */
  readonly sources: Node[];
  paper: Paper | undefined;
  readonly #copy: HtmlCopy;
  readonly layOut: Draft['layOut'];

  constructor(copy: HtmlCopy, images: Images, sources: Node[]) {
    this.#copy = copy;
    this.layOut = oncePerPaper(async (paper) => (await loadHtml()).layOut(copy, paper, images));
    this.sources = sources;
  }

  toStored(): HtmlCopy {
    return this.#copy;
  }
}

/** Throws outside a real browser. jsdom has a DOM, but it lays nothing out and loads no fonts. */
export function requireBrowser(): void {
  if (typeof document !== 'undefined' && document.fonts && typeof OffscreenCanvas !== 'undefined') return;
  throw new PrintError(
    'unsupported',
    'HTML with its style sheets is laid out by a real browser, on a page: not in a worker, in Node or under jsdom. Call fromHtml() on the page with a profile and pass on its toJSON(), or use receipt JSON or <thermal-receipt> without "look".',
  );
}

/**
 * The app may revoke a `blob:` address right after the call, or put another picture in the element. A second image that
 * starts loading now keeps the picture available.
 */
function holdersOf(address: string, shown: HTMLImageElement): HTMLImageElement[] {
  if (!address.startsWith('blob:')) return [shown];
  return [shown, Object.assign(new Image(), { src: address })];
}

/** Copies an element's content and styles before it returns. The code for the layout loads later, on demand. */
export function draftOf(element: Element, look: unknown): HtmlDraft {
  const checkedLook = checked(oneOf('exact', 'text'), look, 'look', 'invalid-argument');
  requireBrowser();
  const { copy, images, sources } = copyPage(element, checkedLook);
  const held = new Map(Array.from(images, ([address, shown]) => [address, holdersOf(address, shown)]));
  return new HtmlDraft(copy, held, sources);
}
