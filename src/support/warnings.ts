/** Something that printed otherwise than it was written. */
export interface Warning {
  code: 'control-character' | 'missing-glyph' | 'unsupported' | 'empty' | 'style-sheet' | 'unreadable' | 'no-answer';
  message: string;
}

/** Collects warnings, each once. */
export class Warnings {
  readonly #byMessage = new Map<string, Warning>();

  add(code: Warning['code'], message: string): void {
    this.#byMessage.set(message, { code, message });
  }

  get list(): Warning[] {
    return [...this.#byMessage.values()];
  }
}
