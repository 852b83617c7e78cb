/**
 * Starts the worker, or resolves with nothing where there can be none: in Node, under Trusted Types, and with a bundler
 * that does not follow `new Worker(new URL(…))`. Bundlers recognise only this very form of the call.
 */
export function startWorker(): Promise<Worker | undefined> {
  return new Promise((resolve) => {
    try {
      const worker = new Worker(new URL('./worker.js', import.meta.url), { type: 'module' });
      // PDF.js posts a message as soon as it is ready.
      worker.addEventListener('message', () => resolve(worker), { once: true });
      const giveUp = (event: Event): void => {
        // Otherwise the browser would also report the failure to the page, as an uncaught error.
        event.preventDefault();
        resolve(undefined);
      };
      worker.addEventListener('error', giveUp, { once: true });
    } catch {
      resolve(undefined);
    }
  });
}
