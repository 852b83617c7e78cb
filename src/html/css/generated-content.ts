// Turns ::before and ::after into elements, because a browser does not tell where their text is.
import type { Work } from '../../support/slices.js';
import { Counters, formatCounter } from './counters.js';
import { GENERATED_TAG } from './print-css.js';
import type { FrameStyles } from './frame-styles.js';
import { childrenOf, generatedStyle, isReplaced, styleOf } from '../page/tree.js';

/** The properties that decide where a box lies and what its text looks like. */
const PROPERTIES = `display position float clear top right bottom left order flex align-self justify-self grid-area
  box-sizing margin padding border-top border-right border-bottom border-left border-radius overflow clip clip-path
  visibility opacity transform color background-color background-image background-size background-repeat
  background-position font-family font-size font-weight font-style line-height letter-spacing text-align
  text-transform text-decoration-line white-space vertical-align direction`.split(/\s+/);

const PART =
  /url\("(?:[^"\\]|\\.)*"\)|"((?:[^"\\]|\\.)*)"|(counters?|attr)\(((?:"[^"]*"|[^)])*)\)|(?<![\w-])(?:open|close)-quote|\/.*/gs;

export function unescapeString(text: string): string {
  return text.replace(/\\([\da-f]{1,6}) ?|\\(.)/gis, (_, code?: string, character = '') =>
    code ? String.fromCodePoint(parseInt(code, 16)) : character,
  );
}

/** The text of a computed `content`. */
export function contentText(content: string, element: Element, valuesOf: (name: string) => number[]): string {
  const parts = [...content.matchAll(PART)].map(([whole, text, call, list = '']) => {
    if (text !== undefined) return unescapeString(text);
    if (!call) return whole.endsWith('-quote') && !whole.startsWith('/') ? '"' : '';
    const [name, second, third] = list.match(/"[^"]*"|[^\s,]+/g) ?? [''];
    if (call === 'attr') return element.getAttribute(name) ?? '';
    if (call === 'counter') return formatCounter(valuesOf(name).at(-1) as number, second);
    return valuesOf(name)
      .map((value) => formatCounter(value, third))
      .join(unescapeString(second.slice(1, -1)));
  });
  return parts.join('');
}

interface Generated {
  host: Element;
  pseudo: string;
  text: string;
  declarations: string;
}

class Generator {
  readonly found: Generated[] = [];
  readonly #counters = new Counters();
  #count = 0;

  *visit(element: Element, depth: number): Work {
    const style = styleOf(element);
    if (style.display === 'none' || isReplaced(element)) return;
    if (++this.#count % 128 === 0) yield;
    this.#counters.enter(style, depth);
    this.#note(element, '::before', depth + 1);
    for (const node of childrenOf(element))
      if (node.nodeType === Node.ELEMENT_NODE) yield* this.visit(node as Element, depth + 1);
    this.#note(element, '::after', depth + 1);
    this.#counters.leave(depth);
  }

  #note(host: Element, pseudo: string, depth: number): void {
    const style = generatedStyle(host, pseudo);
    if (!style) return;
    this.#counters.enter(style, depth);
    const { content } = style;
    const text = contentText(content, host, (name) => this.#counters.valuesOf(name));
    const isPicture = !text && content.startsWith('url(');
    // A pseudo-element that shows nothing, such as a clearfix, needs no element.
    if (!text.trim() && !isPicture && style.borderWidth === '0px' && /^rgba\(0, 0, 0, 0\) none/.test(style.background))
      return;
    const names = [...PROPERTIES, 'width', 'height', ...(isPicture ? ['content'] : [])];
    const declarations = ['all:unset', ...names.map((name) => `${name}:${style.getPropertyValue(name)}`)];
    // The computed width is rounded and may be a little too small, so text that has one line is kept from wrapping.
    if (parseFloat(style.height) < 2 * parseFloat(style.fontSize)) declarations.push('text-wrap:nowrap');
    this.found.push({ host, pseudo, text, declarations: `${declarations.join('!important;')}!important` });
  }
}

export function* generateContent(root: Element, styles: FrameStyles): Work {
  const generator = new Generator();
  yield* generator.visit(root, 0);
  styles.addRules(`${GENERATED_TAG}::before, ${GENERATED_TAG}::after { content: none !important }`);
  for (const { host, pseudo, text, declarations } of generator.found) {
    const element = host.ownerDocument.createElement(GENERATED_TAG);
    element.style.cssText = declarations;
    element.textContent = text;
    (host.shadowRoot ?? host)[pseudo === '::before' ? 'prepend' : 'append'](element);
    styles.override(host, 'content:none', pseudo);
  }
  styles.apply();
}
