// Whether a label has printed, judged from the status alone. No label language has a marker that every unit answers.

/** The pause between polls while a label prints. The smallest label takes about this long at full speed. */
export const LABEL_POLL_MS = 40;
/** A hidden tab's timers fire once a second, which can miss a whole label. So this many polls are made without a pause. */
export const HIDDEN_POLLS = 100;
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
  /** Whether it may have restarted and lost the label: it has left a poll unanswered, or the link would not show it. */
  mayHaveRestarted: boolean;
  /** How long it has been idle without a break. It is undefined while the printer is not idle. */
  idleFor: number | undefined;
}

/** Whether the label has printed, or cannot be proved to have. It is undefined while more polls are needed. */
export function verdictOn(facts: LabelFacts): 'printed' | 'unproven' | undefined {
  const { countsWaitingLabels, wasBusyBefore, sawBusy, mayHaveRestarted, idleFor } = facts;
  if (idleFor === undefined) return undefined;
  // Without a count, the work that was seen may have been that of an earlier label.
  if (sawBusy && wasBusyBefore && !countsWaitingLabels) return 'unproven';
  if (sawBusy) return idleFor >= SETTLE_MS ? 'printed' : undefined;
  if (countsWaitingLabels && !mayHaveRestarted) return idleFor >= COUNT_MS ? 'printed' : undefined;
  return idleFor >= START_MS ? 'unproven' : undefined;
}

/** Gathers the facts about one label from the polls. */
export class LabelProgress {
  readonly #facts: LabelFacts;
  #idleSince: number | undefined;
  /** When the printer was last stopped, or else when the label was sent. */
  runningSince: number;

  constructor(known: Omit<LabelFacts, 'sawBusy' | 'idleFor'>, now: number) {
    this.#facts = { ...known, sawBusy: false, idleFor: undefined };
    this.runningSince = now;
  }

  get hasStarted(): boolean {
    return this.#facts.sawBusy;
  }

  get verdict(): ReturnType<typeof verdictOn> {
    return verdictOn(this.#facts);
  }

  note(activity: Activity, now: number): void {
    const facts = this.#facts;
    this.#idleSince = activity === 'idle' ? (this.#idleSince ?? now) : undefined;
    facts.idleFor = this.#idleSince === undefined ? undefined : now - this.#idleSince;
    facts.mayHaveRestarted ||= activity === 'silent';
    if (activity !== 'idle') facts.sawBusy = activity === 'busy';
    if (activity === 'stopped') this.runningSince = now;
  }
}
