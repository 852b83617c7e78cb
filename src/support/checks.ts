import { type ErrorCode, PrintError, quote } from './errors.js';

/** Checks a value that came from outside, and returns a copy that can be trusted. */
export type Check<T> = (value: unknown) => T;

/** A failed check. Its path is built while the stack unwinds, so valid input costs no work for paths. */
export class CheckError extends Error {
  path = '';
}

export function refuse(expected: string, value: unknown): never {
  throw new CheckError(
    value === undefined ? `is missing: it must be ${expected}` : `must be ${expected}, not ${quote(value)}`,
  );
}

function withPathStep(error: unknown, step: string): unknown {
  if (error instanceof CheckError) error.path = step + error.path;
  return error;
}

export const string: Check<string> = (value) => (typeof value === 'string' ? value : refuse('a string', value));

export const boolean: Check<boolean> = (value) => (typeof value === 'boolean' ? value : refuse('true or false', value));

export function matching(pattern: RegExp, expected: string): Check<string> {
  return (value) => (typeof value === 'string' && pattern.test(value) ? value : refuse(expected, value));
}

export function integer(min: number, max: number): Check<number> {
  return (value) =>
    typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max
      ? value
      : refuse(`a whole number from ${min} to ${max}`, value);
}

export function oneOf<const T extends string | number>(...options: readonly T[]): Check<T> {
  return (value) => (options.includes(value as T) ? (value as T) : refuse(`one of ${options.join(', ')}`, value));
}

export function list<T>(item: Check<T>): Check<T[]> {
  return (value) => {
    if (!Array.isArray(value)) return refuse('a list', value);
    // V8 reserves 17 slots for an array that grows by push(), which wastes memory in every row of a long table.
    const copy = new Array<T>(value.length);
    let index = 0;
    try {
      for (; index < copy.length; index++) copy[index] = item(value[index]);
    } catch (error) {
      throw withPathStep(error, `[${index}]`);
    }
    return copy;
  };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export type Shape<T> = { [K in keyof T]-?: Check<Exclude<T[K], undefined>> };

/**
 * Checks an object's fields. Unknown keys are refused, because a misspelt key would otherwise be dropped in silence.
 */
export function object<T>(shape: Shape<T>, ...required: (keyof T & string)[]): Check<T> {
  return fieldsOf(shape, required, undefined);
}

/** Like `object`, but `null` counts as a missing field, because many servers write missing fields that way. */
export function nullableObject<T>(shape: Shape<T>, ...required: (keyof T & string)[]): Check<T> {
  return fieldsOf(shape, required, null);
}

function fieldsOf<T>(shape: Shape<T>, required: string[], absent: null | undefined): Check<T> {
  const checks = new Map<string, Check<unknown>>(Object.entries(shape));
  return (value) => {
    if (!isRecord(value)) return refuse('an object', value);
    const copy: Record<string, unknown> = {};
    let key = '';
    try {
      for (key in value) {
        const check = checks.get(key);
        if (!check) throw new CheckError(`is not known: use ${[...checks.keys()].join(', ')}`);
        const field = value[key];
        if (field !== undefined && field !== absent) copy[key] = check(field);
      }
      for (key of required) if (copy[key] === undefined) checks.get(key)?.(value[key]);
    } catch (error) {
      throw withPathStep(error, `.${key}`);
    }
    return copy as T;
  };
}

/** Runs a check. A failure becomes a `PrintError` whose message reads "`subject`.path must be …". */
export function checked<T>(check: Check<T>, value: unknown, subject: string | (() => string), code: ErrorCode): T {
  try {
    return check(value);
  } catch (error) {
    if (!(error instanceof CheckError)) throw error;
    throw new PrintError(code, `${typeof subject === 'string' ? subject : subject()}${error.path} ${error.message}.`);
  }
}
