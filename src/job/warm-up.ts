// Code is slow when it first runs. So a page that has connected encodes a few throwaway receipts while it is idle.
import type { Profile } from '../profiles/types.js';
import { ignore } from '../support/errors.js';
import { commonParts } from '../support/lazy.js';
import { type Draft, type ParsedReceipt, READ, type ReceiptSource } from './snapshot.js';

/** A printer or a spool. */
interface Target {
  readonly profile: Profile | undefined;
  readonly state: string;
  encode(source: ReceiptSource): Promise<unknown>;
}

/** Encodes a receipt for the target, and throws the job away. */
export type Rehearse = (content: ParsedReceipt | Draft) => Promise<unknown>;
export type WarmUp = (rehearse: Rehearse) => Promise<unknown>;

/** Safari has no idle callbacks. A pause of a few frames lets its input and painting go first. */
const PAUSE_MS = 50;
/** The common parts load this long after connecting, when the page's own start and an early first sale are over. */
const COMMON_PARTS_MS = 30_000;

/** What is still to run. Each part of the library that the page uses adds its own. */
export const warmUps = new Set<WarmUp>();
let target: Target | undefined;
let isRunning = false;
let hasPrinted = false;

/** Waits until the page is idle, between two steps. It rejects once the warm-up has no more use. */
export async function whenIdle(): Promise<void> {
  await new Promise((resolve) => globalThis.requestIdleCallback?.(resolve) ?? setTimeout(resolve, PAUSE_MS));
  if (hasPrinted || target?.state === 'closed') throw new Error('The warm-up has ended.');
}

const rehearse: Rehearse = async (content) => {
  await whenIdle();
  return target?.encode({ [READ]: () => content } as unknown as ReceiptSource);
};

async function run(): Promise<void> {
  if (isRunning || !target) return;
  isRunning = true;
  // The loop also meets those that are added while it runs.
  for (const warmUp of warmUps) {
    await whenIdle()
      .finally(() => warmUps.delete(warmUp))
      .then(() => warmUp(rehearse))
      // A real print meets the same fault, and reports it.
      .catch(ignore);
  }
  isRunning = false;
}

export function addWarmUp(warmUp: WarmUp): void {
  warmUps.add(warmUp);
  void run();
}

async function loadCommonParts(): Promise<void> {
  // A browser remembers a module that has failed to load, so nothing is tried while it is offline.
  for (const part of commonParts) if (navigator.onLine) await part().catch(ignore);
}

/** It does nothing in Node, in a worker or under jsdom. */
export function startWarmUp(connected: Target): void {
  if (!globalThis.document?.fonts) return;
  setTimeout(loadCommonParts, COMMON_PARTS_MS);
  if (hasPrinted) return;
  target = connected;
  void run();
}

/** A real receipt does the same work, and must not share the thread with a throwaway one. */
export function endWarmUp(): void {
  hasPrinted = true;
  target = undefined;
}
