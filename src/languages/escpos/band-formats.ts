import type { Profile } from '../../profiles/types.js';
import type { BandFormat } from '../reband.js';
import { writeCommand } from '../table/command.js';
import { avoidRealTimeCommands } from './real-time.js';
import { commands as c } from './table.js';

const DLE = 0x10;
/** The highest byte that follows DLE in a real-time command. */
const DC4 = 0x14;

/** The bytes of `GS ( L` that follow the dots and print them. */
export const PRINT_GRAPHICS_BYTES = 7;

const shared: Omit<BandFormat, 'write'> = {
  indent: (out, left) => writeCommand(out, c.leftMargin, { units: left * 8 }),
  findRealTimeCommand(data) {
    for (let at = data.indexOf(DLE); at >= 0; at = data.indexOf(DLE, at + 1))
      if (data[at + 1] <= DC4 && avoidRealTimeCommands(data.subarray(at, at + 3))[0] !== DLE) return at;
    return -1;
  },
};

/** Bands as `GS v 0` or as `GS ( L`. */
export function bandFormat(command: string, { width: paperWidth }: Profile): BandFormat {
  if (command === c.rasterImage.feature)
    return {
      ...shared,
      write: (out, { stride, height }, data) => writeCommand(out, c.rasterImage, { mode: 0, stride, height, data }),
    };
  return {
    ...shared,
    write(out, { left, stride, height }, data): void {
      const width = Math.min(stride * 8, paperWidth - left * 8);
      writeCommand(out, c.storeGraphics, { tone: 48, scaleX: 1, scaleY: 1, color: 49, width, height, data });
      writeCommand(out, c.printGraphics);
    },
  };
}
