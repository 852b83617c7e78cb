/** Something that printed otherwise than it was written. */
export interface Warning {
  /**
   * The kind of warning.
   * - `control-character`: one was left out of the text.
   * - `missing-glyph`: no font has a character.
   * - `unsupported`: the printer or the library cannot do something, or has ignored an option.
   * - `empty`: there is nothing to print.
   * - `style-sheet`: a style sheet would have hidden something or changed the layout.
   * - `unreadable`: a style sheet, font or picture could not be read.
   * - `no-answer`: the printer has never answered, so nothing is known of the paper.
   * - `guessed-model`: the printer's model is a guess.
   */
  code:
    | 'control-character'
    | 'missing-glyph'
    | 'unsupported'
    | 'empty'
    | 'style-sheet'
    | 'unreadable'
    | 'no-answer'
    | 'guessed-model';
  /** What has happened, in English. */
  message: string;
  /** The first markup element that caused the warning, where that is known. The property is not enumerable. */
  readonly element?: Element;
}

/**
 * Sets the `element` of an error or a warning, unless it has one. The property is not enumerable, so the object can
 * still be stored and posted to another tab.
 */
export function withElement<T extends object>(subject: T, element: Element | undefined): T {
  const isKnown = (subject as { element?: Element }).element !== undefined;
  return element && !isKnown ? Object.defineProperty(subject, 'element', { value: element }) : subject;
}

/** Collects warnings, and keeps only the first with each message. */
export class Warnings {
  /** The element that is being processed. A new warning points to it by default. */
  currentElement: Element | undefined;
  readonly #byMessage = new Map<string, Warning>();

  add(code: Warning['code'], message: string, element = this.currentElement): void {
    if (!this.#byMessage.has(message)) this.#byMessage.set(message, withElement({ code, message }, element));
  }

  get list(): Warning[] {
    return [...this.#byMessage.values()];
  }
}
