import { buildersOf } from '../table/command.js';
import { commands } from './table.js';

/**
 * A builder for every command of Star Line Mode, StarPRNT and Star raster. Each takes an object of arguments, and
 * returns the command's bytes. docs/commands.md lists the builders, their arguments and the ranges.
 *
 * @throws `invalid-argument` for an argument that is missing or out of range.
 * @example
 * ```ts
 * import { star } from 'thermal-receipt/star';
 *
 * await printer.print(star.feedLines({ lines: 3 }));
 * ```
 */
export const star = buildersOf(commands);
