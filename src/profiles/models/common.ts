import type { Symbology } from '../../receipt/types.js';
import { CLONE_QUIRKS } from '../quirks.js';
import type { Profile } from '../types.js';

export type Family = Omit<Profile, 'id' | 'name'>;

export const names = (list: string): string[] => list.split(', ');

/** Reads "0:cp437 2:cp850 cp860", where a page without a number follows the one before. */
export function pages(list: string): Record<string, number> {
  let number = -1;
  return Object.fromEntries(
    list.split(' ').map((entry) => {
      const [name, given] = entry.split(':').reverse();
      return [name, (number = given ? Number(given) : number + 1)];
    }),
  );
}

export function model(family: Family, id: string, name: string, facts: Partial<Profile> = {}): Profile {
  return { ...family, id, name, ...facts };
}

export const LINEAR: Symbology[] = [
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
];
export const WESTERN = '0:cp437 2:cp850 cp860 cp863 cp865';
export const CLONE_PAGES = `${WESTERN} 16:windows1252 cp866 cp852 cp858`;
export const RPE = 'Printer definitions of @point-of-sale/receipt-printer-encoder 4.0.1';
export const PRINTER_DB = 'receipt-print-hq/escpos-printer-db';

/** The commands that all four ESC/POS manuals have. */
export const CORE = names(
  'HT, LF, ESC SP, ESC !, ESC $, ESC %, ESC &, ESC *, ESC -, ESC 2, ESC 3, ESC ?, ESC @, ESC D, ESC E, ESC G, ESC J, ESC M, ' +
    'ESC V, ESC \\, ESC a, ESC c 5, ESC d, ESC p, ESC t, ESC {, GS !, GS *, GS /, GS B, GS H, GS L, GS W, GS f, GS h, GS k, GS v 0, GS w',
);
export const KANJI = names('FS !, FS &, FS -, FS ., FS 2, FS S, FS W');
export const STATUS = names('DLE EOT, DLE ENQ, DLE DC4, GS a, GS r, GS I, ESC u, ESC v, ESC =, ESC c 3, ESC c 4');
export const PAGE_MODE = names('FF, CAN, ESC FF, ESC L, ESC S, ESC T, ESC W, GS $, GS \\');

/** An ESC/POS printer of which nothing more is known. */
export const UNKNOWN: Family = {
  version: 1,
  source:
    'The commands common to the four ESC/POS manuals, and status queries that print nothing where they are missing',
  language: 'escpos',
  width: 384,
  dpi: 203,
  fontB: { width: 9, height: 17 },
  lineSpacing: 30,
  codePages: { cp437: 0 },
  country: 0,
  doubleByte: 'none',
  commands: [...CORE, ...KANJI, ...names('ESC R, DLE EOT, GS a, GS r, GS I')],
  symbologies: [],
  imageMode: 'raster',
  exactFeed: false,
  cutter: 'none',
  cutterGap: 120,
  feedsToCutter: true,
  bufferSize: 4096,
  speed: 50,
  waitsForAnswer: false,
  logoCapacity: 0,
  pageHeight: 0,
  twoColor: false,
  buzzer: false,
  blackMark: false,
  presenter: false,
  deviceNames: [],
  usbIds: [],
  possibleQuirks: [],
};

export const UNKNOWN_80: Family = {
  ...UNKNOWN,
  width: 576,
  cutter: 'partial',
  speed: 100,
  commands: [...UNKNOWN.commands, 'GS V'],
};

/**
 * Adapts a family to unbranded printers and those that share their firmware. A clone may ignore the command that feeds
 * to the blade, so jobs feed there themselves. On a wide mechanism they feed further, as its blade may be further away.
 */
export function asClone(family: Family): Family {
  return { ...family, possibleQuirks: CLONE_QUIRKS, cutterGap: family.width > 384 ? 144 : family.cutterGap };
}
