import type { FrameWindow } from '../page/frame.js';

const MARK = 'data-thermal-style';

/**
 * Important declarations in the first cascade layer win over all of the page's sheets, so overrides go into this layer.
 */
const LAYER = 'thermal-receipt';

const DEFAULTS = `
  thermal-receipt, thermal-section, thermal-text[align] { display: block }
  *, ::before, ::after {
    color-scheme: only light !important;
    transition: none !important;
    animation-duration: 0s !important;
    animation-delay: 0s !important;
    animation-iteration-count: 1 !important;
    content-visibility: visible !important;
    scrollbar-width: none !important;
    text-size-adjust: none !important;
  }`;

/** The frame's style sheets: those of the page, and our overrides for the paper. */
export class FrameStyles {
  /** The page's own rules, without those of shadow roots. */
  pageCss = '';
  readonly sheets: CSSStyleSheet[] = [];
  readonly #window: FrameWindow;
  readonly #overrides: CSSStyleSheet;
  readonly #marks = new Map<string, string>();
  #rules = DEFAULTS;
  #applied = '';

  constructor(window: FrameWindow) {
    this.#window = window;
    this.#overrides = this.#sheet('');
  }

  get css(): string {
    return `@layer ${LAYER}{${this.#rules}}\n${this.pageCss}`;
  }

  /**
   * Adds a sheet to a document or a shadow root. A constructed sheet works under a Content Security Policy without
   * `style-src`.
   */
  adopt(scope: Document | ShadowRoot, css: string): void {
    if (scope === this.#window.document) this.pageCss = css;
    scope.adoptedStyleSheets = [this.#overrides, this.#sheet(css)];
  }

  /** Overrides an element's styles from the next `apply()` on. Later declarations win over earlier ones. */
  override(element: Element, declarations: string, pseudo = ''): void {
    const key = `${pseudo}{${declarations.replace(/;|$/g, '!important;')}}`;
    let mark = this.#marks.get(key);
    if (!mark) {
      this.#marks.set(key, (mark = `s${this.#marks.size}`));
      this.#rules += `[${MARK}~=${mark}]${key}`;
    }
    element.setAttribute(MARK, `${element.getAttribute(MARK) ?? ''} ${mark}`);
    // An important inline declaration would win over the layer, so such an element gets the override inline too.
    const { style } = element as Partial<HTMLElement>;
    if (style && !pseudo && element.getAttribute('style')?.includes('important')) style.cssText += key.slice(1, -1);
  }

  addRules(rules: string): void {
    this.#rules += rules;
  }

  apply(): void {
    if (this.#applied !== this.#rules) this.#overrides.replaceSync(`@layer ${LAYER}{${this.#rules}}`);
    this.#applied = this.#rules;
  }

  #sheet(css: string): CSSStyleSheet {
    const sheet = new this.#window.CSSStyleSheet();
    sheet.replaceSync(css);
    this.sheets.push(sheet);
    return sheet;
  }
}
