const ALWAYS_SAMPLED = 200;
const MAX_SAMPLED = 500;

/** The elements that stand for a receipt of any length: its first ones, and after them the first of each kind. */
export class ElementSample {
  readonly elements = new Set<Element>();
  /** Those that are the first of their kind. */
  readonly firstOfKind = new Set<Element>();
  readonly #kinds = new Set<string>();

  /** `names` are those of its attributes. */
  note(element: Element, tag: string, names: string[]): void {
    if (this.elements.size >= MAX_SAMPLED) return;
    const kind = kindOf(element, tag, names);
    if (!this.#kinds.has(kind)) {
      this.#kinds.add(kind);
      this.firstOfKind.add(element);
    } else if (this.elements.size >= ALWAYS_SAMPLED) return;
    this.elements.add(element);
  }
}

/** What a selector is likely to tell elements apart by. Numbered ids are all of one kind. */
function kindOf(element: Element, tag: string, names: string[]): string {
  let kind = tag;
  for (const name of names) {
    if (name === 'class') kind += `.${element.getAttribute(name)}`;
    else if (name === 'id') kind += `#${element.id.replace(/\d+/g, '')}`;
    else if (name !== 'align' && name !== 'style') kind += `[${name}`;
  }
  return kind;
}
