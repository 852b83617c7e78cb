import type { Profile } from '../profiles/types.js';
import { PrintError } from '../support/errors.js';
import { runAtOnce, type Work } from '../support/slices.js';
import { type Encoded, JobWriter, type Segment } from './job-writer.js';
import { mnemonicOf, type Table } from './table/command.js';
import { type Token, tokensOf } from './table/decoder.js';

/** The commands that make up pictures, by their names in the command table. */
export interface PictureCommands {
  /** Those that carry or print a picture's dots. */
  dots: ReadonlySet<string>;
  /** Those that can stand between two bands of one picture. */
  between: ReadonlySet<string>;
}

export interface CommandEffect {
  /** How far it moves the paper. A segment ends only after a command that does, since no line is half built there. */
  dots?: number;
  effect?: Segment['effect'];
  /** Whether what follows is recorded or passed on, so that a status query must not be put into it. */
  captured?: boolean;
  /** How many times as tall as usual the characters are from here on. */
  scale?: number;
  /** The line spacing from here on. It is used only if it is wider than the profile's. */
  spacing?: number;
}

const CHARACTER_HEIGHT = 24;
/** Text wraps by itself at about this many characters on the narrowest paper. */
const WRAP_LENGTH = 33;

export interface RawRules {
  table: Table;
  pictures: PictureCommands;
  effectOf(
    token: Extract<Token, { name: string }>,
    captured: boolean,
    lineSpacing: number,
    cutterGap?: number,
  ): CommandEffect;
}

/** Divides raw bytes into segments, at the places where a pause or a query does no harm. */
export function* segmentRaw(bytes: Uint8Array, rules: RawRules, profile: Profile): Work<Encoded> {
  const { cutterGap } = profile;
  const out = new JobWriter(profile);
  let captured = false;
  let dots = 0;
  let count = 0;
  let scale = 1;
  let spacing = 0;
  /** The scale of the tallest character in the line so far. */
  let tallest = 1;
  out.reserve(bytes.length);
  for (const token of tokensOf(rules.table, bytes)) {
    if (++count % 1024 === 0) yield;
    if (token.kind === 'truncated')
      throw new PrintError(
        'invalid-receipt',
        `The raw bytes end inside the command ${mnemonicOf(token.bytes.subarray(0, 3))} at offset ${token.offset}, which would swallow what is printed next.`,
      );
    if (token.kind === 'text') tallest = Math.max(tallest, scale);
    const lineSpacing = Math.max(profile.lineSpacing, spacing, tallest * CHARACTER_HEIGHT);
    const result: CommandEffect =
      token.kind === 'command' ? rules.effectOf(token, captured, lineSpacing, cutterGap) : {};
    scale = result.scale ?? scale;
    spacing = result.spacing ?? spacing;
    if (result.dots !== undefined) tallest = 1;
    const { effect } = result;
    if (effect && !captured) {
      out.boundary(dots);
      dots = 0;
    }
    out.bytes(token.bytes);
    const name = token.kind === 'command' ? token.name : '';
    if (rules.pictures.dots.has(name)) out.wroteDots(out.length - token.bytes.length);
    else if (!rules.pictures.between.has(name)) out.endPicture();
    captured = result.captured ?? captured;
    dots += result.dots ?? (token.kind === 'text' ? Math.floor(token.bytes.length / WRAP_LENGTH) * lineSpacing : 0);
    if (captured || (result.dots === undefined && !effect)) continue;
    out.boundary(dots, effect);
    dots = 0;
  }
  if (captured)
    throw new PrintError(
      'invalid-receipt',
      'The raw bytes leave a macro open or the printer deselected, which would swallow what is printed next.',
    );
  out.boundary(dots);
  return out.finish();
}

export function splitRaw(bytes: Uint8Array, rules: RawRules, profile: Profile): Encoded {
  return runAtOnce(segmentRaw(bytes, rules, profile));
}
