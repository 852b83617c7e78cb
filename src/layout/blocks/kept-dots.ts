// Keeps the dots of the last few small pictures, because most receipts repeat one logo.
import type { Bitmap } from '../../image/bitmap.js';
import type { Gray } from '../../image/gray.js';

/** A logo, a picture in the footer, and the same for a second printer. */
const MAX_PICTURES = 4;
/** Each pixel is kept as one byte, so all pictures together take about 1 MB at most. */
const MAX_PIXELS = 250_000;

const kept: { settings: string; pixels: Uint8Array; dots: Bitmap }[] = [];

function isSame(a: Uint8Array, b: Uint8Array): boolean {
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return a.length === b.length;
}

/** The pixels are compared and not the address, since an address can give another picture at any time. */
export function keptDots(settings: string, { data }: Gray): Bitmap | undefined {
  return kept.find((entry) => entry.settings === settings && isSame(entry.pixels, data))?.dots;
}

/** `settings` names all that the dots depend on, apart from the pixels. */
export function keepDots(settings: string, { data }: Gray, dots: Bitmap): void {
  if (data.length > MAX_PIXELS) return;
  kept.unshift({ settings, pixels: data.slice(), dots });
  kept.splice(MAX_PICTURES);
}
