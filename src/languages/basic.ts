// Completes a language that has no markers, and perhaps no status, so that the connection code can drive it.
import type { Profile } from '../profiles/types.js';
import { isHidden } from '../support/clock.js';
import type { Language } from './contract.js';
import { type Activity, HIDDEN_POLLS, LABEL_POLL_MS, LabelProgress } from './labels/confirmation.js';
import type { Identity, Markers, Protocol, ProtocolChannel, Status, SyncResult } from './protocol.js';

export interface StatusReply {
  status: Status;
  /** Whether the printer has anything left to print. It is undefined if the reply does not say. */
  busy?: boolean;
}

/** The whole protocol of a language that has status alone. Its query must be answered while the printer is busy. */
export interface StatusReader {
  readonly query: Uint8Array;
  /** Whether `busy` also covers labels that have arrived and not yet started, so that an idle printer has none left. */
  readonly countsWaitingLabels: boolean;
  receive(bytes: Uint8Array): void;
  /** Sends the query. It resolves with undefined if there is no answer. */
  read(): Promise<StatusReply | undefined>;
  identify?(): Promise<Identity>;
}

export interface BasicLanguage extends Pick<Language, 'abilities' | 'encode' | 'split'> {
  /** How to recover from a job that was cut off. A language whose commands cannot be left open needs none. */
  recovery?: Pick<Protocol, 'padding' | 'abortJob'> & { longestCommand(profile: Profile): number };
  /** A language that can only send has none, and it gives undefined for a model that cannot answer. */
  readStatus?(profile: Profile, channel: ProtocolChannel): StatusReader | undefined;
}

const NOTHING = new Uint8Array(0);
/** A query takes no room in the buffer, so even after a long stop it is sent often enough to see the label print. */
const IDLE_POLL_MS = 250;

/** The connection never asks for one of these, because `synchronise` never says `answered`. */
const NO_MARKERS: Markers = Object.freeze({
  sent: 0,
  answered: 0,
  lost: false,
  outOfPaper: false,
  blocksSending: false,
  blocksInsideJob: false,
  mustDrain: false,
  allowedInsideJob: false,
  repliesInOrder: false,
  lastRepliesInOrder: false,
  detectsRestarts: false,
  next: () => NOTHING,
});

/** A running printer whose reply does not say whether it is busy has not answered that question. */
function activityOf(reply: StatusReply | undefined): Activity {
  if (reply?.status.online === false) return 'stopped';
  if (reply?.busy === undefined) return 'silent';
  return reply.busy ? 'busy' : 'idle';
}

function connect({ recovery, readStatus }: BasicLanguage, profile: Profile, channel: ProtocolChannel): Protocol {
  const reader = readStatus?.(profile, channel);
  let last: StatusReply | undefined;
  let label: LabelProgress | undefined;
  const pollStatus = async (): Promise<boolean> => {
    last = await reader?.read();
    label?.note(activityOf(last), channel.now());
    if (last) channel.report(last.status);
    return last !== undefined;
  };
  return {
    markers: NO_MARKERS,
    markerReplyCount: 0,
    untrackedMarker: NOTHING,
    reportsChanges: false,
    enableAutoStatus: NOTHING,
    hasRealTimeStatus: reader !== undefined,
    idlePollMs: IDLE_POLL_MS,
    ping: reader?.query ?? NOTHING,
    abortJob: recovery?.abortJob ?? NOTHING,
    padding: recovery?.padding ?? (() => NOTHING),
    longestCommand: () => recovery?.longestCommand(profile) ?? 0,
    receive: (bytes) => reader?.receive(bytes),
    pollStatus,
    responds: pollStatus,
    synchronise: async (): Promise<SyncResult> => (last ? 'ignored' : 'silent'),
    identify: reader?.identify?.bind(reader),
    async awaitLabel({ poll, patience, hidesRestarts }) {
      const countsWaitingLabels = reader?.countsWaitingLabels === true;
      const wasBusyBefore = activityOf(last) !== 'idle';
      label = new LabelProgress({ countsWaitingLabels, wasBusyBefore, mayHaveRestarted: hidesRestarts }, channel.now());
      for (let polls = 1; ; polls++) {
        await poll();
        if (label.verdict || channel.now() - label.runningSince > patience) return label.verdict === 'printed';
        if (!isHidden() || label.hasStarted || polls > HIDDEN_POLLS) await channel.until(() => false, LABEL_POLL_MS);
      }
    },
  };
}

export function basicLanguage(parts: BasicLanguage): Language {
  return {
    abilities: parts.abilities,
    encode: parts.encode,
    split: parts.split,
    reband: (job) => job,
    storeLogos: () => NOTHING,
    connect: (profile, channel) => connect(parts, profile, channel),
  };
}
