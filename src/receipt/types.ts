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

/** A kind of barcode or 2D code. */
export type Symbology = (typeof SYMBOLOGIES)[number];
export type Align = 'left' | 'center' | 'right';
export type Direction = 'ltr' | 'rtl' | 'auto';
export type Dither = 'auto' | 'threshold' | 'floyd-steinberg' | 'atkinson' | 'ordered';

/** A number of dots, a percentage of the available width, a number of characters of font A, or millimetres. */
export type Length = number | `${number}%` | `${number}ch` | `${number}mm`;

/**
 * A receipt as plain JSON. Format version 1.
 *
 * @example
 * ```ts
 * import type { Receipt } from 'thermal-receipt';
 *
 * const receipt: Receipt = {
 *   version: 1,
 *   content: [
 *     { type: 'image', src: '/logo.png', align: 'center' },
 *     { type: 'text', text: 'Corner Café', bold: true, align: 'center' },
 *     { type: 'table', rows: [['Flat white', { text: '€3.50', align: 'right' }]] },
 *     { type: 'barcode', symbology: 'qrcode', value: 'https://shop.example/r/1042' },
 *   ],
 * };
 * ```
 */
export interface Receipt {
  version: 1;
  /** What to print, from top to bottom. */
  content: Block[];
  /**
   * How the receipt ends.
   * @default 'partial'
   */
  cut?: 'partial' | 'full' | 'none';
  /**
   * How many to print, up to 100. The drawer opens only with the first.
   * @default 1
   */
  copies?: number;
  /** From -3 (light) to 3 (dark). */
  density?: number;
  /** The print speed, on a model that lets a job set it. */
  speed?: 'slow' | 'medium' | 'fast';
  /** A CSS font family list, for the text that has to be drawn. */
  fontFamily?: string;
  /** Draws all text in `fontFamily`, also where the printer has the characters. */
  draw?: boolean;
}

/** How text looks. Each flag is off by default. */
export interface TextStyle {
  /** Bold text. */
  bold?: boolean;
  /** A line under the text. */
  underline?: boolean;
  /** A line over the text. */
  upperline?: boolean;
  /** A line through the text. */
  strike?: boolean;
  /** White on black. */
  invert?: boolean;
  /** Each character turned a quarter clockwise. */
  rotate?: boolean;
  /** Red text. It needs two-colour paper, and `twoColor` in the profile. */
  red?: boolean;
  /**
   * The printer's font. `b` is the small one.
   * @default 'a'
   */
  font?: 'a' | 'b';
  /**
   * How many times wider the characters are, from 1 to 8.
   * @default 1
   */
  scaleX?: number;
  /**
   * How many times taller the characters are, from 1 to 8.
   * @default 1
   */
  scaleY?: number;
  /** Dots after each character. */
  spacing?: number;
}

/** A part of a paragraph that has a style of its own. */
export interface Span extends TextStyle {
  /** The characters. */
  text: string;
}

export interface Text extends TextStyle {
  /** Spaces are kept as written, and `\n` starts a new line. */
  text: string | (string | Span)[];
  /**
   * The alignment of each line.
   * @default 'left', or 'right' for right-to-left text
   */
  align?: Align;
  /** The direction of writing. With `auto`, the text itself decides. */
  dir?: Direction;
  /** Dots from one line's top to the next one's. */
  lineHeight?: number;
}

/** A paragraph. */
export interface TextBlock extends Text {
  type: 'text';
}

/** Blocks that share margins or a setting. */
export interface GroupBlock {
  type: 'group';
  /** The blocks in the group. */
  content: Block[];
  /** Blank space on the left. */
  marginLeft?: Length;
  /** Blank space on the right. */
  marginRight?: Length;
  /** If the content is shorter than this, blank paper follows it. */
  minHeight?: Length;
  /** Turns the content by 180 degrees. */
  upsideDown?: boolean;
  /** The roll to print on, where the printer has two. */
  station?: 'receipt' | 'journal' | 'both';
}

/** A table cell holds either `text` or blocks in `content`. */
export interface Cell extends Partial<Text> {
  /** Blocks in place of `text`. */
  content?: Block[];
  /**
   * How many columns the cell takes.
   * @default 1
   */
  colspan?: number;
  /** A character that fills the rest of the cell's last line. */
  leader?: string;
  /**
   * Where the content stands in a row that is taller.
   * @default 'top'
   */
  valign?: 'top' | 'middle' | 'bottom';
}

export type Row = (string | Cell)[] | RuleBlock;

/** Rows and columns, such as items and their prices. */
export interface TableBlock {
  type: 'table';
  /** Each row is a list of cells, or a rule. */
  rows: Row[];
  /** The width of each column. With `auto`, a column gets what its content needs. */
  widths?: (Length | 'auto')[];
  /** The default is the available width. A narrower table grows where a word would otherwise be split. */
  width?: Length;
  /** Makes it no wider than its content needs. */
  fit?: boolean;
  /** Where the table stands if it is narrower than the paper. */
  align?: Align;
  /** Draws lines around the cells. */
  border?: boolean;
  /** With `rtl`, the first column is on the right. */
  dir?: 'ltr' | 'rtl';
}

/** A horizontal line. */
export interface RuleBlock {
  type: 'rule';
  /**
   * The kind of line.
   * @default 'solid'
   */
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
  /** The picture as RGBA values, in place of `src`. */
  pixels?: Pixels;
  /** The printed width. Without a width or a height, one pixel is one dot. */
  width?: Length;
  /** The printed height. */
  height?: Length;
  /** A wider picture is scaled down to this width. It is always scaled down to the available width. */
  maxWidth?: Length;
  /**
   * How grey becomes black and white dots. `auto` tells line art from photos.
   * @default 'auto'
   */
  dither?: Dither;
  /** Its place across the paper. */
  align?: Align;
}

/** A barcode or a 2D code. */
export interface BarcodeBlock {
  type: 'barcode';
  /** The kind of symbol. */
  symbology: Symbology;
  /** The text or digits that it holds. */
  value: string;
  /**
   * How `value` becomes the symbol's bytes. `latin1` gives one ISO-8859-1 byte for each character, and `hex` reads
   * pairs of hexadecimal digits. With either, the symbol holds exactly those bytes and no ECI marker.
   * @default 'utf8'
   * @example
   * ```ts
   * await printer.print({
   *   version: 1,
   *   content: [{ type: 'barcode', symbology: 'pdf417', value: 'Café', charset: 'latin1' }],
   * });
   * ```
   */
  charset?: 'utf8' | 'latin1' | 'hex';
  /**
   * Dots in the narrowest bar, or in a square. It is made smaller, with a warning, where the symbol would not fit.
   * @default 3 for bars, 2 for PDF417, and 6 for squares
   */
  module?: number;
  /**
   * The height of bars in dots.
   * @default 80
   */
  height?: number;
  /**
   * Whether the value is printed under the bars.
   * @default true
   */
  caption?: boolean;
  /**
   * The error correction of a QR code, PDF417 or Aztec symbol, from low to high. PDF417 also takes its own level, from
   * 0 to 8.
   * @default 'm'
   */
  correction?: 'l' | 'm' | 'q' | 'h' | number;
  /**
   * Its place across the paper.
   * @default 'center'
   */
  align?: Align;
}

/** A logo in the printer: the `name` given to `Printer.storeLogos`, or the `number` that a vendor's tool gave it. */
export interface LogoBlock {
  type: 'logo';
  /** The name that was given to `storeLogos()`. */
  name?: string;
  /** The number that a vendor's tool gave it. */
  number?: number;
  /**
   * Its place across the paper.
   * @default 'left'
   */
  align?: Align;
}

/** Feeds one line, unless it says otherwise. */
export interface FeedBlock {
  type: 'feed';
  /** The number of lines to feed. */
  lines?: number;
  /** The length of paper to feed. */
  length?: Length;
  /** `mark` feeds to the next black mark. */
  to?: 'mark';
}

/** One area of a page. A percentage is a share of the page's width or height. */
export interface Area {
  /** The distance from the page's left edge. */
  x?: Length;
  /** The distance from the page's top. */
  y?: Length;
  /** The area's width. */
  width?: Length;
  /** The area's height. */
  height?: Length;
  /**
   * The way that the text runs.
   * @default 'right'
   */
  direction?: 'right' | 'up' | 'left' | 'down';
  /** The blocks in the area. */
  content: Block[];
}

/** A page of areas that are placed freely. */
export interface PageBlock {
  type: 'page';
  /** At most 8,000 dots, and no percentage. */
  height: Length;
  /** The areas on the page. */
  areas: Area[];
}

/** Cuts the paper in the middle of a receipt. */
export interface CutBlock {
  type: 'cut';
  /** A partial cut leaves the paper hanging by one point. */
  mode?: 'partial' | 'full';
}

/** Opens the cash drawer. */
export interface DrawerBlock {
  type: 'drawer';
  /**
   * Which of the two drawer outputs gets the pulse.
   * @default 1
   */
  number?: 1 | 2;
}

/** Sounds the buzzer. It needs `buzzer` in the profile. */
export interface BuzzerBlock {
  type: 'buzzer';
  /**
   * How often it sounds, from 1 to 9.
   * @default 1
   */
  times?: number;
}

/** Pulls a receipt back into a kiosk's presenter. It needs `presenter` in the profile. */
export interface PresenterBlock {
  type: 'presenter';
  /** Seconds after which a receipt that nobody took is pulled back in. Without it, the receipt is pulled in at once. */
  retractAfter?: number;
}

/** Printer commands, passed on as they are. Never build this from users' text. */
export interface RawBlock {
  type: 'raw';
  /** The bytes in hexadecimal, such as `1b 40`. */
  hex: string;
}

/** One part of a receipt's content. Its `type` says which kind it is. */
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
