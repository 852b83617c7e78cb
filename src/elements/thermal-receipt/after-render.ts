// Reads a receipt once a framework's pending update has reached the DOM, however that framework schedules it.
import { ignore, PrintError } from '../../support/errors.js';
import { nextTask } from '../../support/slices.js';

/** A page that is not hidden may still get no frames, as in a frame that is out of view. */
const LONGEST_FRAME_MS = 100;
const LONGEST_HIDDEN_WAIT_MS = 10_000;

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/** Frame requests are numbered in turn, so a gap between two of ours shows that others have asked for a frame. */
function nextFrameNumber(): number {
  const number = globalThis.requestAnimationFrame?.(ignore) ?? 0;
  globalThis.cancelAnimationFrame?.(number);
  return number;
}

/** Callbacks run in the order of their requests, so this resolves after those that are pending. */
function nextFrameWithin(limit: number): Promise<void> {
  return new Promise((resolve) => {
    globalThis.requestAnimationFrame?.(() => resolve());
    setTimeout(resolve, limit);
  });
}

export class AfterRender<Content> {
  readonly #take: () => Content;
  #changes = 0;
  #prints = 0;
  /** The count of changes when the last print was asked for. */
  #changesAtPrint = 0;
  /** Our last frame request, for as long as the page is hidden and the markup has not changed in hiding. */
  #hiddenFrame: number | undefined;

  constructor(take: () => Content) {
    this.#take = take;
  }

  attach(): void {
    document.addEventListener('visibilitychange', this.#onVisibility);
    this.#onVisibility();
  }

  detach(): void {
    document.removeEventListener('visibilitychange', this.#onVisibility);
    this.#hiddenFrame = undefined;
  }

  noteChange(): void {
    this.#changes++;
    this.#hiddenFrame = undefined;
  }

  notePrint(): void {
    this.#prints++;
    this.#changesAtPrint = this.#changes;
  }

  async read(): Promise<Content> {
    const atCall = this.#changes;
    const timer = sleep(0);
    const frame = document.hidden ? undefined : nextFrameWithin(LONGEST_FRAME_MS);
    // Vue, Lit and Svelte update in a microtask, and React in a task at the latest. Neither is slowed in a hidden tab.
    await nextTask().then(nextTask);
    const [changes, prints] = [this.#changes, this.#prints];
    if (changes !== atCall) return this.#take();
    const unchanged = this.#takeIfValid();
    // Zoneless Angular updates at a timer or a frame, whichever is first. Others use only one of the two.
    await timer;
    await nextTask();
    if (this.#changes === changes) await (frame ?? this.#waitForHiddenFrame());
    // A change that another print() came after belongs to that one: nothing was pending for this.
    const isAnothers = this.#prints !== prints && this.#changesAtPrint !== changes;
    return isAnothers && unchanged ? unchanged : this.#take();
  }

  readonly #onVisibility = (): void => {
    this.#hiddenFrame = document.hidden ? nextFrameNumber() : undefined;
  };

  #takeIfValid(): Content | undefined {
    try {
      return this.#take();
    } catch {
      return undefined;
    }
  }

  /** A hidden page gets no frames. If an update is waiting for one, the markup still holds the previous order. */
  async #waitForHiddenFrame(): Promise<void> {
    if (this.#hiddenFrame === undefined) return;
    const number = nextFrameNumber();
    if (number - this.#hiddenFrame <= 1) {
      this.#hiddenFrame = number;
      return;
    }
    const [changes, prints] = [this.#changes, this.#prints];
    await nextFrameWithin(LONGEST_HIDDEN_WAIT_MS);
    if (this.#prints === prints && (!document.hidden || this.#changes !== changes)) return;
    throw new PrintError(
      'timeout',
      '<thermal-receipt> printed nothing: the page is hidden, and its update seems to wait for an animation frame. Bring the markup up to date at once, and call print() without afterRender.',
    );
  }
}
