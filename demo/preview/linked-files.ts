// A file from disk cannot reach its neighbours, so its addresses are matched by name to the files opened with it.
import { decodeText } from '../documents/decode.js';
import { fileNameOf } from '../documents/source.js';
import { libraries, tailwind } from './libraries.js';
import { placeOfElement } from './places.js';
import type { Problem } from './problem.js';

const SHEET_LINKS = 'link[rel~="stylesheet" i][href]';
const CSS_ADDRESS = /(url\(\s*|@import\s+)(?:"([^"]*)"|'([^']*)'|(?!url\()([^\s"')]+))/gi;

const addresses = new WeakMap<File, string>();

function addressOf(file: File): string {
  if (!addresses.has(file)) addresses.set(file, URL.createObjectURL(file));
  return addresses.get(file) as string;
}

const isLocal = (address: string): boolean => !/^\s*(https?:|data:|blob:|\/\/|#|$)/i.test(address);

/** Links a parsed page to the files that it names, and collects problems with them. */
export class Linker {
  readonly problems: Problem[] = [];
  readonly #files: File[];

  constructor(files: File[] = []) {
    this.#files = files;
  }

  linkPictures(page: Document): void {
    for (const picture of page.querySelectorAll('img[src]')) {
      const address = picture.getAttribute('src') as string;
      const file = this.#find(address);
      if (file) picture.setAttribute('src', addressOf(file));
      else if (isLocal(address)) this.#leaveOut(picture, address);
    }
  }

  async linkStyles(page: Document): Promise<void> {
    for (const style of page.querySelectorAll('style')) style.textContent = this.#linkCss(style.textContent);
    for (const element of page.querySelectorAll('[style*="url("]'))
      element.setAttribute('style', this.#linkCss(element.getAttribute('style') as string));
    for (const link of page.querySelectorAll(SHEET_LINKS)) await this.#linkSheet(link);
    const script = page.querySelector('script[src*="tailwindcss"]');
    if (!script) return;
    this.#tell('info', `Scripts do not run, so the demo’s ${tailwind.name} stands in for this one.`, script);
    replaceWithStyle(script, await tailwind.cssFor(page));
  }

  warnOfStyles(page: Document): void {
    const sheet = page.querySelector(`style:not(svg *), ${SHEET_LINKS}`);
    if (sheet) this.#tell('warning', 'Style sheets count only with the look “exact” or “text”.', sheet);
  }

  /** Puts the files' names back into a message. */
  withNames(message: string): string {
    return this.#files.reduce((text, file) => text.replaceAll(addressOf(file), () => file.name), message);
  }

  async #linkSheet(link: Element): Promise<void> {
    const address = link.getAttribute('href') as string;
    const file = this.#find(address);
    if (file) {
      const css = decodeText(new Uint8Array(await file.arrayBuffer()), file.name);
      return replaceWithStyle(link, this.#linkCss(css));
    }
    if (!isLocal(address)) return;
    const name = fileNameOf(address);
    const library = libraries.find(({ fileName }) => fileName.test(name));
    if (!library) return this.#leaveOut(link, address);
    this.#tell('info', `${name} is the demo’s copy of ${library.name}.`, link);
    replaceWithStyle(link, await library.cssFor(link.ownerDocument));
  }

  #linkCss(css: string): string {
    return css.replace(CSS_ADDRESS, (whole, opening: string, double?: string, single?: string, bare?: string) => {
      const file = this.#find(double ?? single ?? bare ?? '');
      return file ? `${opening}'${addressOf(file)}'` : whole;
    });
  }

  #find(address: string): File | undefined {
    if (address.startsWith('data:')) return undefined;
    const wanted = fileNameOf(address).toLowerCase();
    return this.#files.find(({ name }) => name.toLowerCase() === wanted);
  }

  #leaveOut(element: Element, address: string): void {
    this.#tell('warning', `${fileNameOf(address)} is left out. Drop that file here, or open it, to add it.`, element);
    element.remove();
  }

  #tell(severity: Problem['severity'], message: string, element: Element): void {
    this.problems.push({ severity, message, place: placeOfElement(element) });
  }
}

function replaceWithStyle(element: Element, css: string): void {
  const style = element.ownerDocument.createElement('style');
  if (element.hasAttribute('media')) style.media = element.getAttribute('media') as string;
  // The page is serialised again, and a closing tag inside the CSS would then end the sheet.
  style.textContent = css.replace(/<\/(?=style)/gi, '<\\/');
  element.replaceWith(style);
}
