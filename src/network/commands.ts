// Fits a job's commands into requests. A service may reset the printer between two requests, or serve another till,
// so a request begins only at the start of a line, and first sets the modes that hold there.
import type { Job } from '../job/job.js';
import type { RawRules } from '../languages/raw.js';
import { Decoder, type Token } from '../languages/table/decoder.js';
import { ByteWriter, concat } from '../support/bytes.js';
import { runInSlices, type Work } from '../support/slices.js';
import type { ServiceDocument, Piece } from './protocol.js';

/** Commands by their names in the language's table. */
export interface CommandRules<Name extends string = string> {
  language: RawRules;
  /** These commands put every mode back to its default. */
  resets: readonly Name[];
  /** These commands make the printer answer. They are left out, because the service would misread the answers. */
  omitted: readonly Name[];
  /** These commands set a mode, which lasts until it is set again. */
  modes: readonly Name[];
  /** These commands leave the line buffer empty, so a request may end after them. */
  lineEnds: readonly Name[];
  /** These commands start and end a page or a raster document, which must stay in one request. */
  blockStarts: readonly Name[];
  blockEnds: readonly Name[];
  /** How many characters of a request one byte takes, and how many one reset takes. */
  byteSize: number;
  resetSize: number;
  /** Writes the elements for these runs of bytes, with a reset before each run. */
  write(runs: Uint8Array[]): string;
}

interface CommandPiece extends Piece {
  /** Its bytes, divided at each reset. */
  runs: Uint8Array[];
  /** The commands that set the modes at its start. */
  modes: readonly Token[];
}

/** Decoding goes in steps of this size, so that a long job's tokens are not all in memory at once. */
const CHUNK = 4096;

function* tokensOf(bytes: Uint8Array, rules: RawRules): Generator<Token> {
  const decoder = new Decoder(rules.table);
  for (let at = 0; at < bytes.length; at += CHUNK) yield* decoder.push(bytes.subarray(at, at + CHUNK));
  yield* decoder.finish();
}

const nameOf = (token: Token): string => (token.kind === 'command' ? token.name : '');
const lengthOf = (parts: readonly { length: number }[]): number => parts.reduce((sum, { length }) => sum + length, 0);

function* splitIntoPieces({ bytes, profile }: Job, rules: CommandRules): Work<CommandPiece[]> {
  const pieces: CommandPiece[] = [];
  let modes: readonly Token[] = [];
  let open = { modes, runs: [new ByteWriter()], dots: 0 };
  let inBlock = false;
  let sealed = false;
  const close = (end: number): void => {
    const runs = open.runs.map((run) => run.toBytes());
    pieces.push({
      ...open,
      runs,
      end,
      size: lengthOf(runs) * rules.byteSize + (runs.length - 1) * rules.resetSize,
      openingSize: lengthOf(open.modes.map((token) => token.bytes)) * rules.byteSize + rules.resetSize,
    });
    open = { modes, runs: [new ByteWriter()], dots: 0 };
  };
  for (const token of tokensOf(bytes, rules.language)) {
    const name = nameOf(token);
    if (rules.omitted.includes(name)) continue;
    if (rules.resets.includes(name)) {
      open.runs.push(new ByteWriter());
      modes = [];
      inBlock = false;
      continue;
    }
    open.runs[open.runs.length - 1].bytes(token.bytes);
    if (token.kind !== 'command') continue;
    const consequence = rules.language.effectOf(token, sealed, profile.lineSpacing);
    open.dots += consequence.dots ?? 0;
    sealed = consequence.captured ?? sealed;
    if (rules.modes.includes(name) && !sealed) modes = [...modes.filter((mode) => nameOf(mode) !== name), token];
    inBlock = rules.blockStarts.includes(name) || (inBlock && !rules.blockEnds.includes(name));
    const end = token.offset + token.bytes.length;
    if (inBlock || sealed || !rules.lineEnds.includes(name) || end === bytes.length) continue;
    close(end);
    yield;
  }
  close(bytes.length);
  return pieces;
}

export async function commandDocument(job: Job, rules: CommandRules): Promise<ServiceDocument> {
  const pieces = await runInSlices(splitIntoPieces(job, rules));
  return {
    pieces,
    elements(first, end): string {
      const runs = [new ByteWriter()];
      runs[0].bytes(concat(...pieces[first].modes.map((token) => token.bytes)));
      for (const piece of pieces.slice(first, end))
        piece.runs.forEach((run, index) => {
          // Every request begins with a reset, so a job's own first one is not repeated.
          if (index > 0 && runs[runs.length - 1].length) runs.push(new ByteWriter());
          runs[runs.length - 1].bytes(run);
        });
      return rules.write(runs.map((run) => run.toBytes()));
    },
  };
}
