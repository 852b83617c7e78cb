// Whether a label has printed, judged from the status alone. No label language has a marker that every unit answers.

/** The pause between polls while a label prints. The smallest label takes about this long at full speed. */
export const LABEL_POLL_MS = 40;
/** A printer may be idle for a moment between two steps, so it counts as finished only after this long. */
const SETTLE_MS = 100;
/** A label that has arrived shows in a printer's count of waiting labels well within this time. */
const COUNT_MS = 300;
/** A printer that has not started a label after this long either never says that it prints, or has dropped the label. */
const START_MS = 1500;

/** What one poll has shown. `stopped` means that the printer has answered with a fault. */
export type Activity = 'busy' | 'idle' | 'stopped' | 'silent';

/** What the polls have shown since a label's last byte was sent. */
export interface LabelFacts {
  /** Whether the status also counts labels that have arrived and not yet started. */
  countsWaitingLabels: boolean;
  /** Whether the printer was still busy with something else when this label was sent. */
  wasBusyBefore: boolean;
  /** Whether it has been busy since its last fault or silence. */
  sawBusy: boolean;
  /** Whether it has left a poll unanswered, during which it may have restarted and lost the label. */
  wasSilent: boolean;
  /** How long it has been idle without a break. It is undefined while the printer is not idle. */
  idleFor: number | undefined;
}

/** Whether the label has printed, or cannot be proved to have. It is undefined while more polls are needed. */
export function verdictOn(facts: LabelFacts): 'printed' | 'unproven' | undefined {
  const { countsWaitingLabels, wasBusyBefore, sawBusy, wasSilent, idleFor } = facts;
  if (idleFor === undefined) return undefined;
  // Without a count, the work that was seen may have been that of an earlier label.
  if (sawBusy && wasBusyBefore && !countsWaitingLabels) return 'unproven';
  if (sawBusy) return idleFor >= SETTLE_MS ? 'printed' : undefined;
  if (countsWaitingLabels && !wasSilent) return idleFor >= COUNT_MS ? 'printed' : undefined;
  return idleFor >= START_MS ? 'unproven' : undefined;
}

/** Gathers the facts about one label from the polls. */
export class LabelProgress {
  readonly #facts: LabelFacts;
  #idleSince: number | undefined;
  /** When the printer was last stopped, or else when the label was sent. */
  runningSince: number;

  constructor(countsWaitingLabels: boolean, before: Activity, now: number) {
    const wasBusyBefore = before !== 'idle';
    this.#facts = { countsWaitingLabels, wasBusyBefore, sawBusy: false, wasSilent: false, idleFor: undefined };
    this.runningSince = now;
  }

  get verdict(): ReturnType<typeof verdictOn> {
    return verdictOn(this.#facts);
  }

  note(activity: Activity, now: number): void {
    const facts = this.#facts;
    this.#idleSince = activity === 'idle' ? (this.#idleSince ?? now) : undefined;
    facts.idleFor = this.#idleSince === undefined ? undefined : now - this.#idleSince;
    facts.wasSilent ||= activity === 'silent';
    if (activity !== 'idle') facts.sawBusy = activity === 'busy';
    if (activity === 'stopped') this.runningSince = now;
  }
}
