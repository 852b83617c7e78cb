import { messageOf, PrintError } from './errors.js';

/** A part of the library that loads once, on first use. A failed load is tried again at the next call. */
export interface Lazy<T> {
  (): Promise<T>;
  /**
   * Returns the part if it has loaded, and throws a `NotLoaded` otherwise. Synchronous code uses this inside
   * `whenLoaded`.
   */
  now(): T;
}

/** Thrown by synchronous code that needs a part which has not loaded. `whenLoaded` waits for it and tries again. */
export class NotLoaded extends Error {
  readonly loading: Promise<unknown>;

  constructor(loading: Promise<unknown>) {
    super('A part of the library is still loading.');
    this.loading = loading;
  }
}

/** The parts of every module that the app has imported so far, for `preload()`. */
export const lazyParts = new Set<Lazy<unknown>>();

/** The small parts that any receipt may need. A connected page loads them a little later, in case its network fails. */
export const commonParts = new Set<Lazy<unknown>>();

export function lazy<T>(part: string, load: () => Promise<T>, use?: 'common'): Lazy<T> {
  let loading: Promise<T> | undefined;
  let loaded: T | undefined;
  const get = (): Promise<T> =>
    (loading ??= load().then(
      (value) => (loaded = value),
      (cause: unknown) => {
        loading = undefined;
        if (cause instanceof PrintError) throw cause;
        throw new PrintError(
          'load-failed',
          `Could not load ${part} (${messageOf(cause)}). To print offline, call preload() while the page is online.`,
          { cause },
        );
      },
    ));
  const now = (): T => {
    if (loaded === undefined) throw new NotLoaded(get());
    return loaded;
  };
  const loader = Object.assign(get, { now });
  lazyParts.add(loader);
  if (use) commonParts.add(loader);
  return loader;
}

/** Runs `attempt` from the start again whenever it finds that it needs another part. */
export async function whenLoaded<T>(attempt: () => T | Promise<T>): Promise<T> {
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof NotLoaded)) throw error;
      await error.loading;
    }
  }
}
