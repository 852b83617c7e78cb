import { SYMBOLOGIES } from '../receipt/types.js';
import {
  boolean,
  type Check,
  checked,
  integer,
  isRecord,
  list,
  object,
  oneOf,
  refuse,
  type Shape,
  string,
} from '../support/checks.js';
import { PrintError, quote } from '../support/errors.js';
import { profiles } from './catalogue.js';
import { type Label, type LabelLength, millimetresOf, printableSize } from './label.js';
import { LANGUAGE_TRAITS, type LanguageName } from './languages.js';
import { QUIRKS } from './quirks.js';
import type { Profile, ProfileExtension, ProfileInput } from './types.js';

const pageNumber = integer(0, 255);

const codePages: Check<Record<string, number>> = (value) =>
  isRecord(value)
    ? (object(Object.fromEntries(Object.keys(value).map((name) => [name, pageNumber])))(value) as Record<
        string,
        number
      >)
    : refuse('an object', value);

function labelLength(min: number, max: number): Check<LabelLength> {
  return (value) => {
    const mm = typeof value === 'string' && /^\d*\.?\d+(mm|in)$/.test(value) ? millimetresOf(value as LabelLength) : -1;
    return mm >= min && mm <= max ? (value as LabelLength) : refuse(`"${min}mm" to "${max}mm", or such inches`, value);
  };
}

/** The widest label printers have a head of 168 mm. */
const label = object<Label>(
  {
    width: labelLength(5, 168),
    height: labelLength(5, 600),
    media: oneOf('gap', 'mark', 'continuous'),
    gap: labelLength(1, 25),
    margin: labelLength(0, 50),
    rotate: oneOf(0, 90, 180, 270),
  },
  'width',
  'height',
);

/** One character of font A fits in a square of this many dots. */
const SMALLEST_LABEL = 24;

/** The fields that a whole profile may leave out. */
const optional = {
  label,
  quirks: list(oneOf(...QUIRKS)),
  possibleQuirks: list(oneOf(...QUIRKS)),
  impact: boolean,
  bandHeight: integer(24, 1000),
  drawerOpenWhen: oneOf('high', 'low'),
};

const shape: Shape<Profile> = {
  version: oneOf(1),
  id: string,
  name: string,
  source: string,
  language: oneOf(...(Object.keys(LANGUAGE_TRAITS) as LanguageName[])),
  // The ranges of these two depend on the language, so `withPaper` checks them.
  width: (value) => value as number,
  dpi: (value) => value as number,
  fontB: object<Profile['fontB']>({ width: integer(8, 12), height: integer(16, 24) }, 'width', 'height'),
  lineSpacing: integer(24, 255),
  codePages,
  country: integer(0, 64),
  doubleByte: oneOf('none', 'gbk', 'big5', 'shift_jis', 'euc-kr'),
  commands: list(string),
  symbologies: list(oneOf(...SYMBOLOGIES)),
  imageMode: oneOf('raster', 'column', 'graphics'),
  exactFeed: boolean,
  cutter: oneOf('none', 'partial', 'full', 'both'),
  cutterGap: integer(0, 1000),
  feedsToCutter: boolean,
  bufferSize: integer(512, 2 ** 24),
  speed: integer(1, 10_000),
  waitsForAnswer: boolean,
  logoCapacity: integer(0, 2 ** 24),
  pageHeight: integer(0, 4096),
  twoColor: boolean,
  buzzer: boolean,
  blackMark: boolean,
  presenter: boolean,
  deviceNames: list(string),
  usbIds: list(string),
  ...optional,
};

const whole = object<Profile>(shape, ...(Object.keys(shape).filter((key) => !(key in optional)) as (keyof Profile)[]));
const extension = object<ProfileExtension>({ extends: string, ...shape }, 'extends');

/** Profiles that were checked already. They are returned as they are, so that caches keyed by them stay valid. */
const resolved = new WeakSet<object>(profiles);

function builtIn(id: string): Profile {
  const found = profiles.find((profile) => profile.id === id.trim().toLowerCase());
  if (found) return found;
  throw new PrintError(
    'invalid-profile',
    `There is no profile ${quote(id)}. Use one of ${profiles.map((profile) => profile.id).join(', ')}.`,
  );
}

function changeCommands(base: string[], changes: string[]): string[] {
  const commands = new Set(changes.every((name) => /^[+-]/.test(name)) ? base : []);
  for (const name of changes) {
    if (name.startsWith('-')) commands.delete(name.slice(1));
    else commands.add(name.replace(/^\+/, ''));
  }
  return [...commands];
}

function extend({ extends: id, commands = [], ...changes }: ProfileExtension): Profile {
  const base = builtIn(id);
  const { cutCommand } = LANGUAGE_TRAITS[base.language];
  // A profile that is given a cutter also needs the cut command, or it would never cut.
  const implied = cutCommand && changes.cutter && changes.cutter !== 'none' ? [`+${cutCommand}`] : [];
  return { ...base, ...changes, commands: changeCommands(base.commands, [...implied, ...commands]) };
}

/** Fills in the quirks of a whole profile that lists none: those of the built-in one with its id, or else its language's. */
function withQuirks(profile: Profile): Profile {
  const assumed = LANGUAGE_TRAITS[profile.language].assumedQuirks?.(profile.commands);
  if (!assumed || profile.quirks || profile.possibleQuirks) return profile;
  return { ...profile, possibleQuirks: profiles.find(({ id }) => id === profile.id)?.possibleQuirks ?? assumed };
}

/** Checks the head and the paper, and takes the width from the label if there is one. */
function withPaper(profile: Profile): Profile {
  const { printsLabels } = LANGUAGE_TRAITS[profile.language];
  const check = (key: keyof Profile, rule: Check<unknown>): unknown =>
    checked(rule, profile[key], `profile.${key}`, 'invalid-profile');
  check('dpi', printsLabels ? oneOf(203, 300) : integer(100, 255));
  const size = printableSize(profile);
  if (!size) check('width', integer(96, printsLabels ? 1984 : 1024));
  else if (!printsLabels)
    throw new PrintError('invalid-profile', 'profile.label needs a label printer: extend generic-tspl or generic-zpl.');
  else if (Math.min(size.width, size.height) < SMALLEST_LABEL)
    throw new PrintError('invalid-profile', 'profile.label.margin leaves no room to print.');
  return size ? { ...profile, width: size.width } : profile;
}

/**
 * Gives the whole profile for an id or an extension, and checks it.
 *
 * @throws `invalid-profile` for an unknown id or a wrong field.
 * @example
 * ```ts
 * import { resolveProfile } from 'thermal-receipt';
 *
 * const profile = resolveProfile({ extends: 'generic-80', width: 512 });
 * ```
 */
export function resolveProfile(input: ProfileInput): Profile {
  if (typeof input === 'string') return builtIn(input);
  if (resolved.has(input)) return input as Profile;
  if (!isRecord(input))
    throw new PrintError('invalid-profile', 'A profile is needed: pass its id, as in { profile: "generic-80" }.');
  const profile = withPaper(
    'extends' in input || !('language' in input)
      ? extend(checked(extension, input, 'profile', 'invalid-profile'))
      : withQuirks(checked(whole, input, 'profile', 'invalid-profile')),
  );
  resolved.add(profile);
  return Object.freeze(profile);
}
