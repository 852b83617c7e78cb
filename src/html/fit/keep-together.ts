// Keeps units of text on one line by changing their characters. New elements would change what selectors match.
import { roomOf, type TextMeter } from './text-metrics.js';
import type { Place, Unit } from './units.js';

const [NO_BREAK_SPACE, WORD_JOINER, ZERO_WIDTH_SPACE] = ['\xa0', '\u2060', '\u200b'];
/** The characters after which, and before which, a browser may break a line although there is no space. */
const [BREAKS_AFTER, BREAKS_BEFORE] = [/[\p{Pd}/?!|)+−%\t\u2009]/u, /[(\p{Sc}%+\u0e01\u0e1a\u2e80-\ud7ff]/u];
/** A typed rule is cut to this many characters while the page is sized, so that it does not widen the page. */
const SHORTEST_RULE = 8;

/** For each text node, the new text of the characters that change. */
type Edits = Map<Text, Map<Place, string>>;

function edit(edits: Edits, place: Place, text: string): void {
  edits.set(place.node, (edits.get(place.node) ?? new Map<Place, string>()).set(place, text));
}

function join({ text, places }: Unit, edits: Edits): void {
  for (let i = 0; i < text.length - 1; i++)
    if (text[i] === ' ') edit(edits, places[i], NO_BREAK_SPACE);
    else if (BREAKS_AFTER.test(text[i]) || BREAKS_BEFORE.test(text[i + 1]))
      edit(edits, places[i], text[i] + WORD_JOINER);
}

function allowBreaks({ text, places }: Unit, edits: Edits): void {
  for (const { index } of new Intl.Segmenter().segment(text))
    if (index) edit(edits, places[index], ZERO_WIDTH_SPACE + text[index]);
}

export class TextEditor {
  readonly #edits: Edits = new Map();
  readonly #originals = new Map<Text, string>();
  readonly #typedRules: Unit[];
  readonly #meter: TextMeter;

  constructor(units: Unit[], meter: TextMeter) {
    this.#meter = meter;
    this.#typedRules = units.filter(({ kind }) => kind === 'rule');
    for (const unit of units)
      if (unit.kind === 'long') allowBreaks(unit, this.#edits);
      else if (unit.kind !== 'rule') join(unit, this.#edits);
  }

  /** Joins the units, lets long words break, and makes typed rules short. */
  keepTogether(): void {
    for (const rule of this.#typedRules) this.#cut(rule, SHORTEST_RULE);
    this.#write();
  }

  /** Gives each typed rule as much of its length back as its box now has room for. Returns whether one changed. */
  fillTypedRules(): boolean {
    for (const rule of this.#typedRules) {
      const { paint } = rule.places[0].run.ink;
      const share = (roomOf(paint) - 1) / this.#meter.widthOf(rule.text, paint.style);
      this.#cut(rule, Math.floor(share * rule.text.length));
    }
    return this.#typedRules.length > 0 && this.#write();
  }

  restore(): void {
    for (const [node, data] of this.#originals) node.data = data;
  }

  #cut({ text, places }: Unit, length: number): void {
    places.forEach((place, i) => edit(this.#edits, place, i < length ? text[i] : ''));
  }

  #write(): boolean {
    let isChanged = false;
    for (const [node, changes] of this.#edits) {
      const original = this.#originals.get(node) ?? node.data;
      this.#originals.set(node, original);
      let [data, at] = ['', 0];
      for (const [{ offset, length }, text] of [...changes].sort(([a], [b]) => a.offset - b.offset)) {
        data += original.slice(at, offset) + text;
        at = offset + length;
      }
      data += original.slice(at);
      if (data === node.data) continue;
      node.data = data;
      isChanged = true;
    }
    return isChanged;
  }
}
