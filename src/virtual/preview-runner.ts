import { Engine } from '../engine/engine.js';
import { dotsMark } from '../engine/marks.js';
import type { Job } from '../job/job.js';
import { DEFAULT_UNIT, type Emulation, Flash, type Interpreter } from '../languages/emulation.js';
import type { Token } from '../languages/table/decoder.js';
import type { Profile } from '../profiles/types.js';
import { ignore } from '../support/errors.js';

/** Runs one job on a healthy printer that has no buffer and takes no time. What it prints is the preview. */
export class PreviewRunner {
  readonly engine: Engine;
  readonly #interpreter: Interpreter;
  #overLimit = false;

  /** `logos` are those that the job expects in the printer's flash. */
  constructor(profile: Profile, emulation: Emulation, logos: Job['logos'] = []) {
    const flash = new Flash();
    for (const { number, bitmap } of logos)
      flash.logos.set(emulation.logoKey?.(number, profile) ?? number, [dotsMark(bitmap)]);
    this.engine = new Engine(profile);
    this.#interpreter = emulation.create({
      engine: this.engine,
      flash,
      sensors: { coverOpen: false, paper: 'ok', drawerOpen: false, error: null },
      unit: DEFAULT_UNIT,
      strict: false,
      reply: ignore,
      clearError: ignore,
      clearBuffer: ignore,
      bufferIsEmpty: () => true,
      overLimit: () => (this.#overLimit = true),
    });
  }

  /** Whether the job has asked for more paper or work than is emulated, so that the rest must not be run. */
  get overLimit(): boolean {
    return this.#overLimit || this.engine.receipt.full || this.engine.journal.full;
  }

  run(token: Token): void {
    this.#interpreter.arrive(token.bytes, [token]);
    this.#interpreter.execute(token);
  }
}
