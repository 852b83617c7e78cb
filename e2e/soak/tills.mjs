// The apps of the soak. Each lives in one page, and writes what becomes of a ticket into its `attempt`.
import { QueueWorker } from '../../dist/spool/queue/queue-worker.js';

const RETRY_MS = 1000;

/** Calls `print()` itself. */
export class DirectTill {
  printer;
  #page;
  #connecting;
  #pending = new Map();

  constructor(page, connect) {
    this.#page = page;
    this.#connecting = this.#connect(connect);
  }

  print(attempt, signal) {
    return new Promise((resolve) => {
      const end = (result) => this.#pending.delete(attempt) && resolve(attempt.end(result));
      this.#pending.set(attempt, end);
      this.#connecting
        .then((printer) => printer.print(attempt.ticket.content, { signal, onStart: () => attempt.start() }))
        .then(end, (error) => end({ error }));
    });
  }

  /** The page is gone. An app that noted `onStart` knows which jobs are in doubt. */
  leave() {
    for (const [{ startedAt }, end] of this.#pending)
      end({ error: { code: 'reloaded', delivery: startedAt === undefined ? 'none' : 'partial', message: '' } });
  }

  async #connect(connect) {
    while (!(this.printer = await connect().catch(() => undefined)))
      await new Promise((resolve) => this.#page.clock.after(RETRY_MS, resolve));
    return this.printer;
  }
}

/** Leaves its jobs to the spool's worker. `kept` is what outlives the page: the store, and who waits for which job. */
export class SpoolTill {
  #worker;
  #kept;

  constructor(page, connect, kept) {
    const { store, waiting } = (this.#kept = kept);
    const inPage =
      (name) =>
      (...all) =>
        page.call(() => store[name](...all));
    this.#worker = new QueueWorker({
      store: { all: inPage('all'), move: inPage('move'), prune: inPage('prune') },
      connect,
      contentOf: ({ content }) => content.bytes,
      interruptedMessage: 'The page was reloaded while the job was printing.',
      keepDays: 30,
      clock: page.clock,
      isLoading: () => false,
      onJob: (record) => waiting.get(record.id)(record),
      onProgress() {},
      onPrinter() {},
      onError() {},
    });
    void this.#worker.run();
  }

  get printer() {
    return this.#worker.printer;
  }

  print(attempt) {
    const { store, waiting } = this.#kept;
    const id = String(waiting.size);
    return new Promise((resolve) => {
      waiting.set(id, ({ state, outcome, warnings, error }) => {
        if (state === 'printing') attempt.start();
        if (state === 'printing' || state === 'queued') return;
        const delivery = state === 'unsure' ? 'partial' : 'none';
        resolve(attempt.end(state === 'printed' ? { outcome, warnings } : { error: { ...error, delivery } }));
      });
      store.add(id, { bytes: attempt.ticket.bytes });
      this.#worker.wake();
    });
  }

  leave() {}
}
