import type { Bitmap } from '../../image/bitmap.js';
import { dither } from '../../image/dither.js';
import type { Picture } from '../../image/load.js';
import { hasTones } from '../../image/tones.js';
import type { Profile } from '../../profiles/types.js';
import { checkLimit } from '../../receipt/limits.js';
import type { ImageBlock, LogoBlock } from '../../receipt/types.js';
import { PrintError, quote } from '../../support/errors.js';
import { lazy } from '../../support/lazy.js';
import type { Work } from '../../support/slices.js';
import { Warnings } from '../../support/warnings.js';
import type { Dots } from '../items.js';
import { alignedAt, type MeasuredBlock, type Scope, toDots, warnUnsupported } from '../scope.js';
import { keepDots, keptDots } from './kept-dots.js';

/** In dots. A table shrinks a picture below this width of 12 mm only if its words need the room. */
const NARROW_PICTURE = 96;

/** The printed size. One pixel is one dot, unless the block gives a size or the picture is wider than the room. */
function sizeOf(block: ImageBlock, picture: Picture, room: number, profile: Profile): number[] {
  const [width, height, maxWidth = room] = [block.width, block.height, block.maxWidth].map((side) =>
    side === undefined ? side : toDots(side, room, profile),
  );
  const shape = picture.width / picture.height;
  const wide = width ?? (height ?? picture.height) * shape;
  const shrink = Math.min(wide, room, maxWidth) / wide || 0;
  return [wide, height ?? wide / shape].map((side) => Math.max(1, Math.round(side * shrink)));
}

function checkedSizeOf(block: ImageBlock, picture: Picture, room: number, profile: Profile): number[] {
  const [width, height] = sizeOf(block, picture, room, profile);
  const subject = `A picture, at its printed size of ${width}×${height} dots,`;
  checkLimit('dots', height, subject);
  checkLimit('pixels', width * height, subject);
  return [width, height];
}

const loadRefine = lazy(
  'the code for scaled pictures',
  async () => (await import('../../image/refine.js')).refine,
  'common',
);

/** Throws `NotLoaded` until the code that mends a scaled or dithered picture is there. */
export function* pictureDots(
  block: ImageBlock,
  picture: Picture,
  room: number,
  profile: Profile,
  warnings?: Warnings,
): Work<Bitmap> {
  const [width, height] = checkedSizeOf(block, picture, room, profile);
  if (picture.bitmap?.width === width && picture.bitmap.height === height) return picture.bitmap;
  if (profile.impact && block.dither !== 'threshold') {
    // An impact printer's needle covers 2×2 dots, so a finer pattern would print as solid black.
    const coarse = yield* dither(yield* picture.toGray(Math.ceil(width / 2), Math.ceil(height / 2)), block.dither);
    return coarse.scale(2, 2).crop(0, 0, width, height);
  }
  const gray = yield* picture.toGray(width, height);
  const settings = [width, picture.width, picture.height, room, block.dither].join();
  const known = keptDots(settings, gray);
  if (known) return known;
  const own = new Warnings();
  let dots = yield* dither(gray, block.dither);
  if (width !== picture.width || (!block.dither && hasTones(gray)))
    dots = yield* loadRefine.now()(dots, { picture, gray, block, room, warnings: own });
  for (const { code, message, element } of own.list) warnings?.add(code, message, element);
  // Every job must get the warnings of its pictures, so dots that have any are made anew each time.
  if (!own.list.length) keepDots(settings, gray, dots);
  return dots;
}

function* drawImage(block: ImageBlock, picture: Picture, x: number, room: number, scope: Scope): Work<Dots> {
  const bitmap = yield* pictureDots(block, picture, room, scope.profile, scope.warnings);
  return { type: 'dots', x: alignedAt(block.align, x, room, bitmap.width), bitmap };
}

export function measureImage(block: ImageBlock, scope: Scope): MeasuredBlock {
  const picture = scope.pictures.get(block) as Picture;
  const [max] = sizeOf(block, picture, scope.profile.width, scope.profile);
  return {
    least: 1,
    min: Math.min(max, NARROW_PICTURE),
    max,
    place(x, room, flow): void {
      const [, height] = checkedSizeOf(block, picture, room, scope.profile);
      flow.add({ type: 'deferred', height, draw: () => drawImage(block, picture, x, room, scope) });
    },
  };
}

export function measureLogo({ name, number = 0, align = 'left' }: LogoBlock, scope: Scope): MeasuredBlock {
  const logo = scope.logos.find((stored) => stored.name === name);
  if (name !== undefined && !logo)
    throw new PrintError(
      'invalid-receipt',
      `The logo ${quote(name)} is not stored. Call storeLogos() on the printer, and print through that printer.`,
    );
  const width = logo?.bitmap.width ?? 0;
  return {
    least: width,
    min: width,
    max: width,
    place(left, room, flow): void {
      if (width > room)
        throw new PrintError(
          'does-not-fit',
          `The logo ${quote(name)} is ${width} dots wide and does not fit in ${room}.`,
        );
      const x = alignedAt(logo && align, left, room, width);
      if (logo && (scope.boxed || !scope.abilities.storesLogos || !logo.number))
        flow.add({ type: 'dots', x, bitmap: logo.bitmap });
      else if (scope.abilities.printsLogos && !scope.boxed)
        flow.add({ type: 'logo', number: logo?.number ?? number, x, bitmap: logo?.bitmap, align });
      else warnUnsupported(scope, 'way to print a logo by number here', `logo ${number} was skipped`);
    },
  };
}
