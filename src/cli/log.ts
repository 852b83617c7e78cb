import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { PRIVATE_FILE, PRIVATE_FOLDER } from './data/files.js';

export type Log = (line: string) => void;

/** A page or a queue tries again every second, and the same line is logged only this often. */
const REPEAT_MS = 60_000;
/** A log file of this size, about 25,000 jobs, is renamed to FILE.old, so that it cannot fill the disk. */
const MAX_FILE_BYTES = 5 * 2 ** 20;

/** Leaves out a line that was logged lately. Once `most` lines are remembered, it leaves out every new one as well. */
export function withoutRepeats(log: Log, { most = Infinity } = {}): Log {
  const loggedAt = new Map<string, number>();
  return (line) => {
    const now = performance.now();
    for (const [old, time] of loggedAt) {
      if (now - time < REPEAT_MS) break;
      loggedAt.delete(old);
    }
    if (loggedAt.has(line) || loggedAt.size >= most) return;
    loggedAt.set(line, now);
    log(line);
  };
}

/** The local time with its offset, as in 2026-03-01T18:05:09+01:00, since a shop compares it with its own clock. */
function timestamp(): string {
  const east = -new Date().getTimezoneOffset();
  const offset = new Date(Math.abs(east) * 60_000).toISOString().slice(11, 16);
  return `${new Date(Date.now() + east * 60_000).toISOString().slice(0, 19)}${east < 0 ? '-' : '+'}${offset}`;
}

function append(file: string, text: string): void {
  mkdirSync(dirname(file), { recursive: true, mode: PRIVATE_FOLDER });
  if ((statSync(file, { throwIfNoEntry: false })?.size ?? 0) >= MAX_FILE_BYTES) renameSync(file, `${file}.old`);
  appendFileSync(file, text, { mode: PRIVATE_FILE });
}

/** Writes each line with its time to the file, or to standard error if there is none or it cannot be written. */
export function timedLog(file?: string): Log {
  return (line) => {
    // Text from a request must not be able to start a line of its own, or to control a terminal.
    const text = `${timestamp()} ${line.replace(/\p{Cc}+/gu, ' ')}\n`;
    try {
      if (file) return append(file, text);
    } catch {
      // A log that cannot be written must not stop the printing.
    }
    process.stderr.write(text);
  };
}
