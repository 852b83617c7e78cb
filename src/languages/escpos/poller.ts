import type { Profile } from '../../profiles/types.js';
import { concat } from '../../support/bytes.js';
import type { Wire } from '../protocol.js';
import { build } from '../table/command.js';
import type { Asker } from './asker.js';
import { statusOfPoll } from './replies.js';
import { commands as c } from './table.js';

const KINDS = [1, 2, 3, 4];
const STOP_CAUSE = 2;
/** An answer may only have been lost, so a missing one is looked for again after this long. */
const VERDICT_MS = 60_000;

/** Reads the status with those of the four `DLE EOT` queries that a unit answers. */
export class Poller {
  readonly #profile: Profile;
  readonly #wire: Wire;
  readonly #asker: Asker;
  #kinds = KINDS;
  /** When it was found which are answered: never, or for good once all have been. */
  #exploredAt = -Infinity;
  #lastCause: number | undefined;

  constructor(profile: Profile, wire: Wire, asker: Asker) {
    this.#profile = profile;
    this.#wire = wire;
    this.#asker = asker;
  }

  get usable(): boolean {
    return this.#kinds.length > 0;
  }

  forgetLastAnswer(): void {
    this.#lastCause = undefined;
  }

  async poll(full: boolean): Promise<boolean> {
    // One query shows whether anything has changed, and fills a stopped printer's buffer more slowly than four.
    if (!full && this.#kinds.includes(STOP_CAUSE)) {
      const [cause] = await this.#ask([STOP_CAUSE]);
      if (cause === undefined) return false;
      if (cause === this.#lastCause) return true;
    }
    const kinds = this.#kinds;
    const answers = await this.#ask(kinds);
    if (answers.length < kinds.length) return answers.length > 0 && this.explore();
    this.#report(kinds, answers);
    return true;
  }

  /** Answers do not say which query they belong to, so each is asked alone. Resolves with whether any was answered. */
  async explore(): Promise<boolean> {
    if (this.#wire.now() < this.#exploredAt + VERDICT_MS) return false;
    const kinds: number[] = [];
    const answers: number[] = [];
    for (const kind of KINDS) {
      const [answer] = await this.#ask([kind]);
      if (answer === undefined) continue;
      kinds.push(kind);
      answers.push(answer);
    }
    this.#kinds = kinds;
    this.#exploredAt = this.#wire.now();
    if (this.usable) this.#report(kinds, answers);
    return this.usable;
  }

  async #ask(kinds: number[]): Promise<number[]> {
    const queries = concat(...kinds.map((kind) => build(c.realTimeStatus, { kind })));
    return (await this.#asker.collect(queries, 'realTime', kinds.length)).map(({ byte }) => byte);
  }

  #report(kinds: number[], answers: number[]): void {
    const byKind = KINDS.map((kind): number | undefined => answers[kinds.indexOf(kind)]);
    if (kinds.length === KINDS.length) this.#exploredAt = Infinity;
    this.#lastCause = byKind[STOP_CAUSE - 1];
    this.#wire.report(statusOfPoll(byKind, this.#profile));
  }
}
