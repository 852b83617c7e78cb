// Prints through a spool, with the outcomes of `Printer.print()`.
import type { Printable } from '../job/printable.js';
import { PRINT_OPTIONS, type PrintOptions, type PrintResult } from '../printer/printer.js';
import { ignore, PrintError } from '../support/errors.js';
import type { TypedEventTarget } from '../support/events.js';
import { unknownOptions } from '../support/options.js';
import type { SpoolJob } from './queue/record.js';
import type { SpoolEvents } from './types.js';

/** What is used of a `Spool`. */
interface Queue extends Pick<TypedEventTarget<SpoolEvents>, 'addEventListener'> {
  submit(content: Printable | Promise<Printable>, options: { id?: string }): Promise<SpoolJob>;
  discard(id: string): Promise<unknown>;
  settled(id: string): Promise<SpoolJob>;
}

/** Resolves when any tab has printed the job. The spool keeps the job for as long as the printer is unreachable. */
export async function printAndWait(
  spool: Queue,
  content: Printable | Promise<Printable>,
  options: PrintOptions & { id?: string },
): Promise<PrintResult> {
  const { id: givenId, signal, onProgress, onStart } = options;
  const ignored = unknownOptions('print()', options, { ...PRINT_OPTIONS, id: true });
  if (onStart)
    throw new PrintError(
      'invalid-argument',
      'onStart cannot hold back a job that another tab may print. Listen to the "jobchange" event of the spool instead.',
    );
  if (signal?.aborted) throw new PrintError('aborted', 'The job was aborted.', { cause: signal.reason });
  const { id } = await spool.submit(content, { id: givenId });
  const listening = new AbortController();
  // A job that has begun cannot be discarded, and is left to finish.
  const discard = (): void => void spool.discard(id).catch(ignore);
  if (signal?.aborted) discard();
  signal?.addEventListener('abort', discard, { signal: listening.signal });
  spool.addEventListener(
    'progress',
    ({ detail }) => detail.id === id && onProgress?.({ sent: detail.sent, total: detail.total }),
    { signal: listening.signal },
  );
  const { state, outcome, warnings, error } = await spool.settled(id).finally(() => listening.abort());
  if (state === 'printed' && outcome) return { outcome, warnings: [...warnings, ...ignored] };
  if (state === 'discarded' || !error) throw new PrintError('aborted', 'The job was discarded.');
  throw new PrintError(error.code, error.message, { delivery: state === 'unsure' ? 'partial' : 'none' });
}
