import type { Symbology } from '../receipt/types.js';
import type { Label } from './label.js';
import type { LanguageName } from './languages.js';
import type { Quirk } from './quirks.js';

export type { Label, LanguageName, Quirk };
export type DoubleByte = 'gbk' | 'big5' | 'shift_jis' | 'euc-kr';

/** What is known of one printer model, as plain JSON. Lengths are in dots. Format version 1. */
export interface Profile {
  /** The version of the profile's format. */
  version: 1;
  /** The name to use in code, such as `epson-tm-t20`. */
  id: string;
  /** The model's name, for people to read. */
  name: string;
  /** Where these facts come from. */
  source: string;
  /** The command language that the printer understands. */
  language: LanguageName;
  /** The dots in a line. With a `label`, it follows from that and cannot be set. */
  width: number;
  /** Dots per inch. Label printers have 203 or 300. */
  dpi: number;
  /** The labels that are loaded in a TSPL or ZPL printer. Without it, the roll is continuous. */
  label?: Label;
  /** The cell of font B. Font A is always 12×24. */
  fontB: { width: number; height: number };
  /** The default distance from the top of one line of text to the top of the next. */
  lineSpacing: number;
  /** Code page names and the numbers that this model gives them. */
  codePages: Record<string, number>;
  /** The international character set that it wakes with. Jobs always select 0, so only other people's jobs show it. */
  country: number;
  /** The double-byte font that is known to be in the unit. */
  doubleByte: DoubleByte | 'none';
  /** The commands that it has, named as in the command reference. No other one is ever sent. */
  commands: string[];
  /** The symbols that it makes itself. All others are drawn. */
  symbologies: Symbology[];
  /** ESC/POS only: `GS v 0`, `ESC *` or `GS ( L`. */
  imageMode: 'raster' | 'column' | 'graphics';
  /** Whether a feed of n units moves exactly n dots. If not, blank rows inside a picture are sent as dots. */
  exactFeed: boolean;
  /** The kinds of cut that the printer can make. */
  cutter: 'none' | 'partial' | 'full' | 'both';
  /** From the head to the blade or the tear bar. */
  cutterGap: number;
  /** Whether its cut command can feed to the blade first. If not, `cutterGap` is fed. */
  feedsToCutter: boolean;
  /** Bytes in the receive buffer. */
  bufferSize: number;
  /** Paper speed in millimetres a second. It paces a printer that cannot answer, so too low is safer than too high. */
  speed: number;
  /** Whether nothing may be sent between `GS r` and its answer. */
  waitsForAnswer: boolean;
  /** Bytes of flash for logos, or 0. */
  logoCapacity: number;
  /** The longest page in page mode, or 0. */
  pageHeight: number;
  /** Whether black and red paper is loaded. */
  twoColor: boolean;
  /** Whether a buzzer is fitted. On Star it shares a terminal with the drawer, which its pulse can damage. */
  buzzer: boolean;
  /** Whether it can feed to a black mark on the back of the paper. */
  blackMark: boolean;
  /** Whether it has a presenter, which holds out a receipt in a kiosk and can pull it back in. */
  presenter: boolean;
  /** Names that the model gives itself over USB, Bluetooth or `GS I`. A trailing `*` stands for any ending. */
  deviceNames: string[];
  /** `vendor:product` in hexadecimal, for ids that no other model uses. */
  usbIds: string[];
  /** What the unit is known to do. Jobs work around these, and the virtual printer acts them out. */
  quirks?: Quirk[];
  /** What some units of this kind do. Jobs work around these too. */
  possibleQuirks?: Quirk[];
  /**
   * Whether needles strike a ribbon. Dots are then half dots across and 1/144 inch down, so a needle leaves 2×2 of
   * them. Pictures go in stripes of 8 needles, and characters are at most doubled.
   */
  impact?: boolean;
  /**
   * The most rows that one picture command may carry.
   * @default 255
   */
  bandHeight?: number;
  /**
   * The level of the status bit that means an open drawer.
   * @default `low` in ESC/POS, and `high` on Star
   */
  drawerOpenWhen?: 'high' | 'low';
}

/** A built-in profile with changes. In `commands`, `"+GS a"` adds one to the base's list and `"-GS a"` removes one. */
export interface ProfileExtension extends Partial<Profile> {
  /** The id of the built-in profile to start from. */
  extends: string;
}

/** A built-in profile's id, an extension of one, or a whole profile. */
export type ProfileInput = string | ProfileExtension | Profile;
