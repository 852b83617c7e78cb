// A web page as the driver meets it: its timers may be throttled, it may stand still, and it may be gone at any moment.

const never = () => new Promise(() => {});

/** `target` with some members replaced. It also works on objects with private fields. */
export function altered(target, members) {
  return new Proxy(target, {
    get(_, key) {
      const value = key in members ? members[key] : target[key];
      return typeof value === 'function' ? value.bind(target) : value;
    },
  });
}

export class Page {
  gone = false;
  #world;
  #hidden;
  #items;
  /** What waits for the page to run again. Undefined while it runs. */
  #held;
  #closers = new Set();
  #leave;
  /** It resolves when the page is gone. */
  left = new Promise((resolve) => (this.#leave = resolve));

  /** `items` is the origin's storage, which outlives the page. */
  constructor(world, items, hidden) {
    this.#world = world;
    this.#items = items;
    this.#hidden = hidden;
  }

  /** For links, which the browser closes even when the page is gone. */
  linkClock = {
    now: () => this.#world.now(),
    after: (delay, callback) => {
      const now = this.#world.now();
      let cancelled = false;
      // A hidden tab's timers fire on whole seconds.
      const due = this.#hidden ? Math.ceil((now + delay) / 1000) * 1000 : now + delay;
      const cancel = this.#world.after(due - now, () => this.#task(() => cancelled || callback()));
      return () => {
        cancelled = true;
        cancel();
      };
    },
  };

  clock = {
    now: () => this.#world.now(),
    after: (delay, callback) => this.linkClock.after(delay, () => this.gone || callback()),
  };

  storage = {
    getItem: (key) => this.#items.get(key) ?? null,
    setItem: (key, value) => this.gone || this.#items.set(key, value),
    removeItem: (key) => this.gone || this.#items.delete(key),
  };

  /** Runs `task` as one of the page's own: not while it stands still, and not once it is gone. */
  run(task) {
    this.#task(() => this.gone || task());
  }

  /** The browser calls `close` when the page goes. */
  closeOnLeaving(close) {
    this.#closers.add(close);
  }

  /** Starts something outside the page. The page hears of the result only while it runs. */
  async call(start) {
    if (this.gone) return never();
    const [result] = await Promise.allSettled([start()]);
    await new Promise((resolve) => this.#task(() => this.gone || resolve()));
    if (result.status === 'rejected') throw result.reason;
    return result.value;
  }

  /** The transport as this page sees it. */
  through(transport) {
    const open = async (listener) => {
      const later = (name) => (value) => this.#task(() => this.gone || listener[name](value));
      const link = await transport.open({ ...listener, data: later('data'), lost: later('lost') });
      const close = () => this.#closers.delete(close) && link.close();
      this.#closers.add(close);
      if (this.gone) await close();
      return altered(link, { write: (...all) => this.call(() => link.write(...all)), close: () => this.call(close) });
    };
    return altered(transport, { open: (listener) => this.call(() => open(listener)) });
  }

  /** As in `alert()` or sleep. Returns the function that lets it go on. */
  pause() {
    this.#held = [];
    return async () => {
      for (let task; (task = this.#held.shift());)
        await new Promise((resolve) => this.#world.after(0, () => resolve(task())));
      this.#held = undefined;
    };
  }

  /** As in a reload: the driver gets no chance to tidy up. */
  async leave() {
    this.gone = true;
    this.#leave();
    await Promise.all([...this.#closers].map((close) => close()));
  }

  #task(task) {
    if (this.#held) this.#held.push(() => void task());
    else task();
  }
}
