import { buildersOf } from '../table/command.js';
import { commands } from './table.js';

/** A range-checked builder for every ESC/POS command. Each returns the command's bytes. */
export const escpos = buildersOf(commands);
