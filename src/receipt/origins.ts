// The elements that blocks were read from, so that an error or a warning can point to one.
import { PrintError } from '../support/errors.js';
import { withElement } from '../support/warnings.js';

const origins = new WeakMap<object, Element>();

/** Records a block's element. Elements are recorded from the inside out, so the innermost one is kept. */
export function recordOrigin<T extends object>(block: T, element: Element | undefined): T {
  if (element && !origins.has(block)) origins.set(block, element);
  return block;
}

export function originOf(block: object): Element | undefined {
  return origins.get(block);
}

/** Returns the error, which now points to the element. */
export function attachElement(error: unknown, element: Element | undefined): unknown {
  return error instanceof PrintError ? withElement(error, element) : error;
}

/** Returns the error, which now points to the block's element. */
export function attachOrigin(error: unknown, block: object): unknown {
  return attachElement(error, originOf(block));
}
