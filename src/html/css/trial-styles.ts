import type { FrameStyles } from './frame-styles.js';

/** Each rule has an attribute of its own, because a browser finds rules quickly by an attribute's name, but not its value. */
const MARK = 'data-thermal-trial';

export type Override = [element: Element, declarations: string];

/** Overrides that can be taken back, for trying out a layout. They win over all that `FrameStyles` had before. */
export class TrialStyles {
  readonly #styles: FrameStyles;
  /** Each element has one rule with all of its declarations, and elements with the same declarations share it. */
  readonly #marks = new Map<string, string>();
  readonly #declarations = new Map<Element, string>();
  readonly #changed = new Set<Element>();
  readonly #markByElement = new Map<Element, string>();
  /** The inline styles with `!important`, which win over any rule and are therefore changed themselves. */
  readonly #inline = new Map<Element, string>();

  constructor(styles: FrameStyles) {
    this.#styles = styles;
  }

  /** It takes effect with the next `apply()`. Later declarations win over earlier ones. */
  override(element: Element, declarations: string): void {
    this.#declarations.set(element, `${this.#declarations.get(element) ?? ''}${declarations};`);
    this.#changed.add(element);
  }

  overrideAll(overrides: Override[]): void {
    for (const [element, declarations] of overrides) this.override(element, declarations);
  }

  /** Takes back all overrides with the next `apply()`. */
  clear(): void {
    for (const element of this.#declarations.keys()) this.#changed.add(element);
    this.#declarations.clear();
  }

  apply(): void {
    for (const element of this.#changed) {
      const declarations = this.#declarations.get(element)?.replaceAll(';', '!important;');
      const [before, mark] = [this.#markByElement.get(element), declarations ? this.#markOf(declarations) : ''];
      if (mark === before) continue;
      if (before) element.removeAttribute(before);
      if (mark) element.setAttribute(mark, '');
      this.#markByElement.set(element, mark);
      const { style } = element as Partial<HTMLElement>;
      if (!style || !element.getAttribute('style')?.includes('important')) continue;
      if (!this.#inline.has(element)) this.#inline.set(element, style.cssText);
      style.cssText = `${this.#inline.get(element)}${declarations ?? ''}`;
    }
    this.#changed.clear();
    this.#styles.apply();
  }

  #markOf(declarations: string): string {
    let mark = this.#marks.get(declarations);
    if (!mark) {
      this.#marks.set(declarations, (mark = `${MARK}-${this.#marks.size}`));
      this.#styles.addRules(`[${mark}]{${declarations}}`);
    }
    return mark;
  }
}
