// Barcodes and 2D codes as ePOS-Print's <barcode> and <symbol>.
import type { Token } from '../../languages/table/decoder.js';
import { hex } from '../../support/bytes.js';
import type { XmlAttributes } from '../../support/xml.js';

export interface SymbolElement {
  name: 'barcode' | 'symbol';
  /** The ESC/POS command that the model needs for it. */
  feature: string;
  attributes: XmlAttributes;
  content: string;
}

type CommandToken = Extract<Token, { name: string }>;
type Args = Record<string, number | undefined> & { data?: Uint8Array };

/** By the systems of `GS k`, from 65 on. GS1-128 is missing, because the service reads its data by other rules. */
// prettier-ignore
const BARCODE_TYPES = [
  'upc_a', 'upc_e', 'ean13', 'ean8', 'code39', 'itf', 'codabar', 'code93', 'code128', undefined,
  'gs1_databar_omnidirectional', 'gs1_databar_truncated', 'gs1_databar_limited', 'gs1_databar_expanded',
];
const FIRST_SYSTEM = 65;
const SYMBOL = { pdf417: 48, qrcode: 49 };
const QR_MODEL_2 = 50;
/** `GS ( k` counts its levels of error correction from here. */
const LEVEL_0 = 48;
/** The service prints nothing, and reports no error, for a symbol outside these limits. */
const LIMITS = { smallestQrModule: 3, largestPdf417Module: 8, height: 831 };

/**
 * The service converts a symbol's text to JIS or UTF-8, and then reads `\xnn` as a byte. So every byte that a
 * conversion or XML could change is written in that way, and the symbol holds exactly the job's bytes.
 */
function escapeData(data: Uint8Array): string {
  return Array.from(data, (byte) => {
    const character = String.fromCharCode(byte);
    return /[!-}]/.test(character) && !/[\\&<>]/.test(character) ? character : `\\x${hex(byte)}`;
  }).join('');
}

/** Follows a job's settings for symbols. A symbol that gets no element here is sent as a picture. */
export class SymbolTracker {
  #settings = new Map<string, Args>();

  /** Call it for every command of the job, in order. */
  note({ name, args }: CommandToken): void {
    if (name === 'initialize') this.#settings = new Map();
    else this.#settings.set('symbol' in args ? `${name} ${args.symbol}` : name, args as Args);
  }

  /** The element for a command that has just printed a symbol, `height` dots high. */
  elementFor({ name, args, command: { feature } }: CommandToken, height: number): SymbolElement | undefined {
    const { system = 0, symbol, data } = args as Args;
    if (name === 'barcode' || name === 'gs1Barcode') {
      const type = BARCODE_TYPES[system - FIRST_SYSTEM];
      const width = this.#get('barWidth').dots;
      const hasCaption = Boolean(this.#get('captionPosition').position);
      if (!type || !width || !data || hasCaption) return undefined;
      return { name: 'barcode', feature, attributes: { type, hri: 'none', width, height }, content: escapeData(data) };
    }
    if (name !== 'printSymbol' || height > LIMITS.height) return undefined;
    const stored = this.#get(`storeSymbol ${symbol}`).data;
    const module = this.#get(`symbolModule ${symbol}`).dots ?? 0;
    const attributes =
      symbol === SYMBOL.qrcode ? this.#qrCode(module) : symbol === SYMBOL.pdf417 ? this.#pdf417(module) : undefined;
    return attributes && stored && { name: 'symbol', feature, attributes, content: escapeData(stored) };
  }

  #get(setting: string): Args {
    return this.#settings.get(setting) ?? {};
  }

  #qrCode(width: number): XmlAttributes | undefined {
    const { model = QR_MODEL_2 } = this.#get('qrModel');
    const { level = LEVEL_0 } = this.#get('qrCorrection');
    if (model !== QR_MODEL_2 || width < LIMITS.smallestQrModule) return undefined;
    return { type: 'qrcode_model_2', level: `level_${'lmqh'[level - LEVEL_0]}`, width };
  }

  #pdf417(width: number): XmlAttributes | undefined {
    const { by, amount = 0 } = this.#get('pdf417Correction');
    const { columns } = this.#get('pdf417Columns');
    const { modules: height } = this.#get('pdf417RowHeight');
    const isPlain = by === LEVEL_0 && amount >= LEVEL_0 && !this.#get('pdf417Rows').rows;
    if (!isPlain || !columns || !height || width < 2 || width > LIMITS.largestPdf417Module) return undefined;
    return { type: 'pdf417_standard', level: `level_${amount - LEVEL_0}`, width, height, size: columns };
  }
}
