import { mnemonicOf } from '../languages/table/command.js';
import { type Token, tokenize } from '../languages/table/decoder.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { ProfileInput } from '../profiles/types.js';
import { copyBytes, toLatin1 } from '../support/bytes.js';
import { JOB_KEYS } from '../job/job.js';
import { unknownOptions } from '../support/options.js';
import { isSupported, loadEmulation } from './emulations.js';

/** One command of a job, or a stretch of its text. */
export interface ListingEntry {
  /** The index of its first byte in the job. */
  offset: number;
  /** The number of its bytes. */
  length: number;
  /** As in the manuals, such as `ESC a`; or `text`. */
  command: string;
  /** What the command does, with its arguments. For text, it is the text itself. */
  description: string;
  /**
   * `unsupported`: the model lacks it. `out-of-range`: a printer ignores it. `truncated`: the job ends inside it.
   * `limit`: rendering stopped here, since the job asks for too much paper.
   */
  problem?: 'unknown' | 'truncated' | 'unsupported' | 'out-of-range' | 'limit';
}

function show(value: unknown): string {
  if (Array.isArray(value)) return `${value.length} entries`;
  if (!(value instanceof Uint8Array)) return String(value);
  return value.length <= 80 && value.every((byte) => byte >= 32 && byte < 127)
    ? JSON.stringify(toLatin1(value))
    : `${value.length} bytes`;
}

export function describe(token: Token, features: Set<string>): ListingEntry {
  const place = { offset: token.offset, length: token.bytes.length };
  const lacking = isSupported(token, features) ? {} : { problem: 'unsupported' as const };
  if (token.kind === 'text')
    return {
      ...place,
      command: 'text',
      description: toLatin1(token.bytes).replace(/[^ -~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16)}`),
      ...lacking,
    };
  if (!('command' in token))
    return {
      ...place,
      command: mnemonicOf(token.bytes.subarray(0, 3)),
      description: token.kind === 'unknown' ? 'Not a known command' : 'The job ends inside this command',
      problem: token.kind,
    };
  const args = Object.entries(token.args)
    .map(([name, value]) => `${name} ${show(value)}`)
    .join(', ');
  const description = args ? `${token.command.title} (${args})` : token.command.title;
  return {
    ...place,
    command: token.command.mnemonic,
    description,
    ...(token.kind === 'invalid' ? { problem: 'out-of-range' } : lacking),
  };
}

/**
 * Decodes any job into a readable listing.
 *
 * @param options `profile` is the model whose language the bytes are in.
 * @throws `invalid-profile` for a missing or wrong profile.
 * @example
 * ```ts
 * import { disassemble } from 'thermal-receipt/virtual';
 *
 * console.table(await disassemble(Uint8Array.of(0x1b, 0x61, 1), { profile: 'generic-80' }));
 * ```
 */
export async function disassemble(
  bytes: Uint8Array | ArrayBuffer,
  options: { profile: ProfileInput },
): Promise<ListingEntry[]> {
  unknownOptions('disassemble()', options, JOB_KEYS);
  const profile = resolveProfile(options?.profile);
  const copy = copyBytes(bytes);
  const features = new Set(profile.commands);
  return tokenize((await loadEmulation(profile)).syntax, copy).map((token) => describe(token, features));
}
