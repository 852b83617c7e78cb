import type { PrintOptions } from '../printer/printer.js';

/** The options of an element's `print()`. */
export interface ElementPrintOptions extends PrintOptions {
  /** With a spool, the job's id: a second job with the same id is not printed. */
  id?: string;
}
