export const SYMBOLOGIES = [
  'upca',
  'upce',
  'ean8',
  'ean13',
  'code39',
  'code93',
  'code128',
  'gs1-128',
  'itf',
  'codabar',
  'databar',
  'databar-limited',
  'databar-expanded',
  'qrcode',
  'pdf417',
  'datamatrix',
  'aztec',
] as const;

export type Symbology = (typeof SYMBOLOGIES)[number];
export type Align = 'left' | 'center' | 'right';
export type Direction = 'ltr' | 'rtl' | 'auto';
export type Dither = 'auto' | 'threshold' | 'floyd-steinberg' | 'atkinson' | 'ordered';

/** A number of dots, a percentage of the available width, a number of characters of font A, or millimetres. */
export type Length = number | `${number}%` | `${number}ch` | `${number}mm`;

/** A receipt as plain JSON. Format version 1. */
export interface Receipt {
  version: 1;
  content: Block[];
  /** How the receipt ends. Default: `partial`. */
  cut?: 'partial' | 'full' | 'none';
  copies?: number;
  /** From -3 (light) to 3 (dark). */
  density?: number;
  speed?: 'slow' | 'medium' | 'fast';
  /** A CSS font family list, for the text that has to be drawn. */
  fontFamily?: string;
  /** Draws all text in `fontFamily`, also where the printer has the characters. */
  draw?: boolean;
}

export interface TextStyle {
  bold?: boolean;
  underline?: boolean;
  upperline?: boolean;
  strike?: boolean;
  /** White on black. */
  invert?: boolean;
  /** Each character turned a quarter clockwise. */
  rotate?: boolean;
  red?: boolean;
  font?: 'a' | 'b';
  /** Magnification, from 1 to 8. */
  scaleX?: number;
  scaleY?: number;
  /** Dots after each character. */
  spacing?: number;
}

export interface Span extends TextStyle {
  text: string;
}

export interface Text extends TextStyle {
  /** Spaces are kept as written, and `\n` starts a new line. */
  text: string | (string | Span)[];
  align?: Align;
  dir?: Direction;
  /** Dots from one line's top to the next one's. */
  lineHeight?: number;
}

export interface TextBlock extends Text {
  type: 'text';
}

export interface GroupBlock {
  type: 'group';
  content: Block[];
  marginLeft?: Length;
  marginRight?: Length;
  /** If the content is shorter than this, blank paper follows it. */
  minHeight?: Length;
  upsideDown?: boolean;
  station?: 'receipt' | 'journal' | 'both';
}

/** A table cell holds either `text` or blocks in `content`. */
export interface Cell extends Partial<Text> {
  content?: Block[];
  colspan?: number;
  /** A character that fills the rest of the cell's last line. */
  leader?: string;
  valign?: 'top' | 'middle' | 'bottom';
}

export type Row = (string | Cell)[] | RuleBlock;

export interface TableBlock {
  type: 'table';
  rows: Row[];
  widths?: (Length | 'auto')[];
  /** The default is the available width. A narrower table grows where a word would otherwise be split. */
  width?: Length;
  /** Makes it no wider than its content needs. */
  fit?: boolean;
  align?: Align;
  border?: boolean;
  dir?: 'ltr' | 'rtl';
}

export interface RuleBlock {
  type: 'rule';
  style?: 'solid' | 'double' | 'dashed' | 'dotted';
}

/** RGBA, row by row, as in `ImageData`. */
export interface Pixels {
  width: number;
  height: number;
  data: Uint8ClampedArray | Uint8Array | number[];
}

/** A picture, from either `src` or `pixels`. */
export interface ImageBlock {
  type: 'image';
  /** A URL, or the bytes of a picture's file. In Node it can also be a path or a `file:` URL. */
  src?: string | URL | Uint8Array | ArrayBuffer;
  pixels?: Pixels;
  width?: Length;
  height?: Length;
  /** A wider picture is scaled down to this width. It is always scaled down to the available width. */
  maxWidth?: Length;
  dither?: Dither;
  align?: Align;
}

export interface BarcodeBlock {
  type: 'barcode';
  symbology: Symbology;
  value: string;
  /**
   * How `value` becomes the symbol's bytes. `latin1` gives one ISO-8859-1 byte for each character, and `hex` reads
   * pairs of hexadecimal digits. With either, the symbol holds exactly those bytes and no ECI marker.
   * @default 'utf8'
   * @example { type: 'barcode', symbology: 'pdf417', value: 'Café', charset: 'latin1' }
   */
  charset?: 'utf8' | 'latin1' | 'hex';
  /** Dots in the narrowest bar, or in a square. It is made smaller, with a warning, where the symbol would not fit. */
  module?: number;
  /** The height of bars in dots. */
  height?: number;
  /** Whether the value is printed under the bars. Default: true. */
  caption?: boolean;
  /**
   * The error correction of a QR code, PDF417 or Aztec symbol, from low to high. PDF417 also takes its own level, from
   * 0 to 8.
   * @default 'm'
   */
  correction?: 'l' | 'm' | 'q' | 'h' | number;
  /** Default: `center`. */
  align?: Align;
}

/** A logo in the printer: the `name` given to `Printer.storeLogos`, or the `number` that a vendor's tool gave it. */
export interface LogoBlock {
  type: 'logo';
  name?: string;
  number?: number;
  align?: Align;
}

/** Feeds one line, unless it says otherwise. */
export interface FeedBlock {
  type: 'feed';
  lines?: number;
  length?: Length;
  to?: 'mark';
}

/** A percentage is a share of the page's width or height. */
export interface Area {
  x?: Length;
  y?: Length;
  width?: Length;
  height?: Length;
  /** The way that the text runs. */
  direction?: 'right' | 'up' | 'left' | 'down';
  content: Block[];
}

export interface PageBlock {
  type: 'page';
  /** At most 8,000 dots, and no percentage. */
  height: Length;
  areas: Area[];
}

export interface CutBlock {
  type: 'cut';
  mode?: 'partial' | 'full';
}

export interface DrawerBlock {
  type: 'drawer';
  number?: 1 | 2;
}

export interface BuzzerBlock {
  type: 'buzzer';
  times?: number;
}

export interface PresenterBlock {
  type: 'presenter';
  /** Seconds after which a receipt that nobody took is pulled back in. Without it, the receipt is pulled in at once. */
  retractAfter?: number;
}

/** Printer commands, passed on as they are. Never build this from users' text. */
export interface RawBlock {
  type: 'raw';
  hex: string;
}

export type Block =
  | TextBlock
  | GroupBlock
  | TableBlock
  | RuleBlock
  | ImageBlock
  | BarcodeBlock
  | LogoBlock
  | FeedBlock
  | PageBlock
  | CutBlock
  | DrawerBlock
  | BuzzerBlock
  | PresenterBlock
  | RawBlock;
