// Reads ZPL: a command starts with `^` or `~`, and its parameters run up to the next one.
import { toLatin1 } from '../../support/bytes.js';
import type { RawLabelRules } from '../labels/raw.js';
import { textCommand, valuesOf, WHITE_SPACE } from '../labels/syntax.js';
import type { TokenReader } from '../table/decoder.js';

/** These end with their name, so they act without waiting for the next command. */
const withoutParameters = {
  start: textCommand('^XA', 'Start a label'),
  end: textCommand('^XZ', 'End the label and print it'),
  endField: textCommand('^FS', 'End a field'),
  cancel: textCommand('~JX', 'Drop a label that has half arrived'),
  status: textCommand('~HS', 'Ask for the status'),
  errors: textCommand('~HQES', 'Ask for errors and warnings'),
  identify: textCommand('~HI', 'Ask for the model'),
};

export const commands = {
  ...withoutParameters,
  width: textCommand('^PW', 'Set the print width'),
  length: textCommand('^LL', 'Set the length of the label'),
  home: textCommand('^LH', 'Set the origin'),
  media: textCommand('^MN', 'Set how labels are found'),
  orientation: textCommand('^PO', 'Set the print orientation'),
  speed: textCommand('^PR', 'Set the speed'),
  density: textCommand('~SD', 'Set the darkness'),
  origin: textCommand('^FO', 'Place a field'),
  graphic: textCommand('^GF', 'Draw a picture'),
  quantity: textCommand('^PQ', 'Set the number of copies'),
};

export type Name = keyof typeof commands;

const NAMES = Object.keys(commands) as Name[];
const LONGEST_NAME = 5;
const CARET = 0x5e;
const TILDE = 0x7e;
/** Binary and other forms of `^GF` are not emulated. */
const GRAPHIC = /^A?,(\d+),(\d+),(\d+),/i;
const LONGEST_GRAPHIC_HEADER = 32;

function nextCommand(buffer: Uint8Array, from: number): number {
  let at = from;
  while (at < buffer.length && buffer[at] !== CARET && buffer[at] !== TILDE) at++;
  return at;
}

export const readToken: TokenReader = (buffer, start, offset) => {
  if (buffer[start] !== CARET && buffer[start] !== TILDE) {
    const bytes = buffer.subarray(start, nextCommand(buffer, start));
    return bytes.every((byte) => byte <= 0x20) ? { ...WHITE_SPACE, offset, bytes } : { kind: 'unknown', offset, bytes };
  }
  const head = toLatin1(buffer.subarray(start, start + LONGEST_NAME)).toUpperCase();
  const name = NAMES.find((key) => head.startsWith(commands[key].mnemonic));
  const from = start + (name ? commands[name].mnemonic.length : 1);
  const isWhole = name !== undefined && name in withoutParameters;
  const end = isWhole ? from : nextCommand(buffer, from);
  if (!isWhole && end === buffer.length) return undefined;

  const place = { offset, bytes: buffer.subarray(start, end) };
  if (!name) return { kind: 'unknown', ...place };
  const token = { kind: 'command', name, command: commands[name], ...place } as const;
  if (name !== 'graphic') {
    const values = toLatin1(buffer.subarray(from, end)).trim();
    return { ...token, args: values ? { values } : {} };
  }
  const header = GRAPHIC.exec(toLatin1(buffer.subarray(from, Math.min(end, from + LONGEST_GRAPHIC_HEADER))));
  if (!header) return { kind: 'unknown', ...place };
  const data = buffer.subarray(from + header[0].length, end);
  return { ...token, args: { count: Number(header[2]), stride: Number(header[3]), data } };
};

/** The commands that carry binary data, or change the characters with which commands start. */
const HIDES_REST = /^(\^GF|~D[BEYU]|[\^~]C[CT])/i;

export const rawRules: RawLabelRules = {
  syntax: readToken,
  effectOf(token) {
    if (token.kind !== 'command') return { hidesRest: HIDES_REST.test(toLatin1(token.bytes.subarray(0, 3))) };
    const number = Math.max(0, parseInt(valuesOf(token.args)[0]));
    if (token.name === 'length') return { height: number };
    if (token.name === 'quantity') return { copies: number };
    return { prints: token.name === 'end', endsField: token.name === 'endField' };
  },
};
