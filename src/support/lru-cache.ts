/** A map with a limit. When it is full, a new entry replaces the one that was used longest ago. */
export class LruCache<Key, Value> {
  readonly #limit: number;
  readonly #entries = new Map<Key, Value>();

  constructor(limit: number) {
    this.#limit = limit;
  }

  get(key: Key): Value | undefined {
    const value = this.#entries.get(key);
    return value === undefined ? undefined : this.set(key, value);
  }

  /** Returns the value. */
  set(key: Key, value: Value): Value {
    // A Map iterates in the order of insertion, so the entry is inserted again to become the newest.
    this.#entries.delete(key);
    this.#entries.set(key, value);
    if (this.#entries.size > this.#limit) this.#entries.delete(this.#entries.keys().next().value as Key);
    return value;
  }
}
