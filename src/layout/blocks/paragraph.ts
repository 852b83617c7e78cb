import type { RuleBlock, Text } from '../../receipt/types.js';
import type { Paragraph } from '../../text/pieces.js';
import { FONT_A, heightOf } from '../../text/style.js';
import { wrap } from '../../text/wrap.js';
import type { Line } from '../items.js';
import { alignedAt, type MeasuredBlock, type Scope } from '../scope.js';

const RULES = { solid: '─', double: '═', dashed: '-', dotted: '.' };

/** Dots from the top of a line of this height to the top of the next line. */
export function advanceBelow(height: number, { lineHeight }: Pick<Text, 'lineHeight'>, { profile }: Scope): number {
  return Math.max(height, lineHeight ?? height + profile.lineSpacing - FONT_A.height);
}

export function placeLines(
  paragraph: Paragraph,
  format: Omit<Text, 'text'>,
  x: number,
  room: number,
  scope: Scope,
): Line[] {
  const align = format.align ?? (paragraph.rtl ? 'right' : 'left');
  const lines: Line[] = [];
  for (const { runs, width, style } of wrap(paragraph, room, scope.typesetter)) {
    const left = alignedAt(align, x, room, width);
    let height = runs.length ? 0 : style.height;
    for (const run of runs) {
      run.x += left;
      height = Math.max(height, heightOf(run));
    }
    const advance = advanceBelow(height, format, scope);
    lines.push({ type: 'line', runs, height, advance, upsideDown: false });
  }
  return lines;
}

/** One line of a character repeated as often as it fits, such as a rule or a leader. */
export function repeated(character: string, format: Omit<Text, 'text'>, x: number, room: number, scope: Scope): Line {
  const count = Math.max(0, Math.floor(room / Math.max(1, scope.typesetter.measure(character, format).max)));
  return placeLines(scope.typesetter.measure(character.repeat(count), format), format, x, Math.max(0, room), scope)[0];
}

export function ruleLine({ style = 'solid' }: RuleBlock, x: number, room: number, scope: Scope): Line {
  return repeated(RULES[style], {}, x, room, scope);
}

export function measureText(text: Text, scope: Scope): MeasuredBlock {
  const paragraph = scope.typesetter.measure(text.text, text);
  const { least, min, max } = paragraph;
  return {
    least,
    min,
    max,
    place: (x, width, flow) => placeLines(paragraph, text, x, width, scope).forEach((line) => flow.add(line)),
  };
}
