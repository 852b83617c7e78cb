import type { Profile } from '../types.js';
import { CORE, type Family, KANJI, LINEAR, model, names, PAGE_MODE, pages, RPE, STATUS, UNKNOWN_80 } from './common.js';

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
  tm(fine, 'P20II', { width: 384, fontB: { width: 9, height: 24 }, cutter: 'none', speed: 50 }),
  ...['T88II', 'T88III'].map((name) => tm(older, name)),
  ...['T70', 'T88IV'].map((name) => tm(with2d, name)),
  ...['T70II', 'T88V', 'T88VI', 'T88VII'].map((name) => tm(current, name)),
];
