import { execFile } from 'node:child_process';
import { ignore } from '../../support/errors.js';

/** The system's programs normally end within a second or two. One that runs this long hangs, and is ended. */
export const LONGEST_RUN_MS = 60_000;

/** A program that did not succeed. */
export class ProgramError extends Error {
  /** `interrupted` means that it was stopped midway, so that what it has done is not known. */
  readonly reason: 'missing' | 'interrupted' | 'failed';

  constructor(reason: ProgramError['reason'], message: string) {
    super(message);
    this.reason = reason;
  }
}

/** Runs a program, never through a shell, and resolves with its output. */
export function runProgram(
  program: string,
  args: string[],
  { input, env }: { input?: Uint8Array; env?: NodeJS.ProcessEnv } = {},
): Promise<string> {
  return new Promise((resolve, reject) => {
    const options = { env, timeout: LONGEST_RUN_MS, windowsHide: true };
    const child = execFile(program, args, options, (error, output, complaint) => {
      if (!error) resolve(output);
      else if (error.code === 'ENOENT') reject(new ProgramError('missing', `${program} is not installed`));
      else if (error.signal) reject(new ProgramError('interrupted', `${program} did not finish`));
      else
        reject(
          new ProgramError('failed', (complaint || output).trim() || `${program} ended with the code ${error.code}`),
        );
    });
    // A program that fails early does not read its input, and its own message says more.
    child.stdin?.on('error', ignore).end(input);
  });
}

export function linesOf(output: string): string[] {
  return output.split(/\r?\n/).filter((line) => line.trim());
}
