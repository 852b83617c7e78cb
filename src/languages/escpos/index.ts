import { buildersOf } from '../table/command.js';
import { commands } from './table.js';

/**
 * A builder for every ESC/POS command. Each takes an object of arguments, and returns the command's bytes.
 * docs/commands.md lists the builders, their arguments and the ranges.
 *
 * @throws `invalid-argument` for an argument that is missing or out of range.
 * @example
 * ```ts
 * import { escpos } from 'thermal-receipt/escpos';
 *
 * await printer.print(escpos.feedLines({ lines: 3 }));
 * ```
 */
export const escpos = buildersOf(commands);
