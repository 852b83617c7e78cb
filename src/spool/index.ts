export type { SpoolJob, SpoolJobState, SpoolProgress } from './queue/record.js';
export { Spool } from './spool.js';
export type { SpoolEvents, SpoolOptions } from './types.js';
