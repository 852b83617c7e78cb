// How the bridge writes to its data folder.
import { createHash } from 'node:crypto';
import { mkdir, open, rename, rm } from 'node:fs/promises';
import { dirname } from 'node:path';
import { ignore, messageOf, PrintError } from '../../support/errors.js';
import { codeOf } from '../targets/target.js';

/** Receipts hold personal data, so only the bridge's own user may read the files. */
export const PRIVATE_FILE = 0o600;
export const PRIVATE_FOLDER = 0o700;
export const TEMPORARY_SUFFIX = '.tmp';

/** Ids and names come from outside. Their hash is a safe file name on every system, whatever they contain. */
export function fileNameFor(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

/** Makes the folder's list of files survive a power cut. Windows cannot open a folder to do this. */
async function syncFolder(path: string): Promise<void> {
  if (process.platform === 'win32') return;
  const folder = await open(path, 'r');
  await folder.sync().finally(() => folder.close());
}

/** Makes a folder and its missing parents, so that they survive a power cut. */
export async function makeFolder(path: string): Promise<void> {
  const first = await mkdir(path, { recursive: true, mode: PRIVATE_FOLDER });
  if (first === undefined) return;
  for (let made = path; made.length >= first.length; made = dirname(made)) await syncFolder(dirname(made));
}

/** Resolves when the file is on the disk. After a crash at any moment, it has either its old or its new content. */
export async function writeDurably(path: string, content: string | Uint8Array): Promise<void> {
  const temporary = path + TEMPORARY_SUFFIX;
  try {
    const file = await open(temporary, 'w', PRIVATE_FILE);
    try {
      await file.writeFile(content);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(ignore);
    throw error;
  }
  await syncFolder(dirname(path));
}

export function isDiskFull(cause: unknown): boolean {
  return codeOf(cause) === 'ENOSPC' || codeOf(cause) === 'EDQUOT';
}

export function storageError(folder: string, cause: unknown): PrintError {
  if (cause instanceof PrintError) return cause;
  const message = isDiskFull(cause)
    ? `The disk that holds ${folder} is full. Free some space.`
    : `The bridge cannot keep its data in ${folder} (${codeOf(cause) ?? messageOf(cause)}). Let its user write there, or choose another folder with --data.`;
  return new PrintError('storage-failed', message, { cause });
}
