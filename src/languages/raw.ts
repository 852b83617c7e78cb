import type { Profile } from '../profiles/types.js';
import { PrintError } from '../support/errors.js';
import { type Encoded, JobWriter, type Segment } from './job-writer.js';
import { mnemonicOf, type Table } from './table/command.js';
import { type Token, tokenize } from './table/decoder.js';

/** By their names in the table. */
export interface PictureCommands {
  /** Those that carry or print a picture's dots. */
  dots: ReadonlySet<string>;
  /** Those that can stand between two bands of one picture. */
  between: ReadonlySet<string>;
}

export interface Consequence {
  /** How far it moves the paper. A segment ends only after such a command, where a boundary is certain. */
  dots?: number;
  effect?: Segment['effect'];
  /** Whether what follows is recorded or passed on, so that a status query must not be put into it. */
  sealed?: boolean;
}

export interface RawRules {
  table: Table;
  pictures: PictureCommands;
  consequence(token: Extract<Token, { name: string }>, sealed: boolean, lineSpacing: number): Consequence;
}

/** Adds commands that someone else made, unchanged, and finds the places where they may be paused. */
export function writeRaw(out: JobWriter, bytes: Uint8Array, rules: RawRules, lineSpacing: number): void {
  let sealed = false;
  let dots = 0;
  for (const token of tokenize(rules.table, bytes)) {
    if (token.kind === 'truncated')
      throw new PrintError(
        'invalid-receipt',
        `The raw bytes end inside the command ${mnemonicOf(token.bytes.subarray(0, 3))} at offset ${token.offset}, which would swallow what is printed next.`,
      );
    const consequence: Consequence = token.kind === 'command' ? rules.consequence(token, sealed, lineSpacing) : {};
    const { effect } = consequence;
    if (effect && !sealed) {
      out.boundary(dots);
      dots = 0;
    }
    out.bytes(token.bytes);
    const name = token.kind === 'command' ? token.name : '';
    if (rules.pictures.dots.has(name)) out.wroteDots(out.length - token.bytes.length);
    else if (!rules.pictures.between.has(name)) out.endPicture();
    sealed = consequence.sealed ?? sealed;
    // Text wraps by itself after about 32 characters on narrow paper.
    dots += consequence.dots ?? (token.kind === 'text' ? Math.floor(token.bytes.length / 33) * lineSpacing : 0);
    if (sealed || (consequence.dots === undefined && !effect)) continue;
    out.boundary(dots, effect);
    dots = 0;
  }
  if (sealed)
    throw new PrintError(
      'invalid-receipt',
      'The raw bytes leave a macro open or the printer deselected, which would swallow what is printed next.',
    );
  out.endPicture();
  out.boundary(dots);
}

export function splitRaw(bytes: Uint8Array, rules: RawRules, profile: Profile): Encoded {
  const out = new JobWriter(profile);
  writeRaw(out, bytes, rules, profile.lineSpacing);
  return out.finish();
}
