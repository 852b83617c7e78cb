// Reads a receipt once a framework's pending update has reached the DOM, however that framework schedules it.
import { ignore, PrintError } from './errors.js';
import { nextTask } from './slices.js';

/** A visible page may still get no animation frames, as in an iframe that is out of view, so the wait has a limit. */
const LONGEST_FRAME_MS = 100;
/** How long a job waits for a hidden page to be shown again. The jobs behind it wait too, so it then fails. */
const LONGEST_HIDDEN_WAIT_MS = 10_000;

export const ALL_MUTATIONS = { subtree: true, childList: true, characterData: true, attributes: true };

const sleep = (ms: number): Promise<void> => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * Browsers number frame requests consecutively. A gap between two of our numbers shows that other code has requested an
 * animation frame.
 */
function nextFrameNumber(): number {
  const number = globalThis.requestAnimationFrame?.(ignore) ?? 0;
  globalThis.cancelAnimationFrame?.(number);
  return number;
}

/** Resolves after the frame callbacks that are already pending, since they run in order, or after `limit` ms. */
function nextFrameWithin(limit: number): Promise<void> {
  return new Promise((resolve) => {
    globalThis.requestAnimationFrame?.(() => resolve());
    setTimeout(resolve, limit);
  });
}

function takeIfValid<Content>(take: () => Content): Content | undefined {
  try {
    return take();
  } catch {
    return undefined;
  }
}

/** One for each element. Its owner reports the element's changes and prints, which show when an update has arrived. */
export class AfterRender {
  #changes = 0;
  #prints = 0;
  /** The value of `#changes` at the last call of `print()`. */
  #changesAtPrint = 0;
  /**
   * The number of our last frame request. It is set only while the page is hidden and the markup has not changed since.
   */
  #hiddenFrame: number | undefined;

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

  /** Calls `take` once the pending update, if there is one, has reached the DOM. */
  async read<Content>(take: () => Content): Promise<Content> {
    const atCall = this.#changes;
    const timer = sleep(0);
    const frame = document.hidden ? undefined : nextFrameWithin(LONGEST_FRAME_MS);
    // Vue, Lit and Svelte update in a microtask, and React in a task at the latest. Neither is slowed in a hidden tab.
    await nextTask().then(nextTask);
    const [changes, prints] = [this.#changes, this.#prints];
    if (changes !== atCall) return take();
    const unchanged = takeIfValid(take);
    // Zoneless Angular updates at a timer or a frame, whichever is first. Others use only one of the two.
    await timer;
    await nextTask();
    if (this.#changes === changes) await (frame ?? this.#waitForHiddenFrame());
    // If another print() followed the change, the change belongs to that print, and this one keeps the earlier content.
    const isAnothers = this.#prints !== prints && this.#changesAtPrint !== changes;
    return isAnothers && unchanged ? unchanged : take();
  }

  readonly #onVisibility = (): void => {
    this.#hiddenFrame = document.hidden ? nextFrameNumber() : undefined;
  };

  /**
   * A hidden page gets no animation frames. If an update is waiting for one, the markup still holds the previous order,
   * so this waits for the page to be shown and rejects if it is not.
   */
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
      'Nothing was printed: the page is hidden, and its update seems to wait for an animation frame. Bring the markup up to date at once, and leave afterRender out.',
    );
  }
}
