import { deviceCommands, queryCommands } from './commands/device.js';
import { families } from './commands/families.js';
import { imageCommands, symbolCommands } from './commands/graphics.js';
import { paperCommands, rasterCommands } from './commands/paper.js';
import { textCommands } from './commands/text.js';

/** Every command of Star Line Mode, StarPRNT and Star raster. They share one table, since none contradicts another. */
export const commands = {
  ...textCommands,
  ...paperCommands,
  ...rasterCommands,
  ...imageCommands,
  ...symbolCommands,
  ...queryCommands,
  ...deviceCommands,
};

export const decodingTable = { ...commands, ...families };
