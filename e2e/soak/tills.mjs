// The apps of the soak. Each lives in one page, and writes what becomes of a ticket into its `attempt`.
import { QueueWorker } from '../../dist/spool/queue/queue-worker.js';

const RETRY_MS = 1000;
const POLL_MS = 250;

/**
 * Calls `print()` itself. With `handsOver` it passes no `onStart`, so that the bridge may print a job without asking the
 * page again. Such an app must then count each job as started once the one before it has ended.
 */
export class DirectTill {
  printer;
  page;
  #connecting;
  #handsOver;
  #pending = new Map();

  constructor(page, connect, handsOver) {
    this.page = page;
    this.#handsOver = handsOver;
    this.#connecting = this.#connect(connect);
  }

  print(attempt, signal) {
    return new Promise((resolve) => {
      const startNext = () => this.#handsOver && this.#pending.keys().next().value?.start();
      const end = (result) => {
        const wasFirst = this.#pending.keys().next().value === attempt;
        if (this.#pending.delete(attempt)) resolve(attempt.end(result));
        if (wasFirst && !this.page.gone) startNext();
      };
      if (this.#pending.set(attempt, end).size === 1) startNext();
      const onStart = this.#handsOver ? undefined : () => attempt.start();
      this.#connecting
        .then((printer) => printer.print(attempt.ticket.content, { signal, onStart }))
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
      await new Promise((resolve) => this.page.clock.after(RETRY_MS, resolve));
    return this.printer;
  }
}

/** What a job of the spool, or an order of the bridge, comes to. */
function resultOf({ state, outcome, warnings, error }) {
  if (state === 'printed') return { outcome, warnings };
  return { error: { ...error, delivery: state === 'unsure' ? 'partial' : 'none' } };
}

/** Leaves its jobs to the spool's worker. `kept` is what outlives the page: the store, and who waits for which job. */
export class SpoolTill {
  page;
  #worker;
  #kept;

  constructor(page, connect, kept) {
    this.page = page;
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
        resolve(attempt.end(resultOf({ state, outcome, warnings, error })));
      });
      store.add(id, { bytes: attempt.ticket.bytes });
      this.#worker.wake();
    });
  }

  leave() {}
}

/** A server that sends orders to the bridge by HTTP. It repeats any request that gets no answer, with the same id. */
export class BackEnd {
  #host;
  #attempts = new Map();
  #sending = Promise.resolve();

  constructor(host) {
    this.#host = host;
    host.orders.onMove = ({ id, state }) => state === 'printing' && this.#attempts.get(id).start();
  }

  async print(attempt) {
    const id = String(this.#attempts.size);
    this.#attempts.set(id, attempt);
    await (this.#sending = this.#sending.then(() => this.#request('PUT', id, attempt.ticket.bytes)));
    for (;;) {
      const job = await this.#request('GET', id);
      if (job.state !== 'queued' && job.state !== 'printing') return attempt.end(resultOf(job));
      await this.#wait(POLL_MS);
    }
  }

  async #request(...request) {
    for (;;) {
      const answer = await Promise.race([this.#host.request(...request), this.#wait(RETRY_MS)]);
      if (answer) return answer.body;
    }
  }

  #wait(duration) {
    return new Promise((resolve) => this.#host.clock.after(duration, resolve));
  }
}
