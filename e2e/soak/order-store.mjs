import { MemoryStore } from '../../src/spool/queue/memory-store.fixture.mjs';

/** The bridge's store of orders, in memory. Real files would let simulated time race ahead, so they have their own tests. */
export class OrderStore extends MemoryStore {
  /** It is called with each record that has changed. */
  onMove = () => {};

  /** The store as one process sees it: a process that has died changes nothing more. */
  seenFrom(process) {
    const methods = {
      add: async (record) => this.records.set(record.id, record).get(record.id),
      get: async (id) => this.records.get(id),
      all: (...all) => this.all(...all),
      prune: () => this.prune(),
      readDocument: async (id) => ({
        mediaType: 'application/octet-stream',
        bytes: this.records.get(id).content.bytes,
      }),
      move: async (...all) => {
        const record = await this.move(...all);
        if (record) this.onMove(record);
        return record;
      },
    };
    const inProcess = ([name, method]) => [name, (...all) => process.call(() => method(...all))];
    return Object.fromEntries(Object.entries(methods).map(inProcess));
  }
}
