import { families } from './commands/families.js';
import { commands } from './table.js';

/** The commands, and the families that are only skipped. The encoder does without the latter. */
export const decodingTable = { ...commands, ...families };
