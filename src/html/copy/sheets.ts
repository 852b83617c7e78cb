import { mayMatch } from './selectors.js';
import type { CopiedSheet, HtmlCopy } from './types.js';

/**
 * If a shorthand uses `var()` and one of its parts is set again, the browser writes the other parts with empty values.
 * This pattern finds them, so that the original text is used instead.
 */
const LOST_VALUE = /[{;] [a-z][a-z-]*: ;/;

/** Reads style sheets through the object model, which has the rules that scripts added and needs no request. */
export class SheetCopier {
  readonly #names: ReadonlySet<string>;
  readonly #files: HtmlCopy['files'];

  constructor(names: ReadonlySet<string>, files: HtmlCopy['files']) {
    this.#names = names;
    this.#files = files;
  }

  sheetsOf(scope: ParentNode & Node): CopiedSheet[] {
    const owners = scope.querySelectorAll<HTMLLinkElement | HTMLStyleElement>('link[rel~=stylesheet i], style');
    const adopted = (scope as Partial<Document>).adoptedStyleSheets ?? [];
    return [
      ...[...owners].flatMap((owner) => this.#ofElement(owner) ?? []),
      ...[...adopted]
        .filter((sheet) => !sheet.disabled)
        .map((sheet) => ({ text: this.#textOf(sheet), base: scope.baseURI, media: sheet.media.mediaText })),
    ];
  }

  #ofElement(owner: HTMLLinkElement | HTMLStyleElement): CopiedSheet | undefined {
    const { sheet, media } = owner;
    if (sheet?.disabled || owner.matches('link[disabled], [rel~=alternate i], noscript *')) return undefined;
    const text = sheet ? this.#textOf(sheet) : undefined;
    const isWhole = text !== undefined && !LOST_VALUE.test(text);
    if (!('href' in owner)) return { text: isWhole ? text : owner.textContent || text, base: owner.baseURI, media };
    if (!owner.href) return undefined;
    // A sheet that failed to load has no rules. Fetching it again finds out why.
    return { text, base: owner.href, media, ...(!isWhole && { href: owner.href }) };
  }

  /** Returns undefined if the sheet is empty, or is of another origin and so cannot be read. */
  #textOf(sheet: CSSStyleSheet): string | undefined {
    try {
      return sheet.cssRules.length ? this.#rulesText(sheet.cssRules) : undefined;
    } catch {
      return undefined;
    }
  }

  #rulesText(rules: CSSRuleList): string {
    let text = '';
    for (let i = 0, { length } = rules; i < length; i++) text += this.#ruleText(rules[i]);
    return text;
  }

  #ruleText(rule: CSSRule): string {
    const { selectorText } = rule as Partial<CSSStyleRule>;
    if (selectorText !== undefined) return mayMatch(selectorText, this.#names) ? rule.cssText : '';
    const { styleSheet, cssRules, media, name } = rule as Partial<CSSImportRule & CSSLayerBlockRule>;
    const imported = styleSheet?.href ? this.#textOf(styleSheet) : undefined;
    if (imported !== undefined) this.#files[styleSheet?.href as string] = imported;
    if (cssRules && media) return `@media ${media.mediaText}{${this.#rulesText(cssRules)}}`;
    if (cssRules && rule.constructor.name === 'CSSLayerBlockRule')
      return `@layer ${name}{${this.#rulesText(cssRules)}}`;
    return rule.cssText;
  }
}
