import type { Profile } from '../types.js';
import { type Family, LINEAR, model, names, pages, RPE, UNKNOWN, UNKNOWN_80 } from './common.js';

const STATUS = names(
  'ESC RS a, ESC ACK SOH, ENQ, EOT, ETB, ESC RS E, CAN, ESC @, ESC BEL, BEL, FS, SUB, EM, ESC RS d, ESC RS r, ESC GS #, ESC ? LF NUL, ESC # * LF NUL',
);

const RASTER = names(
  'ESC * r R, ESC * r A, ESC * r B, ESC * r C, ESC * r D, ESC * r E, ESC * r F, ESC * r P, ESC * r Q, ESC * r m l, ESC * r m r, ' +
    'ESC * r T, ESC * r K, ESC * r Y, b, k, ESC FF NUL, ESC FF EOT',
);

const TEXT = names(
  'ESC RS F, ESC GS t, ESC GS =, ESC R, ESC /, ESC SP, ESC M, ESC P, ESC :, ESC g, ESC i, ESC W, ESC h, SO, DC4, ESC SO, ESC DC4, ' +
    'ESC E, ESC F, ESC -, ESC _, ESC 4, ESC 5, SI, DC2, LF, CR, ESC a, ESC z, ESC 0, ESC J, ESC I, FF, ESC C, ESC C NUL, VT, ESC B, ' +
    'ESC l, ESC Q, HT, ESC D, ESC GS A, ESC GS R, ESC GS a, ESC &, ESC %, ESC K, ESC L, ESC k, ESC X, ESC FS q, ESC FS p, ESC b, ESC d, ' +
    'ESC GS BEL, ESC p, ESC q, ESC $, ESC s, ESC t, ESC r, ESC RS c, ESC RS C, ESC GS ETX',
);

const LINE_ONLY = names('ESC SYN, ESC GS *, ESC GS /, ESC GS g');
const SYMBOLS = names('ESC GS x, ESC GS y');

const line: Family = {
  ...UNKNOWN_80,
  source: `Star Line Mode command specifications; ${RPE}`,
  language: 'star-line',
  fontB: { width: 9, height: 24 },
  lineSpacing: 32,
  codePages: pages(
    '1:cp437 star/katakana 4:cp858 cp852 cp860 cp861 cp863 cp865 cp866 cp855 cp857 cp862 cp864 cp737 cp851 cp869 star/cp928 cp772 ' +
      'cp774 star/cp874 32:windows1252 windows1250 windows1251 64:cp3840 cp3841 cp3843 cp3844 cp3845 cp3846 cp3847 cp3848 cp1001 ' +
      'cp771 cp3001 cp3002 cp3011 cp3012 cp3021 cp3041',
  ),
  commands: [...STATUS, ...TEXT, ...RASTER, ...LINE_ONLY],
  symbologies: LINEAR.filter((name) => name !== 'gs1-128'),
  exactFeed: true,
  cutter: 'both',
  cutterGap: 96,
  // No manual here gives the size; this much is assumed.
  logoCapacity: 65_536,
};

const line2d: Family = {
  ...line,
  commands: [...line.commands, ...SYMBOLS],
  symbologies: [...line.symbologies, 'qrcode', 'pdf417'],
};

const prnt: Family = {
  ...line2d,
  source: `${RPE}; graphics as receiptline 4.0.4 sends them`,
  language: 'star-prnt',
  commands: [...STATUS, ...TEXT, ...SYMBOLS, ...names('ESC GS S, ESC GS P, ESC GS b')],
  bandHeight: 512,
  logoCapacity: 0,
};

const raster: Family = {
  ...line,
  source: 'Star Line Mode command specifications (raster commands); framing as receiptline 4.0.4 sends it',
  language: 'star-raster',
  codePages: {},
  commands: [...STATUS, ...RASTER],
  symbologies: [],
  logoCapacity: 0,
};

const impact: Family = {
  ...line,
  source: "Star Dot Impact Printer command specifications 0.70; the width from Star's Android SDK",
  impact: true,
  width: 420,
  dpi: 169,
  fontB: { width: 10, height: 24 },
  lineSpacing: 24,
  codePages: pages('1:cp437 4:cp858 cp852 cp860 cp861 cp863 cp865 cp866 32:windows1252'),
  commands: names(
    'ESC RS a, ESC ACK SOH, ENQ, EOT, ETB, ESC RS E, CAN, ESC @, ESC BEL, BEL, FS, SUB, EM, ESC GS t, ESC R, ESC /, ESC M, ESC P, ' +
      'ESC SP, SO, DC4, ESC W, ESC h, ESC E, ESC F, ESC -, ESC _, ESC 4, ESC 5, SI, DC2, LF, CR, ESC a, ESC 0, ESC z, ESC J, ESC I, ' +
      'FF, ESC C, VT, ESC B, ESC l, ESC Q, HT, ESC D, ESC GS a, ESC K, ESC L, ESC d',
  ),
  symbologies: [],
  cutter: 'partial',
  cutterGap: 168,
  speed: 15,
  logoCapacity: 0,
  twoColor: true,
};

const SDK = "Language and width from the model table of Star's StarPRNT SDK";
const bySdk: Family = { ...prnt, source: SDK };
const mobile: Partial<Profile> = { cutter: 'none', speed: 30 };

export const starModels: Profile[] = [
  model(raster, 'generic-star', 'Generic Star', {
    source: 'Raster mode, which a TSP100 shares with Star Line Mode printers',
  }),
  model(line2d, 'generic-star-line', 'Generic Star with fonts', {
    source: 'The commands that Star Line Mode and StarPRNT share',
    commands: [...STATUS, ...TEXT, ...SYMBOLS],
    logoCapacity: 0,
  }),
  model(raster, 'star-tsp100', 'Star TSP100 (to III)', { deviceNames: ['TSP100*', 'TSP143*'] }),
  model(raster, 'star-tsp113', 'Star TSP103/TSP113', { cutter: 'none', deviceNames: ['TSP103*', 'TSP113*'] }),
  model(prnt, 'star-tsp100iv', 'Star TSP100IV', { deviceNames: ['TSP100IV*', 'TSP143IV*'] }),
  model(line, 'star-tsp650', 'Star TSP650', { deviceNames: ['TSP650*', 'TSP651*', 'TSP654*'] }),
  model(line2d, 'star-tsp650ii', 'Star TSP650II', { deviceNames: ['TSP650II*', 'TSP654II*'] }),
  model(line2d, 'star-tsp700ii', 'Star TSP700II/FVP10', { source: SDK, deviceNames: ['TSP700*', 'TSP743*', 'FVP10'] }),
  model(line2d, 'star-tsp800ii', 'Star TSP800II', { source: SDK, width: 832, deviceNames: ['TSP800*', 'TSP847*'] }),
  model(impact, 'star-sp700', 'Star SP742/SP747', { deviceNames: ['SP700*', 'SP742*', 'SP747*'] }),
  model(impact, 'star-sp712', 'Star SP712/SP717', { cutter: 'none', deviceNames: ['SP712*', 'SP717*'] }),
  model(prnt, 'star-mc-print2', 'Star mC-Print2', {
    width: 384,
    deviceNames: ['mC-Print2', 'MCP2*'],
    usbIds: ['0519:0049'],
  }),
  model(prnt, 'star-mc-print3', 'Star mC-Print3', { deviceNames: ['mC-Print3', 'MCP3*'], usbIds: ['0519:0047'] }),
  model(prnt, 'star-mpop', 'Star mPOP', { width: 384, deviceNames: ['mPOP', 'POP10*'], usbIds: ['0519:0017'] }),
  // Its head has 576 dots at 300 dpi, but no source says how wide its characters are. 32 of them fit in any case.
  model(bySdk, 'star-mc-label2', 'Star mC-Label2', { width: 384, deviceNames: ['mC-Label2', 'MCL2*'] }),
  model(bySdk, 'star-mc-label3', 'Star mC-Label3', { deviceNames: ['mC-Label3', 'MCL3*'], usbIds: ['0519:0019'] }),
  model(bySdk, 'star-bsc10ii', 'Star BSC10II', { width: 512, deviceNames: ['BSC10II'], usbIds: ['0519:001b'] }),
  model(prnt, 'star-sm-l200', 'Star SM-L200', { ...mobile, width: 384, deviceNames: ['SM-L200', 'STAR L20*'] }),
  model(bySdk, 'star-sm-l300', 'Star SM-L300', { ...mobile, deviceNames: ['SM-L300', 'STAR L30*'] }),
  // These have ESC/POS as their own language. The SM-S230i can be switched to StarPRNT, so it is asked which it has.
  model(UNKNOWN_80, 'star-bsc10', 'Star BSC10', { source: SDK, width: 512, deviceNames: ['BSC10', 'BSC10BR'] }),
  model(UNKNOWN, 'star-sm-s230i', 'Star SM-S230i', { source: SDK, deviceNames: ['SM-S230i'] }),
  model(bySdk, 'star-sm-s230i-prnt', 'Star SM-S230i (StarPRNT)', { ...mobile, width: 384, deviceNames: ['SM-S230i'] }),
];
