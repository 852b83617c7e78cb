import { STRIPE_ROWS } from '../bands.js';
import { CUT_DOTS } from '../job-writer.js';
import type { CommandEffect, RawRules } from '../raw.js';
import { decodingTable } from './table.js';

type Name = keyof typeof decodingTable;

const ANSWERED: Name[] = [
  'checkpoint',
  'clearCheckpoints',
  'cancel',
  'version',
  'qrInfo',
  'pdf417Info',
  'presenterCounter',
  'documentControl',
  'shortStatus',
  'paperStatus',
  'information',
  'graphicsInformation',
];
const RESTARTING: Name[] = [
  'defineLogos',
  'restart',
  'defineBlankPage',
  'saveMarks',
  'resetMarks',
  'saveAutoLogo',
  'resetAutoLogo',
];
const MEMORY_SWITCH_WRITES = [87, 84];

function dotsOf(name: Name, args: Record<string, number>, lineSpacing: number, cutterGap: number): number | undefined {
  switch (name) {
    case 'lineFeed':
      return lineSpacing;
    case 'feedLines':
      return args.lines * lineSpacing;
    case 'feedQuarters':
      return args.units * 2;
    case 'feed':
    case 'rasterFeed':
      return args.dots;
    case 'rasterRow':
      return 1;
    case 'rasterImage':
      return args.height;
    case 'barcode':
      return args.height + STRIPE_ROWS;
    case 'cut':
    case 'rasterFormFeed':
      return cutterGap + CUT_DOTS;
    case 'qrPrint':
    case 'pdf417Print':
    case 'printLogo':
      return CUT_DOTS;
    default:
      return undefined;
  }
}

export const rawRules: RawRules = {
  table: decodingTable,
  pictures: {
    dots: new Set<Name>([
      'coarseImage',
      'mediumImage',
      'fineImage',
      'columnImage',
      'rasterImage',
      'rasterRow',
      'rasterOverlay',
    ]),
    between: new Set<Name>([
      'nothing',
      'lineFeed',
      'carriageReturn',
      'feed',
      'feedQuarters',
      'feedLines',
      'lineSpacing',
      'narrowLineSpacing',
      'align',
      'leftMargin',
      'rightMargin',
      'position',
      'move',
      'color',
      'rasterFeed',
      'rasterColor',
      'rasterLeftMargin',
      'rasterRightMargin',
    ]),
  },
  effectOf(token, _, lineSpacing, cutterGap = 0): CommandEffect {
    const name = token.name as Name;
    const args = token.args as Record<string, number>;
    if (ANSWERED.includes(name)) return { effect: 'answers' };
    if (RESTARTING.includes(name) || (name === 'memorySwitch' && MEMORY_SWITCH_WRITES.includes(args.action)))
      return { effect: 'restarts' };
    if (name === 'initialize') return { effect: 'resets', scale: 1 };
    if (name === 'autoStatus') return { effect: 'resets' };
    if (name === 'size' || name === 'height') return { scale: args.height + 1 };
    if (name === 'doubleHeight' || name === 'singleHeight') return { scale: name === 'doubleHeight' ? 2 : 1 };
    return { dots: dotsOf(name, args, lineSpacing, cutterGap) };
  },
};
