// The ESC/POS models whose manuals the library implements.
import type { Profile } from '../types.js';
import {
  asClone,
  CLONE_PAGES,
  CORE,
  KANJI,
  LINEAR,
  model,
  names,
  PAGE_MODE,
  pages,
  STATUS,
  UNKNOWN,
  UNKNOWN_80,
  WESTERN,
} from './common.js';

const documented = { ...UNKNOWN, symbologies: LINEAR, exactFeed: true };

export const manualModels: Profile[] = [
  model(asClone(UNKNOWN), 'generic-58', 'Generic 58 mm'),
  model(asClone(UNKNOWN_80), 'generic-80', 'Generic 80 mm'),
  model(asClone(documented), 'pos-58', 'POS-58', {
    source: 'POS-58 Series Printer Programmer Manual',
    codePages: pages(CLONE_PAGES),
    commands: [...CORE, ...KANJI, ...names('CR, DLE EOT, DLE DC4, FS p, FS q, GS $, GS V')],
    cutter: 'partial',
    logoCapacity: 65_536,
    deviceNames: ['POS58*'],
  }),
  model(documented, 'citizen-cbm-262ii', 'Citizen CBM-262II', {
    source: 'Citizen PB-32/33 command reference',
    width: 432,
    country: 8,
    fontB: { width: 9, height: 24 },
    codePages: pages(`${WESTERN} cp858`),
    commands: [
      ...CORE,
      ...STATUS,
      ...PAGE_MODE,
      ...names(
        'CR, RS, ESC (, ESC R, ESC c 0, ESC c 1, ESC i, ESC m, ESC s, ESC z, ESC ~, ESC ~ f, ESC DEL, FS I, FS g 1, FS g 2, FS p, FS q, GS ( A, GS :, GS M, GS P, GS V, GS ^, GS b',
      ),
    ],
    cutter: 'both',
    logoCapacity: 262_144,
    pageHeight: 938,
    deviceNames: ['CBM262*'],
  }),
  model(documented, 'codesoft-tp-290xiii', 'Code Soft TP-290XIII', {
    source: 'Code Soft TP-290XIII Programmer Manual',
    width: 588,
    codePages: pages(CLONE_PAGES),
    commands: [...CORE, ...names('ESC R, ESC v, FS p, FS q, GS P')],
    // The manual gives three different lengths for one unit of feed.
    exactFeed: false,
    logoCapacity: 8096,
    deviceNames: ['TP-290*'],
  }),
  model(documented, 'volcora-80', 'Volcora 80 mm', {
    source: 'Volcora Thermal Receipt Printer Commands Manual',
    width: 576,
    codePages: pages(
      `${WESTERN} windows1251 cp866 cp3021 15:cp862 windows1252 windows1253 cp852 cp858 22:cp864 iso8859-1 cp737 windows1257 ` +
        '27:cp720 cp855 cp857 windows1250 cp775 windows1254 windows1255 windows1256 windows1258 iso8859-2 iso8859-3 iso8859-4 ' +
        'iso8859-5 iso8859-6 iso8859-7 iso8859-8 iso8859-9 iso8859-15',
    ),
    commands: [
      ...CORE,
      ...KANJI,
      ...STATUS,
      ...names(
        'CR, ESC R, ESC Z, ESC i, ESC m, FS C, FS P, GS ( A, GS ( D, GS :, GS P, GS V, GS Z, GS ^, GS g 0, GS g 2, GS k 97',
      ),
    ],
    symbologies: [...LINEAR, 'qrcode', 'pdf417', 'datamatrix'],
    cutter: 'both',
    speed: 100,
    waitsForAnswer: true,
    deviceNames: ['SP-POS88*', 'Volcora*'],
  }),
];
