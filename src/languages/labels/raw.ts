// Finds the ends of labels in raw bytes, which is also how a page's job reaches the bridge.
import { labelDots } from '../../profiles/label.js';
import type { Profile } from '../../profiles/types.js';
import type { Work } from '../../support/slices.js';
import { type Encoded, JobWriter } from '../job-writer.js';
import { type Token, type TokenReader, tokensOf } from '../table/decoder.js';
import { TYPICAL_HEIGHT } from './syntax.js';

export interface LabelEffect {
  /** The height in dots of the labels from here on. */
  height?: number;
  /** How many copies of this label are printed. */
  copies?: number;
  /** Whether it prints the label. */
  prints?: boolean;
  /** Whether a query after it does no harm. */
  endsField?: boolean;
  /** Whether what follows cannot be read with certainty, such as binary data or a changed syntax. */
  hidesRest?: boolean;
}

export interface RawLabelRules {
  syntax: TokenReader;
  effectOf(token: Token, profile: Profile): LabelEffect;
}

/** Whatever cannot be read stays in one segment, so that no query is put inside it and the job is not confirmed. */
export function* segmentLabels(
  bytes: Uint8Array,
  { syntax, effectOf }: RawLabelRules,
  profile: Profile,
): Work<Encoded> {
  const out = new JobWriter(profile);
  let height = labelDots(profile.label?.height ?? TYPICAL_HEIGHT, profile);
  let copies = 1;
  out.reserve(bytes.length);
  for (const token of tokensOf(syntax, bytes)) {
    const effect = effectOf(token, profile);
    if (effect.hidesRest || token.kind === 'truncated') {
      out.bytes(bytes.subarray(token.offset));
      out.boundary(height, 'answers');
      break;
    }
    out.bytes(token.bytes);
    height = effect.height || height;
    copies = effect.copies || copies;
    if (effect.endsField) out.boundary(0);
    if (!effect.prints) continue;
    out.boundary(height * copies, 'prints');
    copies = 1;
    yield;
  }
  return out.finish();
}
