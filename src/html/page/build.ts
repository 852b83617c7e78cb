import { EMPTY_TAGS } from '../../markup/thermal-tags.js';
import { quote } from '../../support/errors.js';
import type { Work } from '../../support/slices.js';
import type { Warnings } from '../../support/warnings.js';
import { codeOf } from '../../text/characters.js';
import type { CopiedElement, CopiedNode } from '../copy/types.js';
import { attributesAsCss } from '../thermal-tags.js';
import { type PrintCss, ROOT_MARK } from '../css/print-css.js';
import type { FrameStyles } from '../css/frame-styles.js';

/** What XML cannot hold, and no printer prints. */
export const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]|\p{Cs}/gu;

/** Measuring a word takes time in proportion to the lines of its node, so long text is split into many. */
const LONG_TEXT = /[^]{1,2000}\S*/gu;

/** The copy as live elements in the frame. */
export interface BuiltTree {
  root: Element;
  /** Whether the root's own box is no part of the receipt. */
  isHolder: boolean;
  ancestors: Element[];
  /** The addresses of the pictures that elements are still to show. */
  pictures: Map<Element, string>;
  unprintable: Element[];
  hasShadows: boolean;
  /** Styles that wait for a file. */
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

  constructor(site: BuildContext) {
    this.#context = site;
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
      // Written as <thermal-cut />, it has swallowed what follows.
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
    for (const part of printable.length > 2000 ? (printable.match(LONG_TEXT) ?? []) : [printable]) parent.append(part);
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
    // Unlike the attribute, the object model needs no style-src.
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

export function* buildTree(tree: CopiedElement, site: BuildContext): Work<BuiltTree> {
  const builder = new TreeBuilder(site);
  const fragment = site.document.createDocumentFragment();
  yield* builder.append(fragment, [tree]);
  site.document.documentElement.remove();
  site.document.append(fragment);
  site.document.documentElement.setAttribute(ROOT_MARK, '');
  return builder.built as BuiltTree;
}
