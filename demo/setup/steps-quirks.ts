// The steps of the guided set-up that show where firmware differs from its manual.
import type { Block, Profile } from 'thermal-receipt';
import { escpos } from 'thermal-receipt/escpos';
import type { Step } from './step.js';

type Quirk = NonNullable<Profile['quirks']>[number];

interface Probe {
  quirk: Quirk;
  /** What is sent below the probe's heading. */
  commands: (Uint8Array | string)[];
  question: string;
  /** What comes out without the quirk, and with it. */
  answers: [sound: string, quirky: string];
}

const black = (count: number): Uint8Array => new Uint8Array(count).fill(255);
const BAR = escpos.rasterImage({ mode: 0, stride: 8, height: 8, data: black(64) });
const DIGIT = Uint8Array.of(0x31);

function raw(commands: Probe['commands']): Block {
  const bytes = commands.flatMap((part) => [...(typeof part === 'string' ? new TextEncoder().encode(part) : part)]);
  return { type: 'raw', hex: bytes.map((byte) => byte.toString(16).padStart(2, '0')).join('') };
}

function stepOf(title: string, probes: Probe[]): Step {
  return {
    title,
    escPosOnly: true,
    trials: probes.map(({ commands }, i) => [{}, { type: 'text', text: `Test ${i + 1}` }, raw(commands)]),
    questions: probes.map(({ quirk, question, answers: [sound, quirky] }, i) => ({
      text: `Test ${i + 1}: ${question}`,
      options: [
        { label: sound, changes: { ruledOut: [quirk] } },
        { label: quirky, changes: { quirks: [quirk] } },
        { label: 'Something else', changes: {} },
      ],
    })),
  };
}

export const textQuirks = stepOf('Columns and feeds', [
  {
    quirk: 'ignores-position-in-line',
    commands: ['left', escpos.position({ units: 192 }), 'right\n'],
    question: 'how do the words stand?',
    answers: ['Far apart', 'Together'],
  },
  {
    quirk: 'ignores-move-left',
    commands: [escpos.position({ units: 48 }), 'X', escpos.move({ units: -60 }), 'O\n'],
    question: 'which letter is on the left?',
    answers: ['O', 'X'],
  },
  {
    quirk: 'ignores-feed',
    commands: ['up\n', escpos.feed({ units: 160 }), 'down\n'],
    question: 'what is between the words?',
    answers: ['A gap', 'No gap'],
  },
  {
    quirk: 'ignores-feed-and-cut',
    commands: ['over\n', escpos.feedAndCut({ mode: 66, units: 160 }), 'under\n'],
    question: 'what is between the words?',
    answers: ['A gap or a cut', 'No gap'],
  },
]);

export const pictureQuirks = stepOf('Pictures and barcodes', [
  {
    quirk: 'swallows-line-feed',
    commands: [BAR, escpos.lineFeed(), BAR],
    question: 'how many black bars are there?',
    answers: ['Two', 'One'],
  },
  {
    quirk: 'ignores-picture-margin',
    commands: [escpos.leftMargin({ units: 160 }), BAR, escpos.leftMargin({ units: 0 })],
    question: 'where is the black bar?',
    answers: ['Away from the edge', 'At the left edge'],
  },
  {
    quirk: 'flat-8-dot-pictures',
    commands: [escpos.columnImage({ mode: 1, width: 24, data: black(24) }), escpos.lineFeed()],
    question: 'what shape is the black mark?',
    answers: ['Square', 'Flat'],
  },
  {
    quirk: 'forgets-barcode-settings',
    commands: [
      escpos.barHeight({ dots: 24 }),
      escpos.terminatedBarcode({ system: 4, data: DIGIT }),
      '-\n',
      escpos.barcode({ system: 69, data: DIGIT }),
    ],
    question: 'how high are the two barcodes?',
    answers: ['The same', 'The second is higher'],
  },
]);
