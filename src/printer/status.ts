import type { Status } from '../languages/protocol.js';

/** Whether the status says that the printer cannot print now. */
export function isStopped({ online, coverOpen, paper, error }: Status): boolean {
  return online === false || coverOpen === true || paper === 'out' || Boolean(error);
}

export function sameStatus(a: Status, b: Status): boolean {
  return (['online', 'coverOpen', 'paper', 'drawerOpen', 'error'] as const).every((key) => a[key] === b[key]);
}
