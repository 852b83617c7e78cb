export type { SpoolProgress } from './messages.js';
export type { SpoolJob, SpoolJobState } from './record.js';
export { Spool, type SpoolEvents, type SpoolOptions } from './spool.js';
