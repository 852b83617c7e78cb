// Reads TSPL: one command on each line, except for the dots of a picture and the status query.
import { labelDots } from '../../profiles/label.js';
import type { Profile } from '../../profiles/types.js';
import { toLatin1 } from '../../support/bytes.js';
import type { RawLabelRules } from '../labels/raw.js';
import { textCommand, valuesOf, WHITE_SPACE } from '../labels/syntax.js';
import type { Token, TokenReader } from '../table/decoder.js';
import { MODEL_QUERY, STATUS_QUERY } from './status.js';

export const commands = {
  size: textCommand('SIZE', 'Set the size of the label'),
  gap: textCommand('GAP', 'Set the gap between labels'),
  blackMark: textCommand('BLINE', 'Set the black mark between labels'),
  direction: textCommand('DIRECTION', 'Set the print direction'),
  reference: textCommand('REFERENCE', 'Set the origin'),
  density: textCommand('DENSITY', 'Set the darkness'),
  speed: textCommand('SPEED', 'Set the speed'),
  clear: textCommand('CLS', 'Clear the label'),
  bitmap: textCommand('BITMAP', 'Draw a picture'),
  print: textCommand('PRINT', 'Print the label'),
  status: textCommand('ESC ! ?', 'Ask for the status'),
  model: textCommand(MODEL_QUERY, 'Ask for the model'),
};

export type Name = keyof typeof commands;

const LF = 0x0a;
const ESC = 0x1b;
/** TSPL's limit for a line. */
const LONGEST_LINE = 2048;
/** The longest start of a `BITMAP` command. */
const LONGEST_HEADER = 48;
/** Mode 2, which inverts what lies below the picture, is not emulated. */
const BITMAP = /^BITMAP +(\d+) *, *(\d+) *, *(\d+) *, *(\d+) *, *(\d) *,/i;
const XOR = 2;

const isSpace = (byte: number): boolean => byte <= 0x20 && byte !== ESC;

export const readToken: TokenReader = (buffer, start, offset) => {
  const place = (end: number): Pick<Token, 'offset' | 'bytes'> => ({ offset, bytes: buffer.subarray(start, end) });
  const known = (name: Name, end: number, args = {}): Token => ({
    kind: 'command',
    name,
    command: commands[name],
    args,
    ...place(end),
  });

  let end = start;
  while (end < buffer.length && isSpace(buffer[end])) end++;
  if (end > start) return { ...WHITE_SPACE, ...place(end) };

  const head = toLatin1(buffer.subarray(start, start + LONGEST_HEADER));
  if (buffer[start] === ESC) {
    end = start + STATUS_QUERY.length;
    if (end > buffer.length) return undefined;
    return head.startsWith(STATUS_QUERY) ? known('status', end) : { kind: 'unknown', ...place(end) };
  }
  if (head.startsWith(MODEL_QUERY)) return known('model', start + MODEL_QUERY.length);

  const header = BITMAP.exec(head);
  if (header) {
    const [x, y, stride, height, mode] = header.slice(1).map(Number);
    const from = start + header[0].length;
    end = from + stride * height;
    if (end > buffer.length) return undefined;
    if (mode >= XOR) return { kind: 'unknown', ...place(end) };
    return known('bitmap', end, { x, y, stride, height, data: buffer.subarray(from, end) });
  }

  const length = buffer.subarray(start, start + LONGEST_LINE).indexOf(LF) + 1;
  if (!length)
    return buffer.length < start + LONGEST_LINE ? undefined : { kind: 'unknown', ...place(start + LONGEST_LINE) };
  end = start + length;
  const [, word = '', values = ''] = /^([a-z]+)\b(.*)/i.exec(toLatin1(buffer.subarray(start, end))) ?? [];
  const name = (Object.keys(commands) as Name[]).find((key) => commands[key].mnemonic === word.toUpperCase());
  if (!name || name === 'bitmap') return { kind: 'unknown', ...place(end) };
  return known(name, end, values.trim() ? { values: values.trim() } : {});
};

/** A length in dots. It is in inches unless it names its unit. */
export function dotsOf(value: string | undefined = '', profile: Profile): number {
  const number = Math.max(0, parseFloat(value) || 0);
  if (/dot/i.test(value)) return Math.round(number);
  return labelDots(/mm/i.test(value) ? `${number}mm` : `${number}in`, profile);
}

/** `PRINT` takes a number of sets, and a number of copies of each. */
export function copiesOf([sets, copies = '1']: string[]): number {
  return Math.max(0, parseInt(sets) * parseInt(copies)) || 0;
}

export const rawRules: RawLabelRules = {
  syntax: readToken,
  effectOf(token, profile) {
    // `DOWNLOAD` is followed by a file or a program, in which `PRINT` means nothing yet.
    if (token.kind !== 'command') return { hidesRest: /^DOWNLOAD/i.test(toLatin1(token.bytes.subarray(0, 8))) };
    if (token.name === 'size') return { height: dotsOf(valuesOf(token.args)[1], profile) };
    if (token.name === 'print') return { prints: true, copies: copiesOf(valuesOf(token.args)) };
    return { endsField: token.name === 'nothing' };
  },
};
