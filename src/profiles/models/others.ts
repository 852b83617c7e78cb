// ESC/POS models known only from other libraries' data. What that does not state stays as in the generic profiles.
import { RECORDED_QUIRKS } from '../quirks.js';
import type { Profile } from '../types.js';
import {
  asClone,
  CLONE_PAGES,
  type Family,
  LINEAR,
  model,
  pages,
  PRINTER_DB,
  RPE,
  UNKNOWN,
  UNKNOWN_80,
  WESTERN,
} from './common.js';

const narrow = asClone({ ...UNKNOWN, source: RPE, codePages: pages(CLONE_PAGES) });
const wide: Family = { ...UNKNOWN_80, source: RPE, codePages: pages(CLONE_PAGES), symbologies: LINEAR };
const coarse: Family = { ...wide, width: 512, dpi: 180, codePages: pages(`${WESTERN} 19:cp858`) };

// Some clones print the "{B" of Code 128 into the bars, so theirs is drawn.
const CLONE_LINEAR = LINEAR.filter((name) => !['upce', 'code128', 'gs1-128'].includes(name));
const CLONE_EXTRA = '23:windows1251 cp737 windows1257';

const withQr = (family: Family, linear = family.symbologies): Family => ({
  ...family,
  commands: [...family.commands, 'GS ( k'],
  symbologies: [...linear, 'qrcode'],
});

const sunmi = { codePages: pages(`${CLONE_PAGES} 13:cp857 cp737 iso8859-7 33:cp775 cp855`) };
const clone = { codePages: pages(`${CLONE_PAGES} ${CLONE_EXTRA}`) };

export const otherModels: Profile[] = [
  model(coarse, 'bixolon-srp-350', 'Bixolon SRP-350', { deviceNames: ['SRP-350'] }),
  model(withQr(coarse), 'bixolon-srp-350iii', 'Bixolon SRP-350III', {
    codePages: pages(
      `${CLONE_PAGES} 24:windows1253 windows1254 windows1257 28:windows1251 cp737 cp775 36:cp855 cp857 47:windows1250`,
    ),
    deviceNames: ['SRP-350III'],
  }),
  model(withQr(wide), 'citizen-ct-s310ii', 'Citizen CT-S310II', {
    fontB: { width: 9, height: 24 },
    codePages: pages('0:cp437 2:cp858 cp860 cp863 cp865 cp852 cp866 cp857 16:windows1252'),
    deviceNames: ['CT-S310II'],
  }),
  model(withQr(wide), 'citizen-ct-s651', 'Citizen CT-S651', {
    source: PRINTER_DB,
    codePages: pages(`${WESTERN} 16:windows1252 cp866 cp852`),
    cutter: 'both',
    deviceNames: ['CT-S651'],
  }),
  model(withQr(wide), 'fujitsu-fp-1000', 'Fujitsu FP-1000', {
    fontB: { width: 9, height: 24 },
    deviceNames: ['FP-1000'],
  }),
  model(coarse, 'metapace-t-1', 'Metapace T-1', { source: PRINTER_DB, width: 504 }),
  model(asClone(wide), 'rongta-rp326', 'Rongta RP326', {
    source: PRINTER_DB,
    codePages: pages(
      `${WESTERN} windows1251 cp866 16:windows1252 windows1253 cp852 cp858 24:cp737 windows1257 29:cp857 windows1250`,
    ),
    symbologies: CLONE_LINEAR,
    deviceNames: ['RP326'],
  }),
  model(withQr(asClone(wide), CLONE_LINEAR), 'xprinter-xp-n160ii', 'Xprinter XP-N160II', {
    ...clone,
    deviceNames: ['XP-N160II'],
  }),
  model(withQr(asClone(wide), CLONE_LINEAR), 'xprinter-xp-t80q', 'Xprinter XP-T80Q', {
    ...clone,
    deviceNames: ['XP-T80Q'],
  }),
  model(withQr(narrow, CLONE_LINEAR), 'sunmi-p2-se', 'Sunmi P2 SE', sunmi),
  model(withQr(narrow, CLONE_LINEAR), 'sunmi-p3h', 'Sunmi P3H', sunmi),
  model(withQr(narrow, CLONE_LINEAR), 'sunmi-p3-mix', 'Sunmi P3 MIX', { ...sunmi, width: 576 }),
  model(withQr(narrow, CLONE_LINEAR), 'pos-5890', 'POS-5890', { ...clone, deviceNames: ['POS-5890*'] }),
  model(withQr(asClone(wide), CLONE_LINEAR), 'pos-8360', 'POS-8360', { ...clone, deviceNames: ['POS-8360*'] }),
  model(withQr(narrow, CLONE_LINEAR), 'netum-nt-5890k', 'Netum NT-5890K', {
    source: `A record of one unit in receiptful/escpost; code pages from ${PRINTER_DB}`,
    codePages: pages(
      `${CLONE_PAGES} 60:cp855 cp857 64:cp737 72:windows1250 windows1251 90:windows1253 windows1254 95:cp775`,
    ),
    quirks: RECORDED_QUIRKS,
    deviceNames: ['NT-5890K'],
  }),
  model(narrow, 'zijiang-zj-5870', 'ZiJiang ZJ-5870', {
    source: PRINTER_DB,
    codePages: pages(`${WESTERN} 16:windows1252 cp866 cp852`),
    deviceNames: ['ZJ-5870'],
  }),
  model(withQr(narrow, CLONE_LINEAR), 'youku-58t', 'Youku 58T', {
    fontB: { width: 9, height: 24 },
    codePages: pages(`${WESTERN} windows1251 cp866 16:windows1252 18:cp852 cp858`),
  }),
];
