import { pictureDots } from '../layout/blocks/pictures.js';
import type { StoredLogo } from '../layout/scope.js';
import type { Profile } from '../profiles/types.js';
import type { ImageBlock } from '../receipt/types.js';
import { PrintError, quote } from '../support/errors.js';
import { whenLoaded } from '../support/lazy.js';
import { runInSlices } from '../support/slices.js';
import type { Snapshot } from './snapshot.js';

/** The limits of `FS q`, which stores each logo's width and height in front of its dots. */
const HEADER_BYTES = 4;
const MAX_HEIGHT = 2304;
const MAX_LOGOS = 255;

/** Makes the dots of each picture of a snapshot, with sides that are multiples of 8 as the flash needs them. */
export async function makeLogos(
  names: string[],
  { receipt, pictures }: Snapshot,
  profile: Profile,
): Promise<StoredLogo[]> {
  const logos: StoredLogo[] = [];
  for (const [index, name] of names.entries()) {
    const block = receipt.content[index] as ImageBlock;
    const picture = (await pictures).get(block);
    if (!picture) continue;
    const dots = await whenLoaded(() => runInSlices(pictureDots(block, picture, profile.width & ~7, profile)));
    if (dots.height > MAX_HEIGHT)
      throw new PrintError(
        'limit-exceeded',
        `The logo ${quote(name)} is ${dots.height} dots high, and the limit is ${MAX_HEIGHT}.`,
      );
    logos.push({ name, number: index + 1, bitmap: dots.crop(0, 0, (dots.width + 7) & ~7, (dots.height + 7) & ~7) });
  }
  return logos;
}

export function checkCapacity(logos: readonly StoredLogo[], { logoCapacity, name }: Profile): void {
  const size = logos.reduce((sum, { bitmap }) => sum + bitmap.data.length + HEADER_BYTES, 0);
  if (size > logoCapacity || logos.length > MAX_LOGOS)
    throw new PrintError(
      'limit-exceeded',
      `These ${logos.length} logos need ${size} bytes, and the ${name} has room for ${logoCapacity} bytes in ${MAX_LOGOS} logos. Make them smaller or fewer.`,
    );
}
