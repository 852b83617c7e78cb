import { sourceOfDraft } from '../job/draft.js';
import type { ReceiptSource } from '../job/snapshot.js';
import { addWarmUp, endWarmUp } from '../job/warm-up.js';
import { type PageBreaks, pageBreaks } from '../markup/page-breaks.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { ProfileInput } from '../profiles/types.js';
import type { Receipt } from '../receipt/types.js';
import { boolean, checked, isRecord, list, matching, object, refuse } from '../support/checks.js';
import { ignoredOption, type OptionNames, unknownOptions } from '../support/options.js';
import { disableTags } from './copy/allowed-tags.js';
import type { Look } from './copy/types.js';
import { draftOf, type HtmlDraft, requireBrowser } from './draft.js';
import { loadHtml, warmUpHtml } from './load.js';
import { copyAfterRender, notePrint } from './pending-render.js';
import { isLive, rootOf, warningsAbout } from './source.js';

export type { Look };

// A page that imports this module is going to print HTML.
addWarmUp(warmUpHtml);

/** The options of `fromHtml()`. */
export interface HtmlOptions {
  /**
   * `exact` prints the browser's layout as dots, and `text` prints it in the printer's own fonts.
   * @default 'exact', or the `look` attribute of a `<thermal-receipt>`
   */
  look?: Look;
  /** Lays it out for this printer's paper at once. Without it, that happens when it is printed or encoded. */
  profile?: ProfileInput;
  /**
   * What a forced page break, such as `break-after: page`, does on a roll: `cut` cuts the paper there, and `ignore`
   * prints on. On a label printer it always ends the label.
   * @default The `page-breaks` attribute of a `<thermal-receipt>`. Without that, it prints on with a warning.
   * @example
   * ```ts
   * import { fromHtml } from 'thermal-receipt/html';
   *
   * await printer.print(fromHtml(document.querySelector('#both-copies')!, { pageBreaks: 'cut' }));
   * ```
   */
  pageBreaks?: PageBreaks;
  /**
   * Reads the element after a framework's pending update has reached the DOM, instead of during the call.
   * @default false
   * @example
   * ```ts
   * import { fromHtml } from 'thermal-receipt/html';
   *
   * // Change the framework's state first, as with setOrder(next).
   * await printer.print(fromHtml(document.querySelector('#bill')!, { afterRender: true }));
   * ```
   */
  afterRender?: boolean;
  /**
   * The `thermal-*` elements that may act. Any other prints only its text, with a warning. Use it for HTML that holds
   * text from customers, so that a `<thermal-drawer>` in a note cannot open the drawer.
   * @default All of them
   * @example
   * ```ts
   * import { fromHtml } from 'thermal-receipt/html';
   *
   * const html = await (await fetch('/orders/1042/receipt')).text();
   * await printer.print(fromHtml(html, { allowedTags: ['thermal-qrcode'] }));
   * ```
   */
  allowedTags?: string[];
}

/** A copy of HTML that `print()`, `encode()` and `submit()` accept, on any paper and any number of times. */
export interface HtmlReceipt extends ReceiptSource {
  /** The layout as receipt JSON. It needs the `profile` option. */
  toJSON(): Receipt;
}

const OPTIONS: OptionNames<HtmlOptions> = {
  look: true,
  profile: true,
  pageBreaks: true,
  afterRender: true,
  allowedTags: true,
};

/** `look` and `profile` are checked where they are used. */
const checkSettings = object<Omit<HtmlOptions, 'look' | 'profile'>>({
  pageBreaks,
  afterRender: boolean,
  allowedTags: list(matching(/^thermal-[a-z]+$/, 'a tag such as "thermal-qrcode"')),
});

function checkOptions(given: unknown): HtmlOptions {
  if (!isRecord(given)) return refuse('an object', given);
  const { look, profile, pageBreaks, afterRender, allowedTags } = given as HtmlOptions;
  return { look, profile, ...checkSettings({ pageBreaks, afterRender, allowedTags }) };
}

function copyOf(source: unknown, { look, pageBreaks, allowedTags }: HtmlOptions): HtmlDraft {
  const root = rootOf(source);
  const draft = draftOf(root, look ?? ((root.localName === 'thermal-receipt' && root.getAttribute('look')) || 'exact'));
  const copy = draft.toStored();
  copy.warnings.push(...warningsAbout(source));
  if (pageBreaks) copy.pageBreaks = pageBreaks;
  if (allowedTags) disableTags(copy, allowedTags);
  return draft;
}

/**
 * Makes a receipt from any HTML, laid out by the browser as it would be for print, with the page's style sheets.
 *
 * @param source An element, a document or a window, which is read during this call. Or a string of HTML, which may be a
 * whole document: its scripts never run, and only its own styles count.
 * @throws `invalid-argument` for another kind of source, a wrong value of an option, or an element that
 * the render removed. `unsupported` outside a real browser.
 * @example
 * ```ts
 * import { fromHtml } from 'thermal-receipt/html';
 *
 * await printer.print(fromHtml(document.querySelector('#bill')!, { look: 'text' }));
 * ```
 */
export async function fromHtml(
  source: Element | Document | Window | string,
  options: HtmlOptions = {},
): Promise<HtmlReceipt> {
  requireBrowser();
  endWarmUp();
  const settings = checked(checkOptions, options, 'options', 'invalid-argument');
  const paper = settings.profile === undefined ? undefined : resolveProfile(settings.profile);
  const ignored = unknownOptions('fromHtml()', options, OPTIONS);
  const root = isLive(source) ? rootOf(source) : undefined;
  if (settings.afterRender && !root)
    ignored.push(ignoredOption('fromHtml()', 'afterRender', 'No render can change a string or a <template>'));
  if (root) notePrint(root);
  const copy = (): HtmlDraft => copyOf(source, settings);
  const draft = root && settings.afterRender ? await copyAfterRender(root, copy) : copy();
  draft.paper = paper;
  await loadHtml();
  return sourceOfDraft(draft, 'HTML', 'fromHtml', ignored);
}
