// A job tells the printer which code sets to use. A general barcode writer would choose its own sets, and its bars
// could differ from the printer's, so Code 128 is built here.
import type { Bitmap } from '../image/bitmap.js';
import { rowOfBars } from './draw-bars.js';

export type CodeSet = 'A' | 'B' | 'C';

/** A character's code, a pair of digits in set C, or a function. */
export type Code128Element = number | CodeSet | 'shift' | 'fnc1' | 'fnc2' | 'fnc3' | 'fnc4';

const FNC1 = '\uffff';
const SETS: CodeSet[] = ['B', 'C', 'A'];

/** Widths of the bars and spaces of each symbol value, from ISO/IEC 15417. */
const PATTERNS = (
  '212222 222122 222221 121223 121322 131222 122213 122312 132212 221213 221312 231212 112232 122132 122231 113222 123122 123221 ' +
  '223211 221132 221231 213212 223112 312131 311222 321122 321221 312212 322112 322211 212123 212321 232121 111323 131123 131321 ' +
  '112313 132113 132311 211313 231113 231311 112133 112331 132131 113123 113321 133121 313121 211331 231131 213113 213311 213131 ' +
  '311123 311321 331121 312113 312311 332111 314111 221411 431111 111224 111422 121124 121421 141122 141221 112214 112412 122114 ' +
  '122411 142112 142211 241211 221114 413111 241112 134111 111242 121142 121241 114212 124112 124211 411212 421112 421211 212141 ' +
  '214121 412121 111143 111341 131141 114113 114311 411113 411311 113141 114131 311141 411131 211412 211214 211232 2331112'
).split(' ');

const inSet = (code: number, set: CodeSet): boolean => (set === 'A' ? code < 96 : code >= 32 && code < 128);

/** FNC4 adds 128 to the next character, and a shift takes that character from the other of the sets A and B. */
function characterIn(set: CodeSet, code: number): Code128Element[] {
  if (code > 127) return ['fnc4', ...characterIn(set, code - 128)];
  return inSet(code, set) ? [code] : ['shift', code];
}

/** GS1 fields of no fixed length end with FNC1, unless they come last. */
function gs1Text(value: string): string {
  const fields = value.split(/(?=\(\d{2,4}\))/);
  const isFixed = (field: string): boolean => /^\((0[0-4]|1[1-9]|20|3[1-6]|41)/.test(field);
  return (
    FNC1 +
    fields
      .map((field, i) => field.replace(/^\((\d+)\)/, '$1') + (isFixed(field) || i === fields.length - 1 ? '' : FNC1))
      .join('')
  );
}

/** Returns the shortest list of elements that encodes the value. The first element is the code set to start in. */
export function shortestElements(value: string, gs1 = false): Code128Element[] {
  const text = gs1 ? gs1Text(value) : value;
  // staying[i][set] is the shortest encoding of the text from position i on that begins in that set without a switch.
  const staying: Partial<Record<CodeSet, Code128Element[]>>[] = [];
  const switching = (at: number): Code128Element[] =>
    SETS.flatMap((set) => (staying[at][set] ? [[set, ...staying[at][set]]] : [])).reduce((a, b) =>
      b.length < a.length ? b : a,
    );
  const rest = (at: number, set: CodeSet): Code128Element[] => {
    const [stay, change] = [staying[at][set], switching(at)];
    return stay && stay.length <= change.length ? stay : change;
  };
  staying[text.length] = { A: [], B: [], C: [] };
  for (let at = text.length - 1; at >= 0; at--) {
    staying[at] = {};
    const pair = text.slice(at, at + 2);
    for (const set of SETS) {
      if (text[at] === FNC1) staying[at][set] = ['fnc1', ...rest(at + 1, set)];
      else if (set !== 'C') staying[at][set] = [...characterIn(set, text.charCodeAt(at)), ...rest(at + 1, set)];
      else if (/^\d\d$/.test(pair)) staying[at].C = [Number(pair), ...rest(at + 2, set)];
    }
  }
  return switching(0);
}

/** Returns the bars, at one dot per module, and the text that they hold, or undefined if an element is not in its set. */
export function code128Bars(elements: Code128Element[]): { modules: Bitmap; text: string } | undefined {
  const [start, ...others] = elements;
  if (start !== 'A' && start !== 'B' && start !== 'C') return undefined;
  const values = [{ A: 103, B: 104, C: 105 }[start]];
  let set: CodeSet = start;
  let text = '';
  for (const [index, element] of others.entries()) {
    if (typeof element === 'number') {
      const current = others[index - 1] !== 'shift' ? set : set === 'A' ? 'B' : 'A';
      if (current === 'C' ? element > 99 : !inSet(element, current)) return undefined;
      values.push(current === 'C' ? element : (element + 64) % 96);
      text += current === 'C' ? String(element).padStart(2, '0') : String.fromCharCode(element);
    } else if (element !== set) {
      values.push(
        { A: 101, B: 100, C: 99, shift: 98, fnc1: 102, fnc2: 97, fnc3: 96, fnc4: set === 'A' ? 101 : 100 }[element],
      );
      if (element === 'A' || element === 'B' || element === 'C') set = element;
    }
  }
  const check = values.reduce((sum, value, i) => sum + value * Math.max(1, i), 0) % 103;
  const widths = [...values, check, 106].map((value) => PATTERNS[value]).join('');
  return { modules: rowOfBars(widths), text };
}
