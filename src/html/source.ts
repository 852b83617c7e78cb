// What people pass to fromHtml(), and what to tell them when it is not HTML.
import { refuseFile } from '../job/wrong-content.js';
import { fromLatin1 } from '../support/bytes.js';
import { PrintError, quote } from '../support/errors.js';
import type { Warning } from '../support/warnings.js';
import { parseHtml } from './copy/parse.js';

/** The properties in which React, Vue, Angular and jQuery or a NodeList keep an element. */
const WRAPPERS = { current: '.current', value: '.value', $el: '.$el', nativeElement: '.nativeElement', 0: '[0]' };

/** One word, such as an id, a selector, a file name or Base64, or an object that was turned into a string. */
const NOT_HTML = /^\s*([a-z][\w.#/+=-]*|\[object \w+\])\s*$/i;

function misuse(given: string, remedy: string): PrintError {
  return new PrintError('invalid-argument', `fromHtml() takes an element or a string of HTML, not ${given}. ${remedy}`);
}

/** Of a window from another origin, only a few properties can be read, and `window` is one of them. */
const isWindow = (source: unknown): source is Window => Boolean(source) && (source as Window).window === source;

function bodyOf(view: Window | null): Element {
  try {
    if (view?.document.body) return view.document.body;
  } catch {
    throw misuse('a frame or a window of another origin', 'Fetch its HTML, and pass that.');
  }
  throw misuse('a frame or a window that has no page', 'Wait until it has loaded.');
}

function remedyFor(source: unknown): string {
  if (!source || typeof source !== 'object') return 'Is the element on the page yet?';
  if ('then' in source) return 'Await the promise, and pass its result.';
  const wrapper = Object.entries(WRAPPERS).findLast(([key]) => key in source);
  return wrapper ? `Pass its ${wrapper[1]}.` : 'Of a Response or a Blob, pass its text().';
}

/** Whether the source is part of a page, where a framework can still change it. */
export function isLive(source: unknown): boolean {
  return isWindow(source) || (typeof source !== 'string' && (source as Element | undefined)?.localName !== 'template');
}

/** Gives the element to print. */
export function rootOf(source: unknown): Element {
  if (typeof source === 'string') {
    if (source.startsWith('%PDF-')) refuseFile(fromLatin1(source.slice(0, 16)));
    if (/^[#.][a-z_][\w-]*$/i.test(source)) throw misuse('a selector', `Pass document.querySelector('${source}').`);
    if (/^(https?:\/)?\/[^\s<]+$/.test(source)) throw misuse('an address', 'Fetch it, and pass its text.');
    return parseHtml(source).body;
  }
  if (isWindow(source)) return bodyOf(source);
  const node = source as Partial<HTMLIFrameElement> | undefined;
  if (node?.localName === 'iframe') return bodyOf(node.contentWindow ?? null);
  if (node?.localName === 'template') return parseHtml(node.innerHTML as string).body;
  if (node?.localName === 'html') return node.ownerDocument?.body as Element;
  if (node?.nodeType === Node.ELEMENT_NODE) return node as Element;
  if (node?.nodeType === Node.DOCUMENT_NODE && (source as Document).body) return (source as Document).body;
  throw misuse(quote(source), remedyFor(source));
}

/** A single word is valid HTML, so it prints, but it is rarely what was meant. */
export function warningsAbout(source: unknown): Warning[] {
  if (typeof source !== 'string' || !NOT_HTML.test(source)) return [];
  const message = `fromHtml() printed ${quote(source)} as text. If it names an element, pass the element, as document.getElementById() gives it.`;
  return [{ code: 'unsupported', message }];
}
