// The back end's side of the bridge. These are plain HTTP requests, so any language can make them.
import { setTimeout as sleep } from 'node:timers/promises';

const ATTEMPTS = 3;
const RETRY_MS = 1000;
const TIMEOUT_MS = 10_000;

function ticket({ id, name, dish, note }) {
  return {
    version: 1,
    content: [
      { type: 'text', text: `ONLINE ${id.slice(0, 8)}`, invert: true, scaleX: 2, scaleY: 2 },
      { type: 'text', text: dish, scaleY: 2 },
      // A customer's words stay text. They cannot become a command for the printer.
      { type: 'text', text: `For ${name}` },
      { type: 'text', text: note, bold: true },
    ],
  };
}

export function kitchenAt({ url, token }) {
  /** Resolves with the bridge's status and JSON. The JSON is the job, or `{ code, message }` after a refusal. */
  async function request(method, id, receipt) {
    for (let attempt = 1; ; attempt++) {
      try {
        const response = await fetch(new URL(`/printers/kitchen/jobs/${encodeURIComponent(id)}`, url), {
          method,
          headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
          body: JSON.stringify(receipt),
          signal: AbortSignal.timeout(TIMEOUT_MS),
        });
        return { status: response.status, body: await response.json() };
      } catch (error) {
        // The bridge may have stored the job and only the answer was lost. An id prints once, so a retry is safe.
        if (attempt === ATTEMPTS) throw error;
        await sleep(RETRY_MS);
      }
    }
  }

  return {
    send: (order) => request('PUT', order.id, ticket(order)),
    find: (id) => request('GET', id),
  };
}
