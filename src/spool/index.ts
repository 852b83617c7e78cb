export type { SpoolProgress } from './tabs/messages.js';
export type { SpoolJob, SpoolJobState } from './queue/record.js';
export { Spool, type SpoolEvents, type SpoolOptions } from './spool.js';
