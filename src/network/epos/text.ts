// Text in the printer's own fonts, as ePOS-Print's <text>.
import type { Mark } from '../../engine/marks.js';
import type { Profile } from '../../profiles/types.js';
import { escapeXml, type XmlAttributes, xmlElement } from '../../support/xml.js';
import { reliableUpperHalf } from '../../text/encoding/code-pages.js';
import { Repertoire } from '../../text/encoding/repertoire.js';
import { advanceOf, type CellStyle, descentOf } from '../../text/style.js';

export type TextMark = Extract<Mark, { kind: 'text' }>;

const LANGUAGES = { none: 'en', shift_jis: 'ja', gbk: 'zh-hans', big5: 'zh-hant', 'euc-kr': 'ko' };
/** With a double-byte language, the service prints `$` or `\` as a currency sign, and may print other signs wide. */
const SAME_IN_EVERY_LANGUAGE = /[ -#%-[\]-}]/;

const PLAIN = { font: 'font_a', width: 1, height: 1, em: false, ul: false, reverse: false, color: 'color_1' };

export const baselineOf = ({ y, height }: Mark): number => y + height - descentOf(height);

/** Decides which characters the service can print, and writes them. */
export class TextWriter {
  readonly #profile: Profile;
  readonly #repertoire: Repertoire;
  readonly #language: string;

  /** The language holds for a whole request, so it is a double-byte one only if the job `hasWideText`. */
  constructor(profile: Profile, hasWideText: boolean) {
    this.#profile = profile;
    this.#repertoire = new Repertoire(profile, reliableUpperHalf);
    this.#language = LANGUAGES[hasWideText ? profile.doubleByte : 'none'];
  }

  /** Starts a request. Every piece of a job expects these settings, and leaves them as it found them. */
  get opening(): string {
    return xmlElement('text', { lang: this.#language, align: 'left', ...PLAIN });
  }

  /** Divides a run into the parts that the service prints, and the parts that must be drawn. */
  split(mark: TextMark): { native: TextMark[]; drawn: TextMark[] } {
    const { text, style, kind } = mark.run;
    // The service cannot turn characters or space them out, and lines or a background would show the gaps.
    if (style.rotate || (style.spacing && (style.underline || style.invert))) return { native: [], drawn: [mark] };
    const parts: { native: TextMark[]; drawn: TextMark[] } = { native: [], drawn: [] };
    const advance = advanceOf(style, kind);
    [...text].forEach((character, index) => {
      const x = mark.x + index * advance;
      const list = this.#has(character, kind) ? parts.native : parts.drawn;
      const last = list.at(-1);
      if (last && last.x + last.width === x && !style.spacing) {
        last.run.text += character;
        last.run.width = last.width += advance;
      } else list.push({ ...mark, x, width: advance, run: { ...mark.run, text: character, width: advance } });
    });
    return parts;
  }

  /** Writes runs that share a baseline, from x = 0 and without ending the line. */
  line(marks: TextMark[]): string {
    let xml = '';
    let current: XmlAttributes = PLAIN;
    let reached = 0;
    const changesTo = (wanted: XmlAttributes): XmlAttributes => {
      const changes = Object.entries(wanted).filter(([key, value]) => current[key] !== value);
      current = wanted;
      return Object.fromEntries(changes);
    };
    for (const { x, width, run } of marks) {
      const position = x === reached ? undefined : x;
      xml += xmlElement('text', { ...changesTo(this.#attributesOf(run.style)), x: position }, escapeXml(run.text));
      reached = run.style.spacing ? NaN : x + width;
    }
    const back = changesTo(PLAIN);
    return Object.keys(back).length ? xml + xmlElement('text', back) : xml;
  }

  #has(character: string, kind: TextMark['run']['kind']): boolean {
    const isEnglish = this.#language === LANGUAGES.none;
    if (kind === 'wide') return !isEnglish && this.#repertoire.doubleByteCode(character.charCodeAt(0)) !== undefined;
    return isEnglish ? this.#repertoire.hasAll(character) : SAME_IN_EVERY_LANGUAGE.test(character);
  }

  #attributesOf({ font, scaleX, scaleY, bold, underline, invert, red }: CellStyle): XmlAttributes {
    const color = red && this.#profile.twoColor ? 'color_2' : 'color_1';
    return { font: `font_${font}`, width: scaleX, height: scaleY, em: bold, ul: underline, reverse: invert, color };
  }
}
