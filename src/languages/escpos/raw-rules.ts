import type { Profile } from '../../profiles/types.js';
import type { Work } from '../../support/slices.js';
import { CUT_DOTS, type Encoded } from '../job-writer.js';
import { type CommandEffect, type RawRules, segmentRaw } from '../raw.js';
import { decodingTable } from './decoding-table.js';

type Name = keyof typeof decodingTable;

const ANSWERED: Name[] = [
  'realTimeStatus',
  'status',
  'drawerStatus',
  'paperStatus',
  'identify',
  'processId',
  'readCounter',
  'readMemory',
  'graphicsCapacity',
  'graphicsRoom',
  'clearBuffers',
];
const RESTARTING: Name[] = [
  'defineLogos',
  'selfTest',
  'writeMemory',
  'resetCounter',
  'defineBlankPage',
  'defineFlashGraphics',
  'defineLargeFlashGraphics',
];

/** The function of `GS ( E` that ends with a reset. */
const END_USER_SETUP = 2;
/** A bit of `ESC !`. */
const DOUBLE_HEIGHT = 0x10;

/** The height assumed for a logo, symbol or page, whose command does not state one. It only affects pacing. */
const TYPICAL_DOTS = 200;

export const rawRules: RawRules = {
  table: decodingTable,
  pictures: {
    dots: new Set<Name>([
      'columnImage',
      'rasterImage',
      'storeGraphics',
      'storeLargeGraphics',
      'storeColumnGraphics',
      'printGraphics',
      'printGraphicsOld',
    ]),
    between: new Set<Name>([
      'nothing',
      'lineFeed',
      'carriageReturn',
      'feed',
      'feedLines',
      'lineSpacing',
      'defaultLineSpacing',
      'align',
      'leftMargin',
      'printWidth',
      'position',
      'move',
      'color',
      'graphicsDensity',
      'unidirectional',
    ]),
  },
  effectOf(token, captured, lineSpacing, cutterGap = 0): CommandEffect {
    const name = token.name as Name;
    const args = token.args as Record<string, number>;
    if (ANSWERED.includes(name)) return { effect: 'answers' };
    if (RESTARTING.includes(name)) return { effect: 'restarts' };
    switch (name) {
      case 'userSetup':
        return token.bytes[5] === END_USER_SETUP ? { effect: 'restarts' } : {};
      case 'initialize':
        return { effect: 'resets', scale: 1, spacing: 0 };
      case 'autoStatus':
        return { effect: 'resets' };
      case 'macro':
        return { captured: !captured };
      case 'select':
        return { captured: !(args.devices & 1) };
      case 'size':
        return { scale: (args.size & 7) + 1 };
      case 'printMode':
        return { scale: args.bits & DOUBLE_HEIGHT ? 2 : 1 };
      case 'lineSpacing':
        return { spacing: args.units };
      case 'defaultLineSpacing':
        return { spacing: 0 };
      case 'lineFeed':
        return { dots: lineSpacing };
      case 'feed':
        return { dots: args.units };
      case 'feedLines':
        return { dots: args.lines * lineSpacing };
      case 'rasterImage':
        return { dots: args.height * (args.mode & 2 ? 2 : 1) };
      case 'storeGraphics':
      case 'storeLargeGraphics':
        return { dots: args.height * args.scaleY };
      case 'feedAndCut':
        return { dots: cutterGap + args.units + CUT_DOTS };
      case 'cut':
      case 'fullCut':
      case 'partialCut':
        return { dots: CUT_DOTS };
      default:
        return /^print(Image|Logo|Symbol|Page)|[bB]arcode$|^symbol$|^formFeed$/.test(name)
          ? { dots: TYPICAL_DOTS }
          : {};
    }
  },
};

export function segmentEscPos(bytes: Uint8Array, profile: Profile): Work<Encoded> {
  return segmentRaw(bytes, rawRules, profile);
}
