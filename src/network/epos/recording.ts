// Runs a job as the preview does, and records what it puts on the paper and what else it makes the printer do.
import type { Mark } from '../../engine/marks.js';
import type { PaperEvent } from '../../engine/roll.js';
import type { Job } from '../../job/job.js';
import type { Emulation } from '../../languages/emulation.js';
import { type Token, tokensOf } from '../../languages/table/decoder.js';
import { toHex } from '../../support/bytes.js';
import type { Work } from '../../support/slices.js';
import { xmlElement } from '../../support/xml.js';
import { PreviewRunner } from '../../virtual/preview-runner.js';
import { pulseElement } from './pulse.js';
import { type SymbolElement, SymbolTracker } from './symbols.js';

type CommandToken = Extract<Token, { name: string }>;

/** Something other than ink. The head is at `from` before it, and at `to` after it. */
export type Action = { from: number; to: number } & (
  { type: 'cut'; full: boolean } | { type: 'blank-line' } | { type: 'element'; xml: string } | { type: 'end' }
);

export interface Recording {
  /** Each section is the marks that are printed before one action. */
  sections: { marks: Mark[]; action: Action }[];
  symbols: Map<Mark, SymbolElement>;
  /** The settings, such as density, that the service has no element for. The paper's content does not depend on them. */
  omitted: Set<string>;
}

/** A job that the elements cannot express. The message completes "the job holds …". */
export class Untranslatable extends Error {}

const ALIGNS = ['left', 'center', 'right'];
/** These commands act on more than one job's paper, or move the paper backwards. */
// prettier-ignore
const WITHOUT_ELEMENT = [
  'macro', 'runMacro', 'reverseLines', 'recover', 'clearBuffers', 'powerOff', 'defineLogos', 'selfTest', 'writeMemory',
  'resetCounter', 'defineBlankPage', 'defineFlashGraphics', 'defineLargeFlashGraphics', 'deleteFlashGraphics',
  'deleteAllFlashGraphics',
];
/** These commands print a picture that the printer holds. The preview has it only if the job has defined it. */
const STORED_PICTURES = ['printImage', 'printLogo', 'printVendorLogo', 'printMemoryGraphics', 'printFlashGraphics'];
/** These settings shape only a symbol, which is sent as the preview shows it. */
const SYMBOL_SETTINGS = ['qrModel', 'aztecMode', 'aztecCorrection', 'dataMatrixShape', 'pdf417Options'];

function describe(token: Token): string {
  if ('command' in token) return `${token.command.mnemonic} (${token.command.title})`;
  return `the bytes ${toHex(token.bytes.subarray(0, 4))}, which are no known command`;
}

function hasNoElement(token: Token): boolean {
  if (token.kind !== 'command') return token.kind === 'unknown' || token.kind === 'truncated';
  // What follows this is meant for a customer display.
  if (token.name === 'select') return token.args.devices !== 1;
  return token.command.namedOnly === true || WITHOUT_ELEMENT.includes(token.name);
}

class Recorder {
  readonly recording: Recording = { sections: [], symbols: new Map(), omitted: new Set() };
  readonly #runner: PreviewRunner;
  readonly #symbols = new SymbolTracker();
  /** How many of the roll's marks are in a section already. */
  #marksTaken = 0;
  #definition: Token | undefined;

  constructor({ profile, logos }: Job, emulation: Emulation) {
    this.#runner = new PreviewRunner(profile, emulation, logos);
  }

  run(token: Token): void {
    if (hasNoElement(token)) throw new Untranslatable(describe(token));
    const { receipt, journal } = this.#runner.engine;
    const before = { y: receipt.y, marks: receipt.marks.length, lines: receipt.lines.length };
    this.#runner.run(token);
    if (this.#runner.overLimit) throw new Untranslatable('more paper than the preview can show');
    if (journal.marks.length) throw new Untranslatable('text for the journal');
    const events = receipt.events.splice(0);
    if (token.kind === 'invalid') this.recording.omitted.add(`${describe(token)} with a value that is out of range`);
    if (token.kind !== 'command') return;

    const move = { from: before.y, to: receipt.y };
    const mark = receipt.marks.at(before.marks);
    this.#symbols.note(token);
    const symbol = mark && this.#symbols.elementFor(token, mark.height);
    if (mark && symbol) this.recording.symbols.set(mark, symbol);
    if (token.name.startsWith('define')) this.#definition = token;
    for (const event of events) this.#addEvent(event, token);
    if (token.name === 'feedToMark') {
      // The preview's marks have a made-up pitch, so its feed is left out.
      const from = Math.max(before.y, receipt.inkEnd);
      this.#endSection({ ...move, from, type: 'element', xml: xmlElement('feed', { pos: 'next_tof' }) });
    } else if (!mark && STORED_PICTURES.includes(token.name) && this.#runner.engine.atLineStart)
      this.#endSection({ ...move, type: 'element', xml: this.#logoElement(token) });
    else if (!mark && receipt.lines.length > before.lines) this.#endSection({ ...move, type: 'blank-line' });
  }

  finish(): Recording {
    const { engine } = this.#runner;
    // A printer would keep a last line without a line feed for the next job, and the service would lose it.
    engine.flush();
    if (this.#definition && !engine.receipt.marks.length) throw new Untranslatable(describe(this.#definition));
    this.#endSection({ from: engine.receipt.y, to: engine.receipt.y, type: 'end' });
    return this.recording;
  }

  /** The element for a stored picture that the preview does not have. */
  #logoElement(token: CommandToken): string {
    const { key1, key2, scaleX, scaleY } = token.args as Record<string, number>;
    const { modes, page } = this.#runner.engine;
    if (token.name !== 'printFlashGraphics' || scaleX * scaleY > 1 || page) throw new Untranslatable(describe(token));
    return xmlElement('logo', { key1, key2, align: ALIGNS[modes.align] }) + xmlElement('text', { align: 'left' });
  }

  #addEvent({ type, detail }: PaperEvent, token: CommandToken): void {
    const { y } = this.#runner.engine.receipt;
    const add = (xml: string): void => this.#endSection({ from: y, to: y, type: 'element', xml });
    if (type === 'cut') this.#endSection({ from: y, to: y, type, full: detail === 'full' });
    else if (type === 'drawer') {
      // `ESC p` counts in steps of 2 ms, and `DLE DC4` in steps of 100 ms.
      const { on, time = 1 } = token.args as Record<string, number | undefined>;
      add(pulseElement(Number(detail), on === undefined ? time * 100 : on * 2));
    }
    // A repeat of 0 would sound for ever.
    else if (type === 'buzzer') add(xmlElement('sound', { pattern: 'pattern_a', repeat: Number(detail) || 1 }));
    else if (!SYMBOL_SETTINGS.includes(token.name)) this.recording.omitted.add(describe(token));
  }

  #endSection(action: Action): void {
    const { marks } = this.#runner.engine.receipt;
    this.recording.sections.push({ marks: marks.slice(this.#marksTaken), action });
    this.#marksTaken = marks.length;
  }
}

/** Throws `Untranslatable` for a job that needs `<command>`. */
export function* record(job: Job, emulation: Emulation): Work<Recording> {
  const recorder = new Recorder(job, emulation);
  for (const token of tokensOf(emulation.syntax, job.bytes)) {
    recorder.run(token);
    yield;
  }
  return recorder.finish();
}
