import { needleMark } from '../../../engine/marks.js';
import type { Host } from '../../emulation.js';
import type { Handlers } from '../../table/command.js';
import type { commands } from '../table.js';

/** The commands that mean something else on an impact printer. */
export function impactHandlers({ engine }: Host): Partial<Handlers<typeof commands>> {
  const setLineSpacing = (partsOfAnInch: number): number => (engine.modes.lineSpacing = 144 / partsOfAnInch);
  return {
    pitch12: () => engine.setStyle({ font: 'b' }),
    pitch15: () => engine.setStyle({ font: 'a' }),
    invertOn: () => engine.setStyle({ red: true }),
    invertOff: () => engine.setStyle({ red: false }),
    lineSpacing: ({ spacing }) => setLineSpacing(spacing ? 6 : 12),
    narrowLineSpacing: () => setLineSpacing(8),
    coarseImage: ({ data }) => engine.inline(needleMark(data, false, engine.style.red)),
    mediumImage: ({ data }) => engine.inline(needleMark(data, true, engine.style.red)),
  };
}
