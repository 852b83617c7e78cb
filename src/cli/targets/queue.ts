import { writeFile } from 'node:fs/promises';
import { ignore, messageOf, PrintError } from '../../support/errors.js';
import { linesOf, ProgramError, runProgram } from './program.js';
import type { Spooler } from './spooler.js';
import type { Inspection, Outlet, Target } from './target.js';
import { windowsSpooler } from './windows-spooler.js';

/** A queue must get a job whole or not at all, so the job is collected in memory first, up to this size. */
export const MAX_DOCUMENT_BYTES = 32 * 2 ** 20;

const ONE_WAY: Inspection = { twoWay: false, serial: false };

const cups: Spooler = {
  list: async () => linesOf(await runProgram('lpstat', ['-e'])),
  async submit(queue, input) {
    await runProgram('lp', ['-d', queue, '-o', 'raw', '-t', 'Receipt'], { input });
  },
  remedy: 'Check that CUPS runs, and that its lp and lpstat are installed (cups-client on Debian).',
};

export const spooler: Spooler = process.platform === 'win32' ? windowsSpooler() : cups;

function documentOutlet(submit: (document: Uint8Array) => Promise<void>): Outlet {
  let parts: Uint8Array[] = [];
  let size = 0;
  return {
    async write(bytes): Promise<void> {
      size += bytes.length;
      if (size > MAX_DOCUMENT_BYTES)
        throw new PrintError('limit-exceeded', 'A job for a system queue may have 32 MiB at most. Print it in parts.');
      // The bytes are copied, because a small view could keep a large buffer alive.
      parts.push(Uint8Array.from(bytes));
    },
    async finish(): Promise<void> {
      if (size) await submit(Buffer.concat(parts));
    },
    async drop(): Promise<void> {
      parts = [];
      size = 0;
    },
  };
}

/** A queue of CUPS or of Windows, which is given the bytes raw. */
export function queueTarget(queue: string): Target {
  const submit = (document: Uint8Array): Promise<void> =>
    spooler.submit(queue, document).catch((cause: unknown) => {
      const tookNothing = cause instanceof ProgramError && cause.reason !== 'interrupted';
      throw new PrintError(
        'printer-error',
        `The queue "${queue}" did not take the job (${messageOf(cause)}). ${spooler.remedy}`,
        { cause, delivery: tookNothing ? 'none' : 'partial' },
      );
    });
  let isChecked = false;
  return {
    address: `queue:${queue.toLowerCase()}`,
    queued: true,
    async inspect(): Promise<Inspection> {
      // Listing starts a program, which is slow on Windows. So it is repeated only while the queue is missing.
      if (isChecked) return ONE_WAY;
      // Where the queues cannot be listed, the first job will say what is wrong.
      const names = (await spooler.list().catch(ignore)) ?? [];
      if (names.length && !names.some((name) => name.toLowerCase() === queue.toLowerCase()))
        throw new PrintError(
          'disconnected',
          `This computer has no queue "${queue}". The bridge's command "printers" lists those that it has.`,
        );
      isChecked = true;
      return ONE_WAY;
    },
    connect: async () => documentOutlet(submit),
  };
}

/** A shared Windows queue, which takes a job as a file. It needs no PowerShell. */
export function shareTarget(path: string): Target {
  const submit = (document: Uint8Array): Promise<void> =>
    writeFile(path, document).catch((cause: NodeJS.ErrnoException) => {
      throw new PrintError(
        'printer-error',
        `The share ${path} did not take the job (${cause.code}). Check that the printer is shared under this name.`,
        { cause, delivery: cause.syscall === 'open' ? 'none' : 'partial' },
      );
    });
  return {
    address: path,
    queued: true,
    inspect: async () => ONE_WAY,
    connect: async () => documentOutlet(submit),
  };
}
