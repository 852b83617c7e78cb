import { STRIPE_ROWS } from '../bands.js';
import { CUT_DOTS } from '../job-writer.js';
import type { Consequence, RawRules } from '../raw.js';
import { type commands, decodingTable } from './table.js';

type Name = keyof typeof commands;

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
  consequence(token, _, lineSpacing): Consequence {
    const name = token.name as Name;
    const args = token.args as Record<string, number>;
    if (ANSWERED.includes(name)) return { effect: 'answers' };
    if (RESTARTING.includes(name) || (name === 'memorySwitch' && MEMORY_SWITCH_WRITES.includes(args.action)))
      return { effect: 'restarts' };
    if (name === 'initialize' || name === 'autoStatus') return { effect: 'resets' };
    const dots: Partial<Record<Name, number>> = {
      lineFeed: lineSpacing,
      feedLines: args.lines * lineSpacing,
      feedQuarters: args.units * 2,
      feed: args.dots,
      rasterFeed: args.dots,
      rasterRow: 1,
      rasterImage: args.height,
      barcode: args.height + STRIPE_ROWS,
      cut: CUT_DOTS,
      rasterFormFeed: CUT_DOTS,
      qrPrint: CUT_DOTS,
      pdf417Print: CUT_DOTS,
      printLogo: CUT_DOTS,
    };
    return { dots: dots[name] };
  },
};
