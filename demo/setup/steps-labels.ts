// The guided set-up of a label printer.
import type { Block, Label, Profile } from 'thermal-receipt';
import type { Question, Step } from './step.js';

/** The set-up starts from a common size, which the first step replaces. */
export const STARTING_LABEL: Label = { width: '40mm', height: '30mm' };

function side(text: string, name: 'width' | 'height', max: number): Question {
  return { text, min: 15, max, changesFor: (mm) => ({ label: { [name]: `${mm}mm` } }) };
}

const size: Step = {
  title: 'Label size',
  trials: [],
  questions: [
    side('How wide is one label, without the backing paper?', 'width', 168),
    side('How high is it, without the gap?', 'height', 600),
    {
      text: 'What is between two labels?',
      options: [
        { label: 'A gap', changes: { label: { media: 'gap' } } },
        { label: 'A black mark on the back', changes: { label: { media: 'mark' } } },
        { label: 'Nothing', changes: { label: { media: 'continuous' } } },
      ],
    },
  ],
};

const black = (width: number, height: number): Block => ({
  type: 'image',
  pixels: { width: 1, height: 1, data: [0, 0, 0, 255] },
  width,
  height,
});

/** The bar is as wide as the label at 203 dpi, so it is a third shorter on a finer head. */
function testLabel({ label }: Profile): Step {
  const dots = Math.round(parseFloat(label?.width ?? '0') * 8);
  return {
    title: 'Test label',
    trials: [
      [
        { dpi: 203 },
        { type: 'feed', length: 16 },
        black(dots, 24),
        { type: 'text', text: 'Top', scaleX: 2, scaleY: 2 },
      ],
    ],
    questions: [
      {
        text: 'How much of the label’s width does the black bar cover?',
        options: [
          { label: 'All of it', changes: { dpi: 203 } },
          { label: 'About two thirds', changes: { dpi: 300 } },
        ],
      },
      {
        text: 'How should the text be turned?',
        options: [
          { label: 'As it is', changes: { label: { rotate: 0 } } },
          { label: 'A quarter to the right', changes: { label: { rotate: 90 } } },
          { label: 'Upside down', changes: { label: { rotate: 180 } } },
          { label: 'A quarter to the left', changes: { label: { rotate: 270 } } },
        ],
      },
    ],
  };
}

export function labelSteps(profile: Profile): Step[] {
  return [size, testLabel(profile)];
}
