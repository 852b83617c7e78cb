// Commands that Star's line and raster encoders share.
import type { BuzzerBlock, PresenterBlock, Receipt } from '../../receipt/types.js';
import type { JobWriter } from '../job-writer.js';
import { commands as c } from './table.js';

export const SPEEDS = { fast: 0, medium: 1, slow: 2 };

export function writeDensity(out: JobWriter, { density }: Receipt): void {
  if (density !== undefined) out.command(c.density, { level: 3 - density });
}

export function writePeripheral(out: JobWriter, item: BuzzerBlock | PresenterBlock): void {
  if (item.type === 'buzzer')
    for (let left = item.times ?? 1; left > 0; left--) out.command(c.buzzer, { terminal: 1, on: 8, off: 8 });
  else if (item.retractAfter) out.command(c.retractTime, { time: item.retractAfter * 2 });
  else out.command(c.retract, { reserved: 0 });
}
