import { LimitCounter } from '../../receipt/limits.js';
import { Warnings } from '../../support/warnings.js';
import type { CopiedElement, CopiedNode } from './types.js';

const HTML = 'http://www.w3.org/1999/xhtml';

/**
 * These elements show nothing, or would load or run something. An empty `<template>` replaces each, so that
 * `:first-child` and the like still match the same elements.
 */
const INERT = /^(script|style|link|meta|base|title|head|noscript|template|source|track|thermal-(printer|paper))$/;
const UNPRINTABLE = /^(iframe|frame|frameset|object|embed|video|audio)$/;

/** Names that XML takes, since the layout is drawn as part of an SVG. That leaves out `@click` and `:class`. */
const XML_NAME = /^[a-z_][\w.-]*$/i;
const LEFT_OUT = /^(on|xmlns$|src(set|doc)?$|loading$|autofocus$|nonce$)/i;

/** What a dark theme puts on `<html>` or `<body>`. */
const DARK_CLASS = /(^|\s)(dark|dark-(mode|theme)|theme-dark)(?=\s|$)/g;
const THEME_ATTRIBUTE = /theme|mode|scheme/;

function pictureAddress(image: HTMLImageElement): string {
  return image.getAttribute('src')?.trim() ? image.src : image.currentSrc || image.srcset.trim().split(/,?\s/)[0];
}

function setFlag({ attributes }: CopiedElement, name: string, isOn: boolean): void {
  if (isOn) attributes[name] = '';
  else delete attributes[name];
}

/** Copies DOM as plain data, without anything that could run. */
export class NodeCopier {
  readonly names = new Set<string>();
  readonly warnings = new Warnings();
  readonly shadows = new Map<ShadowRoot, NonNullable<CopiedElement['shadow']>>();
  /** The `<img>` elements by their addresses. */
  readonly images = new Map<string, HTMLImageElement>();
  /** The elements that SVG content refers to by id, such as symbols and gradients. */
  readonly references = new Set<Element>();
  readonly #limits = new LimitCounter();

  /** The element without its content. */
  shell(element: Element): CopiedElement {
    const { localName, namespaceURI } = element;
    if (INERT.test(localName)) return { tag: 'template', attributes: {}, children: [] };
    const copy: CopiedElement = { tag: XML_NAME.test(localName) ? localName : 'span', attributes: {}, children: [] };
    if (namespaceURI !== HTML) copy.namespace = namespaceURI ?? undefined;
    for (const name of element.getAttributeNames()) {
      const plain = name === 'xlink:href' ? 'href' : name;
      if (XML_NAME.test(plain) && !LEFT_OUT.test(plain)) copy.attributes[plain] = element.getAttribute(name) as string;
    }
    if (copy.attributes.id) this.names.add(`#${copy.attributes.id}`);
    if (copy.attributes.class) for (const name of element.classList) this.names.add(`.${name}`);
    if (!UNPRINTABLE.test(localName)) return copy;
    return { ...copy, tag: 'span', attributes: { ...copy.attributes, title: localName }, role: 'unprintable' };
  }

  ancestor(element: Element): CopiedElement {
    const copy = this.shell(element);
    const { attributes } = copy;
    if (attributes.class) attributes.class = attributes.class.replace(DARK_CLASS, '');
    for (const name in attributes)
      if (attributes[name] === 'dark' && THEME_ATTRIBUTE.test(name)) attributes[name] = 'light';
    if (copy.tag === 'details' || copy.tag === 'dialog') attributes.open = '';
    return { ...copy, role: 'ancestor' };
  }

  shadow(root: ShadowRoot, children: CopiedNode[]): NonNullable<CopiedElement['shadow']> {
    const shadow = { children, sheets: [] };
    this.shadows.set(root, shadow);
    return shadow;
  }

  whole(element: Element, insideShadow = false): CopiedElement {
    const copy = this.shell(element);
    if (copy.tag === 'template' || copy.role) return copy;
    this.#limits.enter();
    // If the slot's host lies outside the copy, nothing would fill the slot, so its assigned nodes are copied into it.
    const assigned = copy.tag === 'slot' && !insideShadow ? (element as HTMLSlotElement).assignedNodes?.() : undefined;
    copy.children = this.#nodes(assigned?.length ? assigned : element.childNodes, insideShadow);
    const { shadowRoot } = element;
    if (shadowRoot && copy.tag !== 'thermal-receipt')
      copy.shadow = this.shadow(shadowRoot, this.#nodes(shadowRoot.childNodes, true));
    if (copy.namespace) this.#noteReferences(element, copy);
    else this.#copyState(element, copy);
    this.#limits.leave();
    return copy;
  }

  #nodes(nodes: Iterable<Node>, insideShadow: boolean): CopiedNode[] {
    const copies: CopiedNode[] = [];
    for (const node of nodes) {
      if (node.nodeType === Node.ELEMENT_NODE) copies.push(this.whole(node as Element, insideShadow));
      else if (node.nodeType === Node.TEXT_NODE) copies.push(this.#limits.text((node as Text).data));
    }
    return copies;
  }

  #noteReferences(element: Element, copy: CopiedElement): void {
    const { attributes } = copy;
    if (copy.tag === 'image') copy.picture = attributes.href;
    for (const name of ['href', 'fill', 'stroke', 'clip-path', 'mask']) {
      const id = (name === 'href' ? /^#(.+)/ : /^url\(["']?#([^"')]+)/).exec(attributes[name] ?? '')?.[1];
      const target = id && (element.getRootNode() as Partial<Document>).getElementById?.(id);
      if (target && target.namespaceURI === element.namespaceURI) this.references.add(target);
    }
  }

  /** Copies the state that is not in attributes, such as the value of a field or the pixels of a canvas. */
  #copyState(element: Element, copy: CopiedElement): void {
    if (copy.tag === 'img') {
      copy.picture = pictureAddress(element as HTMLImageElement);
      this.images.set(copy.picture, element as HTMLImageElement);
    } else if (copy.tag === 'canvas') this.#copyCanvas(element as HTMLCanvasElement, copy);
    else if (copy.tag === 'textarea') copy.children = [(element as HTMLTextAreaElement).value];
    else if (copy.tag === 'option') setFlag(copy, 'selected', (element as HTMLOptionElement).selected);
    else if (copy.tag === 'input') {
      const { type, value, checked, src } = element as HTMLInputElement;
      copy.attributes.value = type === 'password' ? '*'.repeat(value.length) : value;
      if (type === 'image') Object.assign(copy, { tag: 'img', picture: src });
      else if (!value) delete copy.attributes.value;
      setFlag(copy, 'checked', checked);
    }
  }

  #copyCanvas(canvas: HTMLCanvasElement, copy: CopiedElement): void {
    copy.children = [];
    try {
      if (canvas.width && canvas.height) copy.picture = canvas.toDataURL();
    } catch {
      const name = canvas.id ? `<canvas id="${canvas.id}">` : 'A <canvas>';
      this.warnings.add('unreadable', `${name} was left out: it shows a picture from another origin without CORS.`);
    }
  }
}
