import { EMPTY_TAGS } from '../../markup/thermal-tags.js';
import { quote } from '../../support/errors.js';
import type { Work } from '../../support/slices.js';
import type { Warnings } from '../../support/warnings.js';
import { codeOf } from '../../text/characters.js';
import type { CopiedElement, CopiedNode } from '../copy/types.js';
import { attributesAsCss } from '../thermal-tags.js';
import { type PrintCss, ROOT_MARK } from '../css/print-css.js';
import type { FrameStyles } from '../css/frame-styles.js';

/** Characters that XML cannot hold. The layout is drawn as part of an SVG, and no printer prints them anyway. */
export const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|\p{Cs}/gu;

/** Measuring a word takes time in proportion to the lines of its text node, so long text is split into many nodes. */
const NODE_CHARACTERS = 2000;
const LONG_TEXT = new RegExp(String.raw`[^]{1,${NODE_CHARACTERS}}\S*`, 'gu');

/** The copy as live elements in the frame. */
export interface BuiltTree {
  root: Element;
  /** Whether the root's own box is no part of the receipt. */
  isHolder: boolean;
  ancestors: Element[];
  /** For each element that shows a picture, the address that is still to be loaded. */
  pictures: Map<Element, string>;
  unprintable: Element[];
  hasShadows: boolean;
  /** Each of these resolves when a style that needs a file has been applied. */
  loads: Promise<unknown>[];
}

export interface BuildContext {
  document: Document;
  base: string;
  css: PrintCss;
  styles: FrameStyles;
  warnings: Warnings;
}

class TreeBuilder {
  readonly built: Omit<BuiltTree, 'root'> & Partial<BuiltTree> = {
    isHolder: false,
    ancestors: [],
    pictures: new Map(),
    unprintable: [],
    hasShadows: false,
    loads: [],
  };
  readonly #context: BuildContext;
  #count = 0;

  constructor(context: BuildContext) {
    this.#context = context;
  }

  *append(parent: ParentNode, nodes: CopiedNode[]): Work {
    for (const node of nodes) {
      if (typeof node === 'string') {
        this.#appendText(parent, node);
        continue;
      }
      const element = parent.appendChild(this.#create(node, parent));
      this.#noteRole(element, node);
      if (node.shadow) yield* this.#attachShadow(element, node.shadow);
      // HTML has no self-closing custom elements, so the parser puts what follows <thermal-cut /> inside it. Those
      // children belong to the parent.
      yield* this.append(EMPTY_TAGS.has(node.tag) ? parent : element, node.children);
      if (++this.#count % 256 === 0) yield;
    }
  }

  #appendText(parent: ParentNode, text: string): void {
    const printable = text.replace(NOT_XML, (character) => {
      this.#context.warnings.add(
        'control-character',
        `${codeOf(character)} is not a printable character and was left out.`,
      );
      return '';
    });
    const parts = printable.length > NODE_CHARACTERS ? (printable.match(LONG_TEXT) ?? []) : [printable];
    for (const part of parts) parent.append(part);
  }

  #create({ tag, namespace, attributes, picture }: CopiedElement, parent: ParentNode): Element {
    const { document, css, base, warnings } = this.#context;
    const element = namespace ? document.createElementNS(namespace, tag) : document.createElement(tag);
    for (const name in attributes)
      if (name !== 'style' && name !== 'background' && !(picture && name === 'href'))
        element.setAttribute(name, attributes[name].replace(NOT_XML, ''));
    if (picture !== undefined) this.built.pictures.set(element, picture);
    if (tag === 'use' && /^[^#]/.test(attributes.href ?? '')) {
      element.removeAttribute('href');
      warnings.add('unreadable', `The icon ${quote(attributes.href)} was left out. Put its <symbol> in the page.`);
    }

    const background = attributes.background ? `background-image:url(${JSON.stringify(attributes.background)});` : '';
    const own = background + attributesAsCss(element, parent) + (attributes.style ?? '');
    const { style } = element as Partial<HTMLElement>;
    if (!own || !style) return element;
    // A Content Security Policy without style-src refuses the `style` attribute, but allows `style.cssText`.
    const declarations = css.ofDeclarations(own.replace(NOT_XML, ''), base);
    if (typeof declarations === 'string') style.cssText = declarations;
    else this.built.loads.push(declarations.then((text) => (style.cssText = text)));
    return element;
  }

  #noteRole(element: Element, { role }: CopiedElement): void {
    const { built } = this;
    if (role === 'root' || role === 'holder') Object.assign(built, { root: element, isHolder: role === 'holder' });
    else if (role === 'ancestor') built.ancestors.push(element);
    else if (role === 'unprintable') built.unprintable.push(element);
    else if (role === 'sibling') this.#context.styles.override(element, 'display:none');
  }

  *#attachShadow(host: Element, { children, sheets }: NonNullable<CopiedElement['shadow']>): Work {
    const { css, styles } = this.#context;
    const shadowRoot = host.attachShadow({ mode: 'open' });
    this.built.hasShadows = true;
    this.built.loads.push(css.ofSheets(sheets).then((text) => styles.adopt(shadowRoot, text)));
    yield* this.append(shadowRoot, children);
  }
}

export function* buildTree(tree: CopiedElement, context: BuildContext): Work<BuiltTree> {
  const builder = new TreeBuilder(context);
  const fragment = context.document.createDocumentFragment();
  yield* builder.append(fragment, [tree]);
  context.document.documentElement.remove();
  context.document.append(fragment);
  context.document.documentElement.setAttribute(ROOT_MARK, '');
  return builder.built as BuiltTree;
}
