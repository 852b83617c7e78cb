// What a barcode block puts into its symbol, whether the printer makes the symbol or it is drawn.
import { raw } from '../receipt/fields.js';
import type { BarcodeBlock } from '../receipt/types.js';
import { fromHex, fromLatin1, toLatin1 } from '../support/bytes.js';
import { CheckError } from '../support/checks.js';
import { quote } from '../support/errors.js';
import { toUtf8 } from '../support/utf8.js';
import { isLinear } from './geometry.js';
import { loadBarcodes } from './load.js';

export interface SymbolContent {
  /** The text, with its check digit. With the charset `latin1` or `hex`, each character stands for one byte. */
  value: string;
  /** The bytes for a printer's 2D command. They are missing if the symbol needs an ECI marker, and so must be drawn. */
  data: Uint8Array | undefined;
  /** A QR level from 0 (L) to 3 (H), a PDF417 level from 0 to 8, or the percentage of an Aztec symbol. */
  correction: number;
}

/** ISO/IEC 15438 recommends PDF417 level 2, and one more for each of these lengths that the value exceeds. */
const PDF417_LEVEL_STEPS = [50, 200, 400];

/** The share of check words in an Aztec symbol at l, m, q and h. ISO/IEC 24778 recommends the second. */
const AZTEC_PERCENTS = [10, 23, 36, 50];

/** A QR code of version 40 holds this many digits, and no other symbol holds more. */
const MAX_VALUE_LENGTH = 7089;

export function hasCorrection({ symbology }: BarcodeBlock): boolean {
  return symbology === 'qrcode' || symbology === 'pdf417' || symbology === 'aztec';
}

function correctionOf(block: BarcodeBlock, length: number): number {
  const { symbology, correction = 'm' } = block;
  if (!hasCorrection(block)) return 0;
  if (typeof correction === 'number') {
    if (symbology === 'pdf417') return correction;
    throw new CheckError(`cannot have the correction ${correction}, which only PDF417 has: use l, m, q or h`);
  }
  const step = 'lmqh'.indexOf(correction);
  if (symbology === 'aztec') return AZTEC_PERCENTS[step];
  // For PDF417, m is the recommended level, and each other letter is one level from its neighbour.
  return symbology === 'qrcode' ? step : 1 + step + PDF417_LEVEL_STEPS.filter((size) => length > size).length;
}

/** Returns the value with one character for each of its bytes. */
function byteString({ value, charset }: BarcodeBlock): string {
  if (charset === 'hex') return toLatin1(fromHex(raw.hex(value)));
  const [other] = /[^\0-\xff]/u.exec(value) ?? [];
  if (other) throw new CheckError(`has ${quote(other)}, which the charset latin1 lacks`);
  return value;
}

/** Throws `CheckError` with the reason if the symbol cannot hold the value. */
export function contentOf(block: BarcodeBlock): SymbolContent {
  const { symbology, charset = 'utf8' } = block;
  const isExact = charset !== 'utf8';
  const given = isExact ? byteString(block) : block.value;
  if (!given) throw new CheckError('is empty');
  if (given.length > MAX_VALUE_LENGTH) throw new CheckError('is too long for any symbol');
  const value = isLinear(symbology) ? loadBarcodes.now().completeValue(symbology, given, isExact) : given;
  const data = isExact ? fromLatin1(value) : toUtf8(value);
  // Only QR scanners read unmarked bytes as UTF-8. In the other symbols, text beyond ASCII needs a marker.
  const needsMarker = symbology !== 'qrcode' && data.length !== value.length;
  return { value, data: needsMarker ? undefined : data, correction: correctionOf(block, value.length) };
}
