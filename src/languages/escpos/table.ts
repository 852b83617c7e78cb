import { deviceCommands, queryCommands } from './commands/device.js';
import { imageCommands, symbolCommands } from './commands/graphics.js';
import { paperCommands } from './commands/paper.js';
import { textCommands } from './commands/text.js';

/** Every ESC/POS command. The builders, the encoder, the decoder and the reference page all come from this. */
export const commands = {
  ...textCommands,
  ...paperCommands,
  ...imageCommands,
  ...symbolCommands,
  ...queryCommands,
  ...deviceCommands,
};
