import { ByteWriter } from '../../support/bytes.js';
import { checked, CheckError } from '../../support/checks.js';
import {
  counted,
  type Field,
  type Fields,
  rest,
  u8,
  type Values,
  type ValuesOf,
  writeFields,
  writeLittle,
} from './fields.js';

const CONTROLS =
  'NUL SOH STX ETX EOT ENQ ACK BEL BS HT LF VT FF CR SO SI DLE DC1 DC2 DC3 DC4 NAK SYN ETB CAN EM SUB ESC FS GS RS US SP'.split(
    ' ',
  );

export interface Traits {
  /** The name under which profiles list it, where that is not its mnemonic. */
  feature?: string;
  /** Bytes in the length field that follows the mnemonic. */
  frame?: 2 | 4;
  /** Fixed bytes before the fields and after them. */
  selector?: number[];
  suffix?: number[];
  /** It stands for a family that is not understood, but whose length is known. */
  opaque?: boolean;
  /** It stands for the functions of a family that are listed by its name, and otherwise skipped. */
  namedOnly?: boolean;
  /** Star: whether it is a command only in raster mode, and whether raster mode is on after it. */
  rasterOnly?: boolean;
  rasterAfter?: boolean;
}

/** One row of a language's command table. */
export interface Command<Args = Values> extends Traits {
  mnemonic: string;
  feature: string;
  title: string;
  prefix: number[];
  fields: [string, Field<unknown>][];
  /** This field is never set. It only carries the type of the arguments. */
  args?: Args;
}

export type Table = Record<string, Command<object>>;
export type ArgsOf<C> = C extends Command<infer Args> ? Args : never;

/** One function for each command of a table, so that none can be left without an effect. */
export type Handlers<T extends Table> = { [K in keyof T]: (args: ArgsOf<T[K]>) => void };

export type Builders<T extends Table> = {
  readonly [K in keyof T]: keyof ArgsOf<T[K]> extends never ? () => Uint8Array : (args: ArgsOf<T[K]>) => Uint8Array;
};

export function command<F extends Fields = Record<never, never>>(
  mnemonic: string,
  title: string,
  fields?: F,
  traits: Traits = {},
): Command<ValuesOf<F>> {
  const prefix = mnemonic
    .split(' ')
    .map((word) => (word.length === 1 ? word.charCodeAt(0) : word === 'DEL' ? 127 : CONTROLS.indexOf(word)));
  return {
    feature: mnemonic,
    ...traits,
    mnemonic,
    title,
    prefix,
    fields: Object.entries(fields ?? {}) as [string, Field<unknown>][],
  };
}

export function mnemonicOf(bytes: Iterable<number>): string {
  return Array.from(
    bytes,
    (byte) => CONTROLS[byte] ?? (byte < 127 ? String.fromCharCode(byte) : `0x${byte.toString(16)}`),
  ).join(' ');
}

export function writeCommand<Args extends object>(
  writer: ByteWriter,
  { prefix, frame, selector, suffix, fields }: Command<Args>,
  args?: Args,
): void {
  writer.bytes(prefix);
  if (frame) writeLittle(writer, 0, frame);
  const start = writer.length;
  if (selector) writer.bytes(selector);
  if (fields.length) writeFields(fields, writer, (args ?? {}) as Values);
  if (suffix) writer.bytes(suffix);
  if (!frame) return;
  const end = writer.length;
  if (end - start >= 256 ** frame) throw new CheckError(`has ${end - start} bytes, too many for its length field`);
  writer.length = start - frame;
  writeLittle(writer, end - start, frame);
  writer.length = end;
}

export function build<Args extends object>(entry: Command<Args>, args?: Args, name = entry.mnemonic): Uint8Array {
  const writer = new ByteWriter();
  checked(() => writeCommand(writer, entry, args), undefined, name, 'invalid-argument');
  return writer.toBytes();
}

export function buildersOf<T extends Table>(table: T): Builders<T> {
  const entries = Object.entries(table).map(([name, entry]) => [
    name,
    (args?: object): Uint8Array => build(entry, args, name),
  ]);
  return Object.fromEntries(entries) as Builders<T>;
}

/** Handlers for commands whose only effect is one that `record` notes. */
export function each<K extends string>(
  names: readonly K[],
  record: (name: K, args: object) => void,
): Record<K, (args: object) => void> {
  return Object.fromEntries(names.map((name) => [name, (args: object): void => record(name, args)])) as Record<
    K,
    (args: object) => void
  >;
}

/** Stands for those functions of a family that have no entry of their own. It must come after the ones that do. */
export function namedFamily(mnemonic: string, title: string, frame: 2 | 4 = 2): Command<object> {
  return command(mnemonic, `${title}, not emulated`, { data: rest(0, 256 ** frame) }, { frame, namedOnly: true });
}

/** Stands for all commands that follow `mnemonic` with a function byte and their own length. */
export function unknownFamily(mnemonic: string): Command<object> {
  return command(mnemonic, 'Not known', { function: u8(), data: counted(2, 0, 65535) }, { opaque: true });
}
