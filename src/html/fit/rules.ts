// The rules that a layout must keep on paper, and the warnings for those that no layout could keep.
import { PrintError, quote } from '../../support/errors.js';
import type { Warnings } from '../../support/warnings.js';
import { describeElement } from '../page/describe.js';

/** In pixels on the paper. Smaller text loses strokes at 8 dots to the millimetre. */
export const SMALLEST_TEXT = 7;
/** In pixels on the paper. Text of this size is easy to read, and is about as wide as the printer's font B. */
export const EASY_TEXT = 9;

const QUOTED_WORDS = 5;
const USE_TEXT_LOOK = 'or use look: "text"';

/** A fault weighs more the more likely it is to make someone misread the receipt. */
const RULES = {
  overprinted: { weight: 8, problem: 'is printed over other text', remedy: 'Give it room of its own' },
  clipped: { weight: 8, problem: 'is cut off', remedy: 'Remove the "overflow" or the fixed size around it' },
  splitAmount: { weight: 4, problem: 'is split over two lines', remedy: 'Give it more room' },
  crowded: { weight: 3, problem: 'runs into the cell beside it', remedy: 'Put a gap between the cells' },
  crossed: { weight: 3, problem: 'is crossed by a border', remedy: 'Remove the fixed size of its box' },
  brokenWord: { weight: 2, problem: 'is broken over two lines', remedy: 'Give it more room' },
  misaligned: { weight: 1, problem: 'is out of line with its column', remedy: 'Put the rows in a <table>' },
  small: {
    weight: 2,
    problem: `is smaller than ${SMALLEST_TEXT} px on this paper, so it may be hard to read`,
    remedy: 'Give the widest row fewer or shorter columns in @media print',
  },
};

/** A place at which a layout breaks a rule. */
export interface Fault {
  rule: keyof typeof RULES;
  element: Element;
  text: string;
  /** A factor for the weight of the rule. The default is 1. */
  severity?: number;
}

/** So that, of two layouts that break the same rules, the one that does so in fewer places wins. */
const WEIGHT_OF_EACH_PLACE = 1e-6;

function worstOfEachRule(faults: Fault[]): Fault[] {
  const worst = new Map<Fault['rule'], Fault>();
  for (const fault of faults) {
    const known = worst.get(fault.rule);
    if (!known || (fault.severity ?? 1) > (known.severity ?? 1)) worst.set(fault.rule, fault);
  }
  return [...worst.values()];
}

/** Enough of a text to find it by, without the invisible characters that a variant has put into it. */
function firstWordsOf(text: string): string {
  return text
    .replace(/[\u200b\u2060]/g, '')
    .trim()
    .split(/\s+/, QUOTED_WORDS)
    .join(' ');
}

/** How badly a layout breaks the rules. It is 0 only if there is no fault. */
export function penaltyOf(faults: Fault[]): number {
  return worstOfEachRule(faults).reduce(
    (sum, { rule, severity = 1 }) => sum + RULES[rule].weight * severity,
    faults.length * WEIGHT_OF_EACH_PLACE,
  );
}

/** Gives one warning for each rule that is broken. A layout that is too tall for its label to stay legible is refused. */
export function reportFaults(faults: Fault[], isTooTall: boolean, warnings: Warnings): void {
  for (const { rule, element, text } of worstOfEachRule(faults)) {
    const { problem, remedy } = RULES[rule];
    const subject = `${quote(firstWordsOf(text))} in ${describeElement(element)}`;
    if (rule === 'small' && isTooTall)
      throw new PrintError(
        'does-not-fit',
        `The HTML is too tall for the label: scaled down to fit, the text ${subject} would be smaller than ${SMALLEST_TEXT} px. Leave something out, or start another label with a page break or <thermal-cut>.`,
      );
    warnings.add('unsupported', `The text ${subject} ${problem}. ${remedy}, ${USE_TEXT_LOOK}.`);
  }
}
