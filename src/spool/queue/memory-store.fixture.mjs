/** What a `QueueWorker` needs of a `JobStore`, in memory, so that a spool can run in Node and in simulated time. */
export class MemoryStore {
  records = new Map();

  add(id, content) {
    this.records.set(id, { version: 1, id, state: 'queued', submittedAt: 0, updatedAt: 0, warnings: [], content });
  }

  async all(state, count) {
    return [...this.records.values()].filter((record) => record.state === state).slice(0, count);
  }

  async move(id, from, changes, attempt) {
    const old = this.records.get(id);
    if (!old || !from.includes(old.state) || (attempt && old.attempt !== attempt)) return undefined;
    this.records.set(id, { ...old, ...changes });
    return this.records.get(id);
  }

  async prune() {}
}
