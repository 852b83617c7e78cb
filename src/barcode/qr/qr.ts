import { Bitmap } from '../../image/bitmap.js';
import { CheckError } from '../../support/checks.js';
import { loadQrDrawing } from '../load.js';
import { dataWords, sideOf } from './capacity.js';
import { shortestSegments, sizeClass } from './segments.js';

/**
 * Makes a Model 2 QR code of the version `only`, or else of the smallest that holds the data. `level` is 0 (L) to 3 (H).
 * Its size is known at once. Reading its dots throws `NotLoaded` until the code that draws them is there.
 */
export function qrModules(data: Uint8Array, level: number, only?: number): Bitmap {
  if (!data.length) throw new CheckError('is empty');
  const plans: ReturnType<typeof shortestSegments>[] = [];
  for (let version = only || 1; version <= Math.min(only || 40, 40); version++) {
    const { segments, bits } = (plans[sizeClass(version)] ??= shortestSegments(data, version));
    if (bits > 8 * dataWords(version, level)) continue;
    return Bitmap.deferred(sideOf(version), sideOf(version), () => loadQrDrawing.now()(segments, version, level));
  }
  throw new CheckError(`cannot be encoded: ${data.length} bytes are too many for a QR code at level ${'LMQH'[level]}`);
}
