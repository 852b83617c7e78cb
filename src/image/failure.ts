import { messageOf, PrintError, quote } from '../support/errors.js';

export function isCrossOrigin(src: string): boolean {
  if (typeof location === 'undefined' || !/^(https?:)?\/\//i.test(src)) return false;
  return new URL(src, location.href).origin !== location.origin;
}

export function imageFailure(src: string, cause: unknown, remedy?: string): PrintError {
  if (cause instanceof PrintError) return cause;
  remedy ??= isCrossOrigin(src)
    ? 'It is on another origin, which must allow it with a CORS header; or serve it from this one.'
    : 'Check its address and its format.';
  return new PrintError('image-failed', `The image ${quote(src)} could not be read (${messageOf(cause)}). ${remedy}`, {
    cause,
  });
}
