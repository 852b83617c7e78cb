import { type Draft, type Paper, paperKey, type Reading } from '../job/snapshot.js';
import { checked, oneOf } from '../support/checks.js';
import { PrintError } from '../support/errors.js';
import { copyPage } from './copy/page.js';
import type { Copy } from './copy/types.js';
import { loadHtml } from './load.js';

export class HtmlDraft implements Draft {
  /** Trees besides the element's own whose changes change the receipt. */
  readonly sources: Node[];
  paper: Paper | undefined;
  readonly #copy: Copy;
  readonly #images: Map<string, HTMLImageElement>;
  readonly #readings = new Map<string, Promise<Reading>>();

  constructor(copy: Copy, images = new Map<string, HTMLImageElement>(), sources: Node[] = []) {
    this.#copy = copy;
    this.#images = images;
    this.sources = sources;
  }

  layOut(paper: Paper): Promise<Reading> {
    const key = paperKey(paper);
    const known = this.#readings.get(key);
    if (known) return known;
    const reading = loadHtml().then(({ layOut }) => layOut(this.#copy, paper, this.#images));
    this.#readings.set(key, reading);
    reading.catch(() => this.#readings.delete(key));
    return reading;
  }

  toStored(): Copy {
    return this.#copy;
  }
}

/** jsdom has a DOM, but lays nothing out and loads no fonts. */
export function needBrowser(): void {
  if (typeof document !== 'undefined' && document.fonts && typeof OffscreenCanvas !== 'undefined') return;
  throw new PrintError(
    'unsupported',
    'HTML with its style sheets is laid out by a real browser, on a page: not in a worker, in Node or under jsdom. Call fromHtml() on the page with a profile and pass on its toJSON(), or use receipt JSON or <thermal-receipt> without "look".',
  );
}

/** A request holds on to the picture, even if the app revokes its address right after the call. */
function held(address: string, shown: HTMLImageElement): HTMLImageElement {
  const isShown = shown.complete && shown.naturalWidth > 0 && shown.currentSrc === address;
  if (!isShown && !address.startsWith('blob:')) return shown;
  const image = new Image();
  image.crossOrigin = shown.crossOrigin;
  image.src = address;
  return image;
}

/** Fixes an element's content and styles before it returns. The layout itself loads on demand. */
export function draftOf(element: Element, look: unknown): HtmlDraft {
  const checkedLook = checked(oneOf('exact', 'text'), look, 'look', 'invalid-argument');
  needBrowser();
  const { copy, images, sources } = copyPage(element, checkedLook);
  for (const [address, shown] of images) images.set(address, held(address, shown));
  return new HtmlDraft(copy, images, sources);
}
