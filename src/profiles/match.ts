import { hex } from '../support/bytes.js';
import { profiles } from './catalogue.js';
import type { DoubleByte, LanguageName, Profile } from './types.js';

function matchesName(pattern: string, name: string): boolean {
  const words = pattern
    .replace(/\*$/, '')
    .split(/[^a-z\d]+/i)
    .join('[^a-z\\d]*');
  return new RegExp(`(?<![a-z\\d])${words}${pattern.endsWith('*') ? '' : '(?![a-z\\d])'}`, 'i').test(name);
}

/** The built-in model with one of these names or this USB id. The longest name wins: a TSP143IV is no TSP143. */
export function matchModel(
  names: (string | undefined)[],
  vendorId?: number,
  productId?: number,
  languages?: readonly LanguageName[],
): Profile | undefined {
  const models = profiles.filter(({ language }) => languages?.includes(language) ?? true);
  const name = names.join(' ; ');
  const named = models
    .flatMap((profile) =>
      profile.deviceNames
        .filter((pattern) => matchesName(pattern, name))
        .map((pattern) => ({ profile, length: pattern.replace('*', '').length })),
    )
    .sort((a, b) => b.length - a.length);
  const usbId = `${hex(vendorId ?? 0, 4)}:${hex(productId ?? 0, 4)}`;
  return named.at(0)?.profile ?? models.find((profile) => profile.usbIds.includes(usbId));
}

/** Chinese units of the TM-T70II give the same name as the others, but have a finer head. Their font tells them apart. */
export function regionalModel(profile: Profile, font: DoubleByte | undefined): Profile {
  const chinese = font === 'gbk' || font === 'big5';
  return (chinese && profiles.find(({ id }) => id === `${profile.id}-ch`)) || profile;
}

/** South Asian units of some models give the same name and answers as the others, but have other code pages. */
export function hasLookalike(profile: Profile): boolean {
  return profiles.some(({ id }) => id === `${profile.id}-sa`);
}
