// A QR code may switch between its numeric, alphanumeric and byte modes. Good switches often save a whole version.

interface Mode {
  indicator: number;
  /** Bits of a segment's count, in versions 1 to 9, 10 to 26 and 27 to 40. */
  countBits: number[];
  /** Characters are packed in groups. These are the bits that a group of one, two or three characters takes. */
  groupBits: number[];
  radix: number;
  /** A byte's value in this mode, or -1. */
  valueOf(byte: number): number;
}

export interface Segment {
  mode: Mode;
  data: Uint8Array;
}

/** A number, and how many bits it is written in. */
export type Field = [value: number, bits: number];

const ALPHANUMERIC = '0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ $%*+-./:';

const MODES: Mode[] = [
  { indicator: 4, countBits: [8, 16, 16], groupBits: [8], radix: 256, valueOf: (byte) => byte },
  {
    indicator: 2,
    countBits: [9, 11, 13],
    groupBits: [6, 11],
    radix: 45,
    valueOf: (byte) => ALPHANUMERIC.indexOf(String.fromCharCode(byte)),
  },
  {
    indicator: 1,
    countBits: [10, 12, 14],
    groupBits: [4, 7, 10],
    radix: 10,
    valueOf: (byte) => (byte >= 48 && byte <= 57 ? byte - 48 : -1),
  },
];

const INDICATOR_BITS = 4;

/** Which entry of `countBits` a version uses. */
export function sizeClass(version: number): number {
  return version < 10 ? 0 : version < 27 ? 1 : 2;
}

/** One way to encode the data so far. Its last segment begins at `start`. */
interface Plan {
  mode: Mode;
  start: number;
  /** The length in sixths of a bit, so that each character in a group of two or three costs a whole number. */
  cost: number;
  before: Plan | undefined;
}

const wholeBits = (plan: Plan | undefined): number => Math.ceil((plan?.cost ?? 0) / 6);

/** The segments that hold the data in the fewest bits, and that number. */
export function shortestSegments(data: Uint8Array, version: number): { segments: Segment[]; bits: number } {
  let plans: (Plan | undefined)[] = [];
  let best: Plan | undefined;
  data.forEach((byte, at) => {
    plans = MODES.map((mode, index) => {
      if (mode.valueOf(byte) < 0) return undefined;
      const share = (6 * mode.groupBits[mode.groupBits.length - 1]) / mode.groupBits.length;
      const changing = 6 * (wholeBits(best) + INDICATOR_BITS + mode.countBits[sizeClass(version)]);
      const staying = plans[index];
      return staying && staying.cost <= changing
        ? { ...staying, cost: staying.cost + share }
        : { mode, start: at, cost: changing + share, before: best };
    });
    best = plans.reduce((a, b) => (b && wholeBits(b) <= wholeBits(a) ? b : a));
  });
  const segments: Segment[] = [];
  for (let plan = best, end = data.length; plan; end = plan.start, plan = plan.before)
    segments.unshift({ mode: plan.mode, data: data.subarray(plan.start, end) });
  return { segments, bits: wholeBits(best) };
}

export function fieldsOf({ mode, data }: Segment, version: number): Field[] {
  const fields: Field[] = [
    [mode.indicator, INDICATOR_BITS],
    [data.length, mode.countBits[sizeClass(version)]],
  ];
  for (let at = 0; at < data.length; at += mode.groupBits.length) {
    const group = data.subarray(at, at + mode.groupBits.length);
    fields.push([
      group.reduce((sum, byte) => sum * mode.radix + mode.valueOf(byte), 0),
      mode.groupBits[group.length - 1],
    ]);
  }
  return fields;
}
