// The guided set-up: what each step prints, what it asks, and what the answers mean for the profile.
import { type Block, encode, type Profile, type ProfileExtension, profiles, resolveProfile } from 'thermal-receipt';
import { isLabelPrinter } from '../preview/job-language.js';
import type { Changes, Step, Trial } from './step.js';
import { labelSteps, STARTING_LABEL } from './steps-labels.js';
import { pictureQuirks, textQuirks } from './steps-quirks.js';

const NONE = { label: 'None', changes: {} };
const LINE = 24;
const text = (words: string): Block => ({ type: 'text', text: words });

const WIDTHS = [384, 432, 512, 576, 640, 832];

const width: Step = {
  title: 'Paper width',
  trials: [[{ width: 832 }, ...WIDTHS.map((dots) => text(String(dots).padEnd(Math.floor(dots / 12) - 1, '=') + '#'))]],
  questions: [
    {
      text: 'What is the largest number that has its # on the same line?',
      options: WIDTHS.map((dots) => ({ label: String(dots), changes: { width: dots } })),
    },
  ],
};

/** The numbers that makers are known to give each page. */
const PAGES = [
  { name: 'windows1252', sample: 'é€ßø', numbers: [16, 8, 71] },
  { name: 'cp858', sample: 'ñ€Øã', numbers: [19, 2, 6] },
  { name: 'cp852', sample: 'żřőł', numbers: [18, 6] },
  { name: 'cp866', sample: 'Жщэя', numbers: [17, 7] },
  { name: 'windows1253', sample: 'Ωψάέ', numbers: [47, 17, 24, 7] },
].flatMap(({ name, sample, numbers }, page) =>
  numbers.map((number, i) => ({
    sample,
    label: `${'ABCDE'[page]}${i + 1}`,
    changes: { codePages: { [name]: number } },
  })),
);

const codePages: Step = {
  title: 'Code pages',
  escPosOnly: true,
  trials: PAGES.map(({ label, sample, changes }) => [changes, text(`${label} ${sample}`)]),
  questions: [...new Set(PAGES.map(({ sample }) => sample))].map((sample) => ({
    text: `Which line reads ${sample}?`,
    options: [...PAGES.filter((page) => page.sample === sample), NONE],
  })),
};

/** A step whose strip has one lettered trial for each option. */
function lettered(title: string, question: string, trials: [Changes, Block][], labels: string[] = []): Step {
  const letter = (i: number): string => 'ABCD'[i];
  return {
    title,
    escPosOnly: true,
    trials: trials.map(([changes, block], i) => [changes, text(letter(i)), block, text('')]),
    questions: [
      {
        text: question,
        options: [
          ...trials.map(([changes], i) => ({ label: `${letter(i)} ${labels[i] ?? ''}`.trim(), changes })),
          NONE,
        ],
      },
    ],
  };
}

const FONTS: [Changes, string][] = [
  [{ doubleByte: 'gbk' }, '简体'],
  [{ doubleByte: 'big5' }, '繁體'],
  [{ doubleByte: 'shift_jis', commands: ['+FS C'] }, 'にほん'],
  [{ doubleByte: 'euc-kr' }, '한국'],
];

const doubleByte = lettered(
  'Double-byte font',
  'Which letter is the first with just these characters under it?',
  FONTS.map(([changes, sample]) => [changes, text(sample)]),
  FONTS.map(([, sample]) => sample),
);

const qrCode = lettered('QR codes', 'Which letter is the first with a QR code under it?', [
  [
    { commands: ['+GS ( k'], symbologies: ['qrcode'] },
    { type: 'barcode', symbology: 'qrcode', value: 'A' },
  ],
  [
    { commands: ['+GS Z', '+ESC Z'], symbologies: ['qrcode'] },
    { type: 'barcode', symbology: 'qrcode', value: 'B' },
  ],
]);

const square: Block = { type: 'image', pixels: { width: 1, height: 1, data: [0, 0, 0, 255] }, width: 64 };

const imageMode = lettered('Pictures', 'Which letter is the first with a solid black square under it?', [
  [{ imageMode: 'raster' }, square],
  [{ imageMode: 'column' }, square],
  [{ imageMode: 'graphics', commands: ['+GS ( L'] }, square],
]);

const COUNTDOWN = Array.from({ length: 12 }, (_, i) => 12 - i);

const cutter: Step = {
  title: 'Cutter',
  trials: [
    [
      { cutter: 'partial', cutterGap: 0, feedsToCutter: false, lineSpacing: LINE, exactFeed: true },
      ...COUNTDOWN.map((number) => text(`${number} ---------`)),
      { type: 'cut' },
    ],
  ],
  questions: [
    {
      text: 'Did the printer cut the paper? If not, tear it off now.',
      options: [
        { label: 'Yes', changes: { cutter: 'partial', feedsToCutter: false } },
        { label: 'No', changes: { cutter: 'none' } },
      ],
    },
    {
      text: 'What is the lowest number that is whole on the piece that came off?',
      options: COUNTDOWN.map((number) => ({
        label: String(number),
        changes: { cutterGap: (number - 1) * LINE },
      })).reverse(),
    },
  ],
};

/**
 * Gives the profile that the set-up starts from. Nothing is assumed of a thermal ESC/POS printer. Star and impact
 * printers vary little, so they start from a built-in model.
 */
export function startingProfile(inUse: Profile): ProfileExtension {
  const { language, id, impact } = inUse;
  const sameLanguage = profiles.filter((profile) => profile.language === language && !profile.impact === !impact);
  const known = sameLanguage.find((profile) => profile.id === id);
  return {
    version: 1,
    extends: language === 'escpos' && !impact ? 'generic-58' : ((known ?? sameLanguage.at(0))?.id ?? id),
    id: 'my-printer',
    name: 'My printer',
    source: 'Guided set-up',
    ...(isLabelPrinter(inUse) && { label: STARTING_LABEL }),
  };
}

export function stepsFor(profile: ProfileExtension): Step[] {
  const resolved = resolveProfile(profile);
  const { language, impact, label } = resolved;
  if (label) return labelSteps(resolved);
  if (impact) return language === 'escpos' ? [codePages, doubleByte, cutter] : [cutter];
  // A raster printer needs no steps. It clips wide lines instead of wrapping them, and feeds to its cutter by itself.
  return language === 'star-raster'
    ? []
    : [width, codePages, doubleByte, qrCode, imageMode, cutter, textQuirks, pictureQuirks].filter(
        (step) => language === 'escpos' || !step.escPosOnly,
      );
}

/** Lists, code pages and the label's fields add up; any other answer replaces what was there. */
export function withChanges(profile: ProfileExtension, { ruledOut, label, ...changes }: Changes): ProfileExtension {
  const merged = { ...profile, ...changes };
  if (label && profile.label) merged.label = { ...profile.label, ...label };
  if (changes.commands) merged.commands = [...(profile.commands ?? []), ...changes.commands];
  if (changes.codePages) merged.codePages = { cp437: 0, ...profile.codePages, ...changes.codePages };
  if (changes.quirks) merged.quirks = [...(profile.quirks ?? []), ...changes.quirks];
  if (ruledOut)
    merged.possibleQuirks = resolveProfile(profile).possibleQuirks?.filter((quirk) => !ruledOut.includes(quirk));
  return merged;
}

/** A step's test strip as raw bytes, since each trial is encoded as if for another printer. */
export async function stripOf({ title, trials }: Step, profile: ProfileExtension): Promise<Uint8Array> {
  const endsWithCut = trials.flat().some((part) => 'type' in part && part.type === 'cut');
  // Each part would be a label of its own, so a label printer gets no title and no white lines.
  const parts: Trial[] = profile.label
    ? trials
    : [
        [{}, { type: 'text', text: title, bold: true }],
        ...trials,
        ...(endsWithCut ? [] : [[{}, ...Array<Block>(6).fill(text(''))] as Trial]),
      ];
  const jobs = await Promise.all(
    parts.map(([changes, ...content]) =>
      encode(
        { version: 1, content, cut: 'none' },
        { profile: { ...withChanges(profile, changes), ...(changes.codePages && { codePages: changes.codePages }) } },
      ),
    ),
  );
  return Uint8Array.from(jobs.flatMap((job) => [...job.bytes]));
}
