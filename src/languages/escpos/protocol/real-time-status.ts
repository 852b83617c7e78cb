import type { Profile } from '../../../profiles/types.js';
import { concat } from '../../../support/bytes.js';
import type { ProtocolChannel } from '../../protocol.js';
import { build } from '../../table/command.js';
import type { Queries } from './queries.js';
import { statusOfPoll } from './replies.js';
import { commands as c } from '../table.js';

const KINDS = [1, 2, 3, 4];
const STOP_CAUSE = 2;
/** An answer may have been lost on the line, so a query that was not answered is tried again after this long. */
const REDISCOVER_MS = 60_000;
/** A power cut can cut one poll short. This many in a row show that a late answer was credited to the wrong query. */
const MAX_SHORT_POLLS = 3;

/** Reads the status with those of the four `DLE EOT` queries that a unit answers. */
export class RealTimeStatus {
  readonly #profile: Profile;
  readonly #channel: ProtocolChannel;
  readonly #queries: Queries;
  #kinds = KINDS;
  /** When the answered queries were last discovered. It is infinite once all four are, since nothing is left to find. */
  #discoveredAt = -Infinity;
  #lastCause: number | undefined;
  #shortPolls = 0;

  constructor(profile: Profile, channel: ProtocolChannel, queries: Queries) {
    this.#profile = profile;
    this.#channel = channel;
    this.#queries = queries;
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
    this.#shortPolls = answers.length > 0 && answers.length < kinds.length ? this.#shortPolls + 1 : 0;
    if (this.#shortPolls >= MAX_SHORT_POLLS) this.#discoveredAt = -Infinity;
    if (answers.length < kinds.length) return answers.length > 0 && this.discover();
    this.#report(kinds, answers);
    return true;
  }

  /** Answers do not say which query they belong to, so each is asked alone. Resolves with whether any was answered. */
  async discover(): Promise<boolean> {
    if (this.#channel.now() < this.#discoveredAt + REDISCOVER_MS) return false;
    const kinds: number[] = [];
    const answers: number[] = [];
    for (const kind of KINDS) {
      const [answer] = await this.#ask([kind]);
      if (answer === undefined) continue;
      kinds.push(kind);
      answers.push(answer);
    }
    this.#kinds = kinds;
    this.#discoveredAt = this.#channel.now();
    if (this.usable) this.#report(kinds, answers);
    return this.usable;
  }

  async #ask(kinds: number[]): Promise<number[]> {
    const queries = concat(...kinds.map((kind) => build(c.realTimeStatus, { kind })));
    return (await this.#queries.collect(queries, 'realTime', kinds.length)).map(({ byte }) => byte);
  }

  #report(kinds: number[], answers: number[]): void {
    const byKind = KINDS.map((kind): number | undefined => answers[kinds.indexOf(kind)]);
    if (kinds.length === KINDS.length) this.#discoveredAt = Infinity;
    this.#lastCause = byKind[STOP_CAUSE - 1];
    this.#channel.report(statusOfPoll(byKind, this.#profile));
  }
}
