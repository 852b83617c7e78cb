import { refuseFile } from '../job/wrong-content.js';
import { READ, type ParsedReceipt, type ReceiptSource } from '../job/snapshot.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { ProfileInput } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { fromLatin1 } from '../support/bytes.js';
import { checked, object } from '../support/checks.js';
import { PrintError, quote } from '../support/errors.js';
import { parseHtml } from './copy/parse.js';
import type { Look } from './copy/types.js';
import { draftOf, type HtmlDraft, requireBrowser } from './draft.js';
import { loadHtml } from './load.js';

export type { Look };

export interface HtmlOptions {
  /** Default: `exact`, or the `look` attribute of a `<thermal-receipt>`. */
  look?: Look;
  /** Lays it out for this printer's paper at once. Without it, that happens when it is printed or encoded. */
  profile?: ProfileInput;
}

/** A copy of HTML that `print()`, `encode()` and `submit()` accept, on any paper and any number of times. */
export interface HtmlReceipt extends ReceiptSource {
  /** The layout as receipt JSON. It needs the `profile` option. */
  toJSON(): Receipt;
}

const asGiven = <T>(value: unknown): T => value as T;
const options = object<HtmlOptions>({ look: asGiven, profile: asGiven });

function misuse(given: string, remedy: string): PrintError {
  return new PrintError('invalid-argument', `fromHtml() takes an element or a string of HTML, not ${given}. ${remedy}`);
}

function rootOf(source: unknown): Element {
  if (typeof source === 'string') {
    if (source.startsWith('%PDF-')) refuseFile(fromLatin1(source.slice(0, 16)));
    if (/^[#.][a-z_][\w-]*$/i.test(source)) throw misuse('a selector', `Pass document.querySelector('${source}').`);
    if (/^(https?:\/)?\/[^\s<]+$/.test(source)) throw misuse('an address', 'Fetch it, and pass its text.');
    return parseHtml(source).body;
  }
  const node = source as Partial<HTMLIFrameElement> | undefined;
  if (node?.localName === 'iframe') {
    if (!node.contentDocument) throw misuse('a frame of another origin', 'Fetch its HTML, and pass that.');
    return node.contentDocument.body;
  }
  if (node?.localName === 'template') return parseHtml(node.innerHTML as string).body;
  if (node?.localName === 'html') return node.ownerDocument?.body as Element;
  if (node?.nodeType === Node.ELEMENT_NODE) return node as Element;
  if (node?.nodeType === Node.DOCUMENT_NODE && (source as Document).body) return (source as Document).body;
  throw misuse(quote(source), node ? 'Of a Response or a Blob, pass its text().' : 'Is the element on the page yet?');
}

function receiptOf(draft: HtmlDraft, reading: ParsedReceipt | undefined): HtmlReceipt {
  const receipt = {
    [READ]: () => draft,
    toJSON(): Receipt {
      if (reading) return structuredClone(reading.receipt);
      throw new PrintError(
        'invalid-argument',
        'HTML has no JSON until it is laid out for a paper. Give fromHtml() a "profile".',
      );
    },
  };
  return receipt;
}

/**
 * A receipt from any HTML, laid out by the browser as it would be for print, with the page's style sheets. An element
 * is read during this call. A string may be a whole document: its scripts never run, and only its own styles count.
 */
export async function fromHtml(source: Element | Document | string, given: HtmlOptions = {}): Promise<HtmlReceipt> {
  requireBrowser();
  const { look, profile } = checked(options, given, 'options', 'invalid-argument');
  const paper = profile === undefined ? undefined : resolveProfile(profile);
  const root = rootOf(source);
  const draft = draftOf(root, look ?? ((root.localName === 'thermal-receipt' && root.getAttribute('look')) || 'exact'));
  draft.paper = paper;
  await loadHtml();
  return receiptOf(draft, paper && (await draft.layOut(paper)));
}
