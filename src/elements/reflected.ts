import { attributeName } from '../markup/own-attributes.js';

/** On a server there is no `HTMLElement`, and importing must still work. */
const Base = (globalThis.HTMLElement ?? Object) as typeof HTMLElement;

/** An element with a property for each attribute. Reading a property gives the attribute's text. */
export type Reflected<Attributes> = HTMLElement & { [K in keyof Attributes]-?: Attributes[K] | string | null };

/**
 * A base class whose properties are its attributes. A receipt is read from attributes, so a property that a framework
 * sets must reach them at once, and not at some later update.
 */
export function reflecting<Attributes>(
  properties: readonly (keyof Attributes & string)[],
): new () => Reflected<Attributes> {
  class Reflecting extends Base {
    connectedCallback(): void {
      // A value that was set before the element was defined hides the accessor, so it is set again through the
      // accessor.
      for (const property of properties.filter((name) => Object.hasOwn(this, name))) {
        const value: unknown = Reflect.get(this, property);
        Reflect.deleteProperty(this, property);
        Reflect.set(this, property, value);
      }
    }
  }
  for (const property of properties) {
    const name = attributeName(property);
    Object.defineProperty(Reflecting.prototype, property, {
      get(this: HTMLElement): string | null {
        return this.getAttribute(name);
      },
      set(this: HTMLElement, value: unknown): void {
        if (value === undefined || value === null) this.removeAttribute(name);
        else this.setAttribute(name, value === true ? '' : String(value));
      },
    });
  }
  return Reflecting as unknown as new () => Reflected<Attributes>;
}
