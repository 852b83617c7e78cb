// Finds a printer's language and model: first from its ids, and then by asking it.
import { guessWarning } from '../profiles/fallbacks.js';
import { hasLookalike, matchModel } from '../profiles/match.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile } from '../profiles/types.js';
import { concat } from '../support/bytes.js';
import type { Warning } from '../support/warnings.js';
import type { Detector, DeviceIds } from './detector.js';
import { detector as escpos } from './escpos/detector.js';
import { languages } from './language.js';
import type { Identity, Protocol, ProtocolChannel } from './protocol.js';
import { detector as star } from './star/detector.js';
import { detector as tspl } from './tspl/detector.js';
import { detector as zpl } from './zpl/detector.js';

/** In the order in which a printer is asked. One that never answers gets the first that its ids allow. */
const DETECTORS: readonly Detector[] = [escpos, star, tspl, zpl];

export interface Detection {
  profile: Profile;
  /** `fallback` means that the model is not known, and that the safest profile is used instead. */
  source: 'given' | 'detected' | 'fallback';
  /** What each job's result says of a profile that does not suit every model that the printer may be. */
  warning?: Warning;
  /** Whether the printer answered. */
  heard?: boolean;
  /** Set while the printer may still name its model later: a ping for each language that it may have. */
  pendingPings?: Uint8Array;
}

/** Detection sets `protocol` to each language in turn, so that the replies reach that language's parser. */
interface DetectionChannel extends ProtocolChannel {
  readonly link: { readonly twoWay: boolean; readonly isSerialLine?: boolean };
  protocol: Protocol;
}

function fieldOf({ deviceId }: DeviceIds, keys: string): string {
  return deviceId?.match(new RegExp(`(?:${keys}):([^;]*)`, 'i'))?.[1] ?? '';
}

function unlessEmpty<T>(preferred: T[], otherwise: T[]): T[] {
  return preferred.length ? preferred : otherwise;
}

/**
 * The languages that a device may have. Its IEEE 1284 id counts most, because a printer can be switched to another
 * language and some USB ids are shared between languages. The model's name comes next, and the USB ids last.
 */
function candidatesFor(ids: DeviceIds, namedIn: (detector: Detector) => Profile | undefined): Detector[] {
  const commandSet = fieldOf(ids, 'CMD|COMMAND SET');
  const declared = DETECTORS.filter((detector) => detector.commandSet.test(commandSet));
  const possible = unlessEmpty(declared, [...DETECTORS]);
  const byName = possible.filter(namedIn);
  const byUsbIds = possible.filter((detector) => detector.matchesUsbIds(ids));
  const askable = DETECTORS.filter((detector) => detector.safeToAskAnyPrinter);
  return [byName, byUsbIds, declared, askable].reduce(unlessEmpty);
}

/** Asks in each language until one is answered. */
async function ask(
  channel: DetectionChannel,
  candidates: Detector[],
): Promise<{ detector: Detector; identity?: Identity; pings: Uint8Array[] }> {
  const pings: Uint8Array[] = [];
  for (const detector of channel.link.twoWay ? candidates : []) {
    const profile = resolveProfile(detector.askWith);
    const protocol = (channel.protocol = (await languages[profile.language]()).connect(profile, channel));
    pings.push(protocol.ping);
    if (await protocol.responds()) return { detector, identity: (await protocol.identify?.()) ?? {}, pings };
  }
  return { detector: candidates[0], pings };
}

function detected(profile: Profile): Detection {
  return { profile, source: 'detected', warning: hasLookalike(profile) ? guessWarning(profile) : undefined };
}

export async function detect(channel: DetectionChannel, ids: DeviceIds): Promise<Detection> {
  const names = [ids.name, fieldOf(ids, 'MDL|MODEL')];
  const namedIn = ({ languages }: Detector): Profile | undefined =>
    matchModel(names, ids.vendorId, ids.productId, languages);
  const candidates = candidatesFor(ids, namedIn);
  const certain = candidates.length === 1 ? namedIn(candidates[0]) : undefined;
  if (certain && !candidates[0].hasVariants?.(certain)) return detected(certain);

  const { detector, identity: answer, pings } = await ask(channel, candidates);
  const heard = answer !== undefined;
  const identity = answer ?? {};
  const model = namedIn(detector) ?? matchModel([identity.model], 0, 0, detector.languages);
  if (model && (heard || certain)) return { ...detected(detector.refine?.(model, identity) ?? model), heard };

  // A printer that is off, stopped or busy leaves these questions unanswered, just as one that lacks them does.
  const pendingPings = identity.model === undefined && identity.cutter === undefined ? concat(...pings) : undefined;
  const language = heard ? channel.protocol.shownLanguage : undefined;
  const named = matchModel(names, ids.vendorId, ids.productId);
  const clues = { ...ids, names: [...names, identity.model].join(' '), model: named, identity, language };
  const profile = model ?? detector.fallback(clues);
  const warning = heard && profile.id === detector.suitsAll ? undefined : guessWarning(profile);
  return { profile, source: 'fallback', heard, pendingPings, warning };
}
