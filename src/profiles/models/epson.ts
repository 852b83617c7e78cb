import type { Profile } from '../types.js';
import {
  CORE,
  type Family,
  KANJI,
  LINEAR,
  model,
  names,
  PAGE_MODE,
  pages,
  PRINTER_DB,
  RPE,
  STATUS,
  UNKNOWN_80,
} from './common.js';

const FIRST_PAGES = '0:cp437 epson/katakana cp850 cp860 cp863 cp865 16:windows1252 cp866 cp852 cp858';

const older: Family = {
  ...UNKNOWN_80,
  source: `${RPE}; the standard ESC/POS command set`,
  width: 512,
  dpi: 180,
  codePages: pages(FIRST_PAGES),
  commands: [
    ...CORE,
    ...KANJI,
    ...STATUS,
    ...PAGE_MODE,
    ...names('CR, ESC R, ESC i, ESC m, FS C, FS p, FS q, GS ( A, GS :, GS P, GS V, GS ^, GS b'),
  ],
  symbologies: LINEAR,
  exactFeed: true,
  pageHeight: 831,
  quirks: ['half-dot-feeds'],
};

const with2d: Family = {
  ...older,
  commands: [...older.commands, 'GS ( k'],
  symbologies: [...LINEAR, 'qrcode', 'pdf417'],
};

const current: Family = {
  ...with2d,
  codePages: pages(
    `${FIRST_PAGES} thai42 thai11 26:thai13 11:cp851 cp853 cp857 cp737 iso8859-7 30:tcvn3 tcvn3capitals cp720 cp775 cp855 cp861 cp862 cp864 cp869 ` +
      'epson/iso8859-2 iso8859-15 cp1098 cp774 cp772 cp1125 windows1250 windows1251 windows1253 windows1254 windows1255 ' +
      'windows1256 windows1257 windows1258 rk1048',
  ),
  commands: [
    ...with2d.commands,
    ...names('DLE DC4 2, DLE DC4 8, FS ( A, GS ( D, GS ( H, GS ( K, GS ( L, GS 8 L, GS g 0, GS g 2, GS k 74'),
  ],
  symbologies: [...with2d.symbologies, 'databar', 'databar-limited'],
  imageMode: 'graphics',
  bandHeight: 512,
  logoCapacity: 262_144,
};

const fine: Family = { ...current, width: 576, dpi: 203 };
const m30: Family = { ...fine, fontB: { width: 10, height: 24 } };

const impact: Family = {
  ...UNKNOWN_80,
  source: `Epson's TM-U220A and TM-U230 specifications and ESC/POS guide 10.01; ${PRINTER_DB}; commands as receiptline 4.0.4 sends them`,
  impact: true,
  width: 400,
  dpi: 160,
  fontB: { width: 10, height: 24 },
  lineSpacing: 24,
  codePages: pages(FIRST_PAGES),
  commands: [
    ...KANJI,
    ...STATUS,
    ...names(
      'HT, LF, CR, ESC SP, ESC !, ESC %, ESC &, ESC *, ESC -, ESC 2, ESC 3, ESC ?, ESC @, ESC D, ESC E, ESC G, ESC J, ESC M, ESC R, ' +
        'ESC U, ESC a, ESC c 5, ESC d, ESC e, ESC i, ESC m, ESC p, ESC r, ESC t, ESC {, FS C, GS ( A, GS V',
    ),
  ],
  imageMode: 'column',
  exactFeed: true,
  cutterGap: 153,
  speed: 15,
  twoColor: true,
};

const mobile: Partial<Profile> = { width: 384, fontB: { width: 9, height: 24 }, cutter: 'none', speed: 50 };
const COLUMNS = 'Columns from react-native-esc-pos-printer 4.5.0';
const asT20 = { source: `${COLUMNS}; the rest as the TM-T20III` };
const byEposManual = { source: "Width from Epson's ePOS-Print XML manual; the rest as the TM-T20III" };
const regional = { source: PRINTER_DB, width: 576, dpi: 203, deviceNames: [] };
/** South Asian units lack the European code pages. */
const southAsian = { ...regional, codePages: { cp437: 0 } };

const tm = (family: Family, name: string, facts?: Partial<Profile>): Profile =>
  model(family, `epson-tm-${name.toLowerCase()}`, `Epson TM-${name}`, { deviceNames: [`TM-${name}`], ...facts });

export const epsonModels: Profile[] = [
  model(older, 'generic-epson', 'Generic Epson', {
    source: 'The commands and code pages that all the Epson thermal models here have',
    width: 576,
    dpi: 203,
  }),
  tm(fine, 'T20', { source: `As the TM-T20II, from: ${RPE}` }),
  ...['T20II', 'T20III', 'T20IV'].map((name) => tm(fine, name)),
  ...['m30II', 'm30III'].map((name) => tm(m30, name)),
  tm(fine, 'P20II', mobile),
  ...['T88II', 'T88III'].map((name) => tm(older, name)),
  ...['T70', 'T88IV'].map((name) => tm(with2d, name)),
  ...['T70II', 'T88V', 'T88VI', 'T88VII'].map((name) => tm(current, name)),
  ...['T20X', 'T20IIIL', 'T82II', 'T82III', 'T82IIIL', 'T82X'].map((name) => tm(fine, name, asT20)),
  tm(m30, 'm30', { source: `${COLUMNS}; the rest as the TM-m30II` }),
  tm(m30, 'm10', { source: `${COLUMNS}; the rest as the TM-m30II`, width: 420 }),
  tm(current, 'm50', { source: 'Assumed to be as the TM-T88VI', deviceNames: ['TM-m50', 'TM-m50II'] }),
  tm(fine, 'P20', { ...mobile, source: `${COLUMNS}; the rest as the TM-P20II` }),
  ...['T82IV', 'L100'].map((name) => tm(fine, name, { source: 'Assumed to be as the TM-T20III' })),
  tm(current, 'H6000V', byEposManual),
  tm(fine, 'P60II', { ...byEposManual, width: 432, speed: 50 }),
  tm(fine, 'P80II', { ...byEposManual, speed: 50, deviceNames: ['TM-P80', 'TM-P80II'] }),
  tm(older, 'T90', { source: `${COLUMNS}; fonts from Epson's ESC/POS guide 10.01; the rest as the TM-T88III` }),
  tm(with2d, 'L90', { source: `${PRINTER_DB}; fonts from Epson's ESC/POS guide 10.01`, width: 576, dpi: 203 }),
  tm(with2d, 'T70-SA', { ...southAsian, name: 'Epson TM-T70 (South Asia)' }),
  tm(current, 'T70II-SA', { ...southAsian, name: 'Epson TM-T70II (South Asia)' }),
  tm(current, 'T70II-CH', { ...regional, name: 'Epson TM-T70II (Chinese)' }),
  tm(impact, 'U220', { deviceNames: ['TM-U220*', 'TM-U230*'] }),
  tm(impact, 'U220D', { cutter: 'none', cutterGap: 192, deviceNames: ['TM-U220D', 'TM-U220PD'] }),
];
