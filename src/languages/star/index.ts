import { buildersOf } from '../table/command.js';
import { commands } from './table.js';

/** A range-checked builder for every command of Star Line Mode, StarPRNT and Star raster. Each returns the command's bytes. */
export const star = buildersOf(commands);
