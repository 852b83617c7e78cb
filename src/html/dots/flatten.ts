// An SVG cannot hold shadow roots. A layout that has some is written out as it is rendered, with its computed styles.
import type { Work } from '../../support/slices.js';
import { childrenOf, generatedStyle, isReplaced, PSEUDOS, styleOf } from '../page/tree.js';

/**
 * Collects the names of the declared properties. Only those need to be written out, since the others keep their
 * defaults.
 */
function addDeclared(rules: CSSRuleList, names: Set<string>): void {
  for (const rule of rules) {
    const { style, cssRules } = rule as Partial<CSSStyleRule>;
    for (const name of style ?? []) names.add(name);
    if (cssRules) addDeclared(cssRules, names);
  }
}

function inlineNames(element: Element, names: Set<string>): void {
  for (const name of (element as Partial<HTMLElement>).style ?? []) names.add(name);
  for (const node of childrenOf(element)) if (node.nodeType === Node.ELEMENT_NODE) inlineNames(node as Element, names);
}

/**
 * For these properties, `getComputedStyle` gives the resulting size in pixels. Writing that out would keep margins from
 * collapsing, so the declared value is used.
 */
const RESOLVED = /^(width|height|(inline|block)-size|top|right|bottom|left|inset-|margin-|grid-template-|transform)/;

class Flattener {
  readonly rules = new Map<string, string>();
  readonly #names: string[];

  constructor(names: string[]) {
    this.#names = names;
  }

  *copy(element: Element): Work<Element> {
    const copy = element.ownerDocument.importNode(element, false);
    const style = styleOf(element);
    const isHidden = style.display === 'none';
    const own = isHidden ? '&{display:none}' : `&{${this.#declarations(style, element.computedStyleMap?.())}}`;
    const generated = PSEUDOS.map((pseudo) => {
      const part = isHidden || isReplaced(element) ? undefined : generatedStyle(element, pseudo);
      return part ? `&${pseudo}{${this.#declarations(part)}}` : '';
    });
    const rule = own + generated.join('');
    if (!this.rules.has(rule)) this.rules.set(rule, `c${this.rules.size}`);
    copy.removeAttribute('style');
    copy.setAttribute('class', this.rules.get(rule) as string);
    yield;
    for (const node of childrenOf(element))
      copy.append(node.nodeType === Node.ELEMENT_NODE ? yield* this.copy(node as Element) : node.cloneNode());
    return copy;
  }

  #declarations(style: CSSStyleDeclaration, typed?: StylePropertyMapReadOnly): string {
    const valueOf = (name: string): string =>
      (RESOLVED.test(name) && typed?.get(name)?.toString()) || style.getPropertyValue(name);
    return this.#names.map((name) => `${name}:${valueOf(name)}`).join(';');
  }
}

export function* flatten(html: Element, sheets: CSSStyleSheet[]): Work<{ tree: Element; css: string }> {
  const names = new Set(['display', 'content']);
  for (const sheet of sheets) addDeclared(sheet.cssRules, names);
  inlineNames(html, names);
  const wanted = [...(names.has('all') ? styleOf(html) : names)].filter(
    (name) => !/^(--|animation|transition)/.test(name),
  );
  const flattener = new Flattener(wanted);
  const tree = yield* flattener.copy(html);
  return { tree, css: [...flattener.rules].map(([rule, name]) => `.${name}{${rule}}`).join('') };
}
