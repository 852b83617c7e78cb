import type { CanvasModule } from '../../support/canvas.js';
import { quote } from '../../support/errors.js';
import { DiskJobStore, printersWithOpenJobs } from '../data/disk-job-store.js';
import { storageError } from '../data/files.js';
import { lockFolder } from '../data/folder-lock.js';
import { type Log, withoutRepeats } from '../log.js';
import type { SharedPrinter } from '../shared-printer.js';
import { OrderQueue } from './order-queue.js';

export interface OrdersOptions {
  dataFolder: string;
  printers: ReadonlyMap<string, SharedPrinter>;
  canvas?: CanvasModule;
  log: Log;
}

export interface Orders {
  /** By the printer's name. */
  queues: ReadonlyMap<string, OrderQueue>;
  close(): Promise<void>;
}

/**
 * Locks the data folder, and starts printing the orders in it. It rejects with `access-denied` if another bridge has
 * the folder, and with `storage-failed` if the folder cannot be used.
 */
export async function openOrders({ dataFolder, printers, canvas, log }: OrdersOptions): Promise<Orders> {
  const unlock = await lockFolder(dataFolder).catch((cause: unknown) => {
    throw storageError(dataFolder, cause);
  });
  const queues = new Map<string, OrderQueue>();
  const logError = withoutRepeats(log);
  const stores: DiskJobStore[] = [];
  const close = async (): Promise<void> => {
    await Promise.all([...queues.values()].map((queue) => queue.close()));
    await Promise.all(stores.map((store) => store.close()));
    await unlock();
  };
  try {
    for (const name of printers.keys())
      stores.push(await DiskJobStore.open(dataFolder, name, ({ message }) => logError(`${name}: ${message}`)));
  } catch (error) {
    await close();
    throw error;
  }
  for (const [index, [name, shared]] of [...printers].entries())
    queues.set(name, new OrderQueue({ name, shared, store: stores[index], canvas, log }));
  const names = [...printers.keys()].map((name) => name.toLowerCase());
  for (const name of await printersWithOpenJobs(dataFolder))
    if (!names.includes(name.toLowerCase()))
      log(`Jobs wait for ${quote(name)}, but the bridge has no such printer. Give one that name to print them.`);
  return { queues, close };
}
