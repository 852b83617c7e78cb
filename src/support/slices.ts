/** Long work as a generator. It yields wherever it may be paused. */
export type Work<T = void> = Generator<void, T, void>;

/** A slice leaves the browser some of a 16 ms frame for input and painting. */
const SLICE_MS = 12;

/** Lets other tasks run. Unlike a timer, a message is not slowed down in a hidden tab. */
export function nextTask(): Promise<void> {
  // Jest's jsdom has no MessageChannel.
  if (typeof MessageChannel === 'undefined') return new Promise((resolve) => setTimeout(resolve));
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = (): void => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

/** Runs work in short slices, so that the page stays responsive. */
export async function runInSlices<T>(work: Work<T>, startedAt = performance.now()): Promise<T> {
  for (let pauseAt = startedAt + SLICE_MS; ;) {
    if (performance.now() > pauseAt) {
      await nextTask();
      pauseAt = performance.now() + SLICE_MS;
    }
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** Runs work to its end without a pause. */
export function runAtOnce<T>(work: Work<T>): T {
  for (let step = work.next(); ; step = work.next()) if (step.done) return step.value;
}
