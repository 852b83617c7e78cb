// The `afterRender` option of fromHtml(). An element is observed only while a call waits for its update.
import { AfterRender, ALL_MUTATIONS } from '../support/after-render.js';
import { PrintError } from '../support/errors.js';

interface Watch {
  afterRender: AfterRender;
  observer: MutationObserver;
  /** How many calls are waiting. */
  calls: number;
}

const watches = new WeakMap<Element, Watch>();

function startWatching(root: Element): Watch {
  const afterRender = new AfterRender();
  const observer = new MutationObserver(() => afterRender.noteChange());
  for (const tree of [root, root.shadowRoot]) if (tree) observer.observe(tree, ALL_MUTATIONS);
  afterRender.attach();
  return { afterRender, observer, calls: 0 };
}

/** Tells the calls that wait on this element of a later call, so that they do not take its update for their own. */
export function notePrint(root: Element): void {
  const watch = watches.get(root);
  if (watch?.observer.takeRecords().length) watch.afterRender.noteChange();
  watch?.afterRender.notePrint();
}

/** Calls `copy` once a framework's pending update has reached `root`. */
export async function copyAfterRender<Copy>(root: Element, copy: () => Copy): Promise<Copy> {
  const watch = watches.get(root) ?? startWatching(root);
  const wasOnPage = root.isConnected;
  watches.set(root, watch);
  watch.calls++;
  try {
    return await watch.afterRender.read(() => {
      // An element that the framework has replaced still holds the previous order.
      if (root.isConnected || !wasOnPage) return copy();
      throw new PrintError(
        'invalid-argument',
        `The render removed the <${root.localName}> that fromHtml() was given. Pass an element that stays, such as its parent.`,
      );
    });
  } finally {
    if (--watch.calls === 0) {
      watch.observer.disconnect();
      watch.afterRender.detach();
      watches.delete(root);
    }
  }
}
