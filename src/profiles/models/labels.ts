import type { Profile } from '../types.js';
import { type Family, model, names, UNKNOWN } from './common.js';

/** Without a `label`, the roll is 80 mm receipt paper, and a white tail of 3 mm parts one receipt from the next. */
const family: Family = { ...UNKNOWN, width: 576, cutterGap: 24 };

export const labelModels: Profile[] = [
  model(family, 'generic-tspl', 'Generic TSPL label printer', {
    source: "TSC's TSPL manual, and LPrint's drivers",
    language: 'tspl',
    commands: names('SIZE, GAP, BLINE, DIRECTION, REFERENCE, DENSITY, SPEED, CLS, BITMAP, PRINT, ESC ! ?, ~!T'),
  }),
  model(family, 'generic-zpl', 'Generic ZPL label printer', {
    source: "Zebra's ZPL Programming Guide",
    language: 'zpl',
    commands: names('^XA, ^XZ, ^PW, ^LL, ^LH, ^MN, ^PO, ^PR, ^FO, ^GF, Z64, ^FS, ^PQ, ~SD, ~JX, ~HS, ~HQES, ~HI'),
  }),
];
