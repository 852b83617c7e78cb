/** Asking for computed styles is slow. This many elements cover an ordinary receipt completely. */
const ALWAYS_SAMPLED = 200;
/** The limit keeps the check quick for a long report in which every row has its own class. */
const MAX_SAMPLED = 500;

/**
 * The elements to compare with the style sheets: the first ones of the receipt, and after them the first of each kind.
 */
export class ElementSample {
  readonly elements = new Set<Element>();
  /** The sampled elements that are the first of their kind. */
  readonly firstOfKind = new Set<Element>();
  readonly #kinds = new Set<string>();

  /** Offers an element for the sample. `names` are the names of its attributes. */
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

/** Gives a key of what selectors usually match on. Ids that differ only in their digits get the same key. */
function kindOf(element: Element, tag: string, names: string[]): string {
  let kind = tag;
  for (const name of names) {
    if (name === 'class') kind += `.${element.getAttribute(name)}`;
    else if (name === 'id') kind += `#${element.id.replace(/\d+/g, '')}`;
    else if (name !== 'align' && name !== 'style') kind += `[${name}`;
  }
  return kind;
}
