// A preview costs several times as much as encoding, on the same thread. So all previews wait while a job starts.
import type { PrintOptions } from '../printer/printer.js';

/** Previews wait no longer than this, because a job may wait a long time for paper. */
const LONGEST_HOLD_MS = 1000;

const holds = new Set<Promise<void>>();

/** Holds previews back for some time, or until the returned function is called. */
export function holdPreviews(limit: number): () => void {
  let release!: () => void;
  const hold = new Promise<void>((resolve) => {
    const timer = setTimeout(() => release(), limit);
    release = (): void => {
      clearTimeout(timer);
      holds.delete(hold);
      resolve();
    };
  });
  holds.add(hold);
  return release;
}

/** Runs a print, and holds previews back until its first bytes have gone. */
export async function aheadOfPreviews<Options extends PrintOptions, Result>(
  options: Options | undefined,
  print: (options: Options) => Promise<Result>,
): Promise<Result> {
  const release = holdPreviews(LONGEST_HOLD_MS);
  const onProgress: PrintOptions['onProgress'] = (progress) => {
    if (progress.sent) release();
    options?.onProgress?.(progress);
  };
  try {
    return await print({ ...options, onProgress } as Options);
  } finally {
    release();
  }
}

/** Waits for the jobs that are starting now. Later ones do not count, or a busy kiosk would never show a preview. */
export async function previewsAllowed(): Promise<void> {
  await Promise.all(holds);
}
