import { languages } from '../languages/language.js';
import type { Identity } from '../languages/protocol.js';
import { matchModel, regionalModel } from '../profiles/match.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile } from '../profiles/types.js';
import { CLONE_USB_IDS, ESCPOS_VENDORS, STAR_PRODUCTS, STAR_VENDOR } from '../profiles/usb-ids.js';
import { concat } from '../support/bytes.js';
import type { DeviceInfo } from '../transports/transport.js';
import type { Channel } from './stream/channel.js';

export interface Detection {
  profile: Profile;
  /** `fallback` means that the model is not known, and a safe profile stands in. */
  source: 'given' | 'detected' | 'fallback';
  /** Whether the printer answered. */
  heard?: boolean;
  /** Set while it may yet name its model: bytes that make it speak in whichever language it has. */
  retry?: Uint8Array;
}

const EPSON_VENDOR = 0x04b8;

function withFont(profile: Profile, { doubleByte }: Identity): Profile {
  return doubleByte ? resolveProfile({ extends: regionalModel(profile, doubleByte).id, doubleByte }) : profile;
}

/** Narrow paper is the safe guess: it prints whole on a wide printer, while the reverse wraps every line. */
function genericEscPos(names: string, knownMaker: boolean, { cutter }: Identity): string {
  const isWide = !/(?<!\d)58/.test(names) && (cutter || knownMaker || /(?<!\d)80/.test(names));
  return isWide ? 'generic-80' : 'generic-58';
}

export async function detect(
  channel: Channel,
  { name, deviceId, vendorId, productId }: DeviceInfo,
): Promise<Detection> {
  const names = [name, deviceId?.match(/(?:MDL|MODEL):([^;]*)/i)?.[1]];
  const named = matchModel(names, vendorId, productId);
  // A Star printer may be switched to ESC/POS, which its IEEE 1284 id then says.
  const emulates =
    /(?:CMD|COMMAND SET):[^;]*ESC\/?POS/i.test(deviceId ?? '') &&
    !/(?:CMD|COMMAND SET):[^;]*STAR/i.test(deviceId ?? '');
  const varies = named !== undefined && regionalModel(named, 'gbk') !== named;
  if (named && !varies && (named.language === 'escpos' || !emulates)) return { profile: named, source: 'detected' };

  const starProduct =
    vendorId === STAR_VENDOR && !emulates ? resolveProfile(STAR_PRODUCTS[productId ?? 0] ?? 'generic-star') : undefined;
  const isStar = starProduct !== undefined && starProduct.language !== 'escpos';
  const knownMaker = ESCPOS_VENDORS.includes(vendorId ?? 0) || (vendorId === STAR_VENDOR && !isStar);
  const isEscPos =
    knownMaker || emulates || CLONE_USB_IDS.some(([vendor, product]) => vendor === vendorId && product === productId);

  const knocks: Uint8Array[] = [];
  /** Asks in one language, with queries that print nothing in the other. Undefined if there is no answer. */
  const ask = async (id: string): Promise<Identity | undefined> => {
    if (!channel.link.twoWay) return undefined;
    const profile = resolveProfile(id);
    const protocol = (channel.protocol = (await languages[profile.language]()).connect(profile, channel));
    knocks.push(protocol.ping);
    return (await protocol.responds()) ? ((await protocol.identify?.()) ?? {}) : undefined;
  };
  const escPos = isStar ? undefined : await ask('generic-80');
  const star = escPos || isEscPos ? undefined : await ask('generic-star');
  const identity = escPos ?? star ?? {};
  const heard = (escPos ?? star) !== undefined;
  const model = varies ? named : matchModel([identity.model]);
  if (model && (varies || (model.language === 'escpos') === (escPos !== undefined)))
    return { profile: withFont(model, identity), source: 'detected', heard };

  // A printer that is off, stopped or busy leaves these questions unanswered, just as one that lacks them does.
  const retry = identity.model === undefined && identity.cutter === undefined ? concat(...knocks) : undefined;
  const fallback = { source: 'fallback', heard, retry } as const;
  if (isStar || star) return { ...fallback, profile: starProduct ?? resolveProfile('generic-star') };
  const allNames = [...names, identity.model].join(' ');
  const isEpson = vendorId === EPSON_VENDOR || /epson/i.test(`${identity.manufacturer} ${deviceId}`);
  // An impact printer would print a raster picture as text.
  const isImpact = named?.impact ?? /\bTM-U\d/i.test(allNames);
  const id = isImpact ? 'epson-tm-u220' : isEpson ? 'generic-epson' : genericEscPos(allNames, knownMaker, identity);
  return { ...fallback, profile: withFont(resolveProfile(id), identity) };
}
