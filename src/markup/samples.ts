const FIRST = 200;
const MOST = 500;

/** The elements that stand for a receipt of any length: its first ones, and after them the first of each kind. */
export class Samples {
  readonly elements = new Set<Element>();
  /** Those that are the first of their kind. */
  readonly novel = new Set<Element>();
  readonly #kinds = new Set<string>();

  get wantsAll(): boolean {
    return this.elements.size < FIRST;
  }

  note(element: Element): void {
    if (this.elements.size >= MOST) return;
    const kind = kindOf(element);
    if (!this.#kinds.has(kind)) {
      this.#kinds.add(kind);
      this.novel.add(element);
    } else if (!this.wantsAll) return;
    this.elements.add(element);
  }
}

/** What a selector is likely to tell elements apart by. Numbered ids are all of one kind. */
function kindOf(element: Element): string {
  let kind = element.localName;
  if (!element.hasAttributes()) return kind;
  for (const name of element.getAttributeNames()) {
    kind += ` ${name}`;
    if (name === 'class') kind += element.getAttribute(name);
    else if (name === 'id') kind += element.id.replace(/\d+/g, '');
  }
  return kind;
}
