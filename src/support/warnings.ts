/** Something that printed otherwise than it was written. */
export interface Warning {
  code: 'control-character' | 'missing-glyph' | 'unsupported' | 'empty' | 'style-sheet' | 'unreadable' | 'no-answer';
  message: string;
  /** The first element of the markup that it is about, where that is known. It is not enumerable. */
  readonly element?: Element;
}

/** Gives an error or a warning its element, unless it has one. Hidden, so that it can still be stored and posted. */
export function withElement<T extends object>(subject: T, element: Element | undefined): T {
  const isKnown = (subject as { element?: Element }).element !== undefined;
  return element && !isKnown ? Object.defineProperty(subject, 'element', { value: element }) : subject;
}

/** Collects warnings, each once. */
export class Warnings {
  /** The element that is being worked on. */
  currentElement: Element | undefined;
  readonly #byMessage = new Map<string, Warning>();

  add(code: Warning['code'], message: string, element = this.currentElement): void {
    if (!this.#byMessage.has(message)) this.#byMessage.set(message, withElement({ code, message }, element));
  }

  get list(): Warning[] {
    return [...this.#byMessage.values()];
  }
}
