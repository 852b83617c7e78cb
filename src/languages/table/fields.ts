// The kinds of parameter that commands have. Each one is read and written here, and nowhere else.
import { type ByteWriter, fromLatin1, toLatin1 } from '../../support/bytes.js';
import { CheckError, refuse } from '../../support/checks.js';

export type Values = Record<string, unknown>;

/** A place in received bytes, and what went wrong while reading from it. */
export class Reader {
  readonly #bytes: Uint8Array;
  at: number;
  end: number;
  /** The bytes ran out. */
  short = false;
  /** A value is out of range, so a printer ignores the command. */
  invalid = false;
  /** These are another command's bytes. */
  mismatch = false;

  constructor(bytes: Uint8Array, at: number, end: number) {
    this.#bytes = bytes;
    this.at = at;
    this.end = end;
  }

  byte(): number {
    if (this.at < this.end) return this.#bytes[this.at++];
    this.short = true;
    return 0;
  }

  /** It returns a view and not a copy, because a long command is read again each time more of it arrives. */
  take(count: number): Uint8Array {
    if (this.at + count > this.end) this.short = true;
    return this.short ? new Uint8Array(0) : this.#bytes.subarray(this.at, (this.at += count));
  }

  little(size: number): number {
    let value = 0;
    for (let i = 0; i < size; i++) value += this.byte() * 256 ** i;
    return value;
  }
}

export interface Field<T> {
  read(reader: Reader, earlier: Values): T;
  /** Throws `Invalid` for a value that is out of range. */
  write(writer: ByteWriter, value: T, earlier: Values): void;
  /** Its range in words, for errors and the reference page. */
  range: string;
}

export type Fields = Record<string, Field<never> | Field<unknown>>;
export type ValuesOf<F> = { [K in keyof F]: F[K] extends Field<infer T> ? T : never };

type Range = number | [min: number, max: number];

export function writeLittle(writer: ByteWriter, value: number, size: number): void {
  for (let i = 0; i < size; i++) writer.byte((value >>> (8 * i)) & 255);
}

function numeric(
  ranges: Range[],
  read: (reader: Reader) => number,
  write: (writer: ByteWriter, value: number) => void,
): Field<number> {
  const range = ranges.map((entry) => (typeof entry === 'number' ? entry : entry.join(' to '))).join(', ');
  const allows = (value: number): boolean => {
    for (const entry of ranges)
      if (typeof entry === 'number' ? value === entry : value >= entry[0] && value <= entry[1]) return true;
    return false;
  };
  return {
    range,
    read(reader): number {
      const value = read(reader);
      if (!reader.short && !allows(value)) reader.invalid = true;
      return value;
    },
    write: (writer, value) => (Number.isInteger(value) && allows(value) ? write(writer, value) : refuse(range, value)),
  };
}

const unsigned =
  (size: number) =>
  (...ranges: Range[]): Field<number> =>
    numeric(
      ranges.length ? ranges : [[0, 256 ** size - 1]],
      (reader) => reader.little(size),
      (writer, value) => writeLittle(writer, value, size),
    );

export const u8 = unsigned(1);
export const u16 = unsigned(2);
export const u32 = unsigned(4);

export const i16 = numeric(
  [[-32768, 32767]],
  (reader) => (reader.little(2) << 16) >> 16,
  (writer, value) => writeLittle(writer, value, 2),
);

/** A small number that printers also take as its digit, 0 to 9 and A to F. It is read back as the number. */
export function choice(...ranges: Range[]): Field<number> {
  const fromDigit = (byte: number): number =>
    byte >= 48 && byte <= 57 ? byte - 48 : byte >= 65 && byte <= 70 ? byte - 55 : byte;
  return numeric(
    ranges,
    (reader) => fromDigit(reader.byte()),
    (writer, value) => writer.byte(value),
  );
}

/** A number written as exactly `count` digits. */
export function digits(count: number, min: number, max: number, radix = 10): Field<number> {
  const write = (writer: ByteWriter, value: number): void =>
    writer.bytes(fromLatin1(value.toString(radix).toUpperCase().padStart(count, '0')));
  return numeric([[min, max]], (reader) => parseInt(toLatin1(reader.take(count)), radix), write);
}

/** A number written as decimal digits and NUL. */
export function decimal(...ranges: Range[]): Field<number> {
  const text = until(0, 0, 255);
  return numeric(
    ranges,
    (reader) => Number(toLatin1(text.read(reader, {}))),
    (writer, value) => text.write(writer, fromLatin1(String(value)), {}),
  );
}

/** On or off, by the lowest bit. */
export const flag: Field<boolean> = {
  range: 'true or false',
  read: (reader) => (reader.byte() & 1) === 1,
  write: (writer, value) => (typeof value === 'boolean' ? writer.byte(value ? 1 : 0) : refuse('true or false', value)),
};

/** A number that tells its command from others with the same opening bytes. */
export function key(field: Field<number>): Field<number> {
  return {
    ...field,
    read(reader, earlier): number {
      const value = field.read(reader, earlier);
      reader.mismatch ||= reader.invalid;
      return value;
    },
  };
}

/** A field with a rule that also involves the ones before it. */
export function where<T>(
  field: Field<T>,
  rule: string,
  holds: (value: T, earlier: Record<string, number>) => boolean,
): Field<T> {
  const range = `${field.range}, ${rule}`;
  return {
    range,
    read(reader, earlier): T {
      const value = field.read(reader, earlier);
      if (!reader.short && !holds(value, earlier as Record<string, number>)) reader.invalid = true;
      return value;
    },
    write(writer, value, earlier): void {
      field.write(writer, value, earlier);
      if (!holds(value, earlier as Record<string, number>)) refuse(range, value);
    },
  };
}

function checkLength(value: Uint8Array, min: number, max: number): void {
  if (!(value instanceof Uint8Array)) refuse('a Uint8Array', value);
  if (value.length < min || value.length > max)
    throw new CheckError(`must have ${min === max ? min : `${min} to ${max}`} bytes, not ${value.length}`);
}

/** As many bytes as earlier fields say. */
export function bytes(count: (earlier: Record<string, number>) => number): Field<Uint8Array> {
  return {
    range: 'bytes',
    read: (reader, earlier) => reader.take(count(earlier as Record<string, number>)),
    write(writer, value, earlier): void {
      const length = count(earlier as Record<string, number>);
      checkLength(value, length, length);
      writer.bytes(value);
    },
  };
}

function sized(
  min: number,
  max: number,
  read: (reader: Reader) => Uint8Array,
  write: (writer: ByteWriter, value: Uint8Array) => void,
): Field<Uint8Array> {
  return {
    range: `${min} to ${max} bytes`,
    read(reader): Uint8Array {
      const value = read(reader);
      if (!reader.short && (value.length < min || value.length > max)) reader.invalid = true;
      return value;
    },
    write(writer, value): void {
      checkLength(value, min, max);
      write(writer, value);
    },
  };
}

/** Bytes after their own count, which takes `size` bytes. */
export function counted(size: number, min: number, max: number): Field<Uint8Array> {
  return sized(
    min,
    max,
    (reader) => reader.take(reader.little(size)),
    (writer, value) => {
      writeLittle(writer, value.length, size);
      writer.bytes(value);
    },
  );
}

/** The rest of a command that starts with its length. */
export function rest(min = 0, max = 65_532): Field<Uint8Array> {
  return sized(
    min,
    max,
    (reader) => reader.take(reader.end - reader.at),
    (writer, value) => writer.bytes(value),
  );
}

/** Bytes up to a terminator. After `max` of them a printer stops waiting for it. */
export function until(terminator: number, min: number, max: number): Field<Uint8Array> {
  const read = (reader: Reader): Uint8Array => {
    const found: number[] = [];
    for (let byte = reader.byte(); !reader.short && byte !== terminator; byte = reader.byte())
      if (found.push(byte) > max) break;
    return Uint8Array.from(found);
  };
  return sized(min, max, read, (writer, value) => {
    if (value.includes(terminator)) throw new CheckError(`must not hold the byte ${terminator}, which ends it`);
    writer.bytes(value);
    writer.byte(terminator);
  });
}

export function readFields(fields: [string, Field<unknown>][], reader: Reader, outer?: Values): Values {
  const values: Values = {};
  for (const [name, field] of fields) {
    values[name] = field.read(reader, outer ? { ...outer, ...values } : values);
    if (reader.short || reader.mismatch) break;
  }
  return values;
}

export function writeFields(fields: [string, Field<unknown>][], writer: ByteWriter, values: Values): void {
  for (const [name, field] of fields) {
    try {
      field.write(writer, values[name], values);
    } catch (error) {
      if (error instanceof CheckError) error.path = `.${name}${error.path}`;
      throw error;
    }
  }
}

/** A list of records. Earlier fields give their number, or else one byte before them does. */
export function records<F extends Fields>(
  shape: F,
  count?: (earlier: Record<string, number>) => number,
): Field<ValuesOf<F>[]> {
  const fields = Object.entries(shape) as [string, Field<unknown>][];
  return {
    range: `a list of { ${fields.map(([name]) => name).join(', ')} }`,
    read(reader, earlier): ValuesOf<F>[] {
      const list: Values[] = [];
      for (
        let left = count ? count(earlier as Record<string, number>) : reader.byte();
        left > 0 && !reader.short;
        left--
      )
        list.push(readFields(fields, reader, earlier));
      return list as ValuesOf<F>[];
    },
    write(writer, list, earlier): void {
      const [min, max] = count ? Array<number>(2).fill(count(earlier as Record<string, number>)) : [1, 255];
      if (!Array.isArray(list) || list.length < min || list.length > max)
        refuse(`a list of ${min === max ? min : '1 to 255'}`, list);
      if (!count) writer.byte(list.length);
      for (const entry of list) writeFields(fields, writer, { ...earlier, ...entry });
    },
  };
}
