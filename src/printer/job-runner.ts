import type { Job } from '../job/job.js';
import { type Printable, snapshotContent } from '../job/printable.js';
import { takeSnapshot } from '../job/snapshot.js';
import type { ImageBlock } from '../receipt/types.js';
import type { CanvasModule } from '../support/canvas.js';
import type { Clock } from '../support/clock.js';
import { ignore } from '../support/errors.js';
import type { Warning } from '../support/warnings.js';
import type { Connection } from './connection.js';
import type { Model } from './device/device-state.js';
import type { History } from './history.js';
import { loadLogoWriter, type LogoStore } from './logos/logo-store.js';
import type { DeliveryTracker, MaintenanceCommands, Queries, Session } from './session.js';
import { silenceWarnings } from './silence-warnings.js';
import type { TaskQueue } from './task-queue.js';
import type { LogoSource, PrintOptions, PrintResult, Progress } from './types.js';

export interface RunnerParts {
  connection: Connection;
  queue: TaskQueue;
  logos: LogoStore;
  history: History;
  clock: Clock;
  canvas: CanvasModule | undefined;
  /** Called when a task is added to the queue. */
  onBusy(): void;
  onProgress(progress: Progress): void;
}

/** Work that was started for the model that was known at the time. */
interface ForModel<T> {
  /** Gives the work's result, or does the work again if the printer has turned out to be another model. */
  forPresentModel(): Promise<T>;
}

/** Takes a `Printer`'s jobs and queries from the call to the session: it encodes each, queues it, and delivers it. */
export class JobRunner {
  readonly #parts: RunnerParts;
  /** It is pending while logos are being stored. A later job may name them, so its encoding waits for this. */
  #storingLogos: Promise<unknown> = Promise.resolve();

  constructor(parts: RunnerParts) {
    this.#parts = parts;
  }

  async print(content: Printable | Promise<Printable>, options: PrintOptions): Promise<PrintResult> {
    const { connection, history } = this.#parts;
    const encoding = content instanceof Promise ? content.then((ready) => this.#encode(ready)) : this.#encode(content);
    const print = async (encoded: ForModel<Job>, session: Session, tracker: DeliveryTracker): Promise<PrintResult> => {
      await session.detectModelIfUnknown?.(options.signal);
      const job = await encoded.forPresentModel();
      const { outcome, warnings } = await this.#deliver(job, session, tracker, options);
      history.add('job', `${job.bytes.length} bytes ${outcome}`);
      const ofSilence = silenceWarnings(outcome, session, connection.device);
      const ofModel = connection.model.warning ?? [];
      return { outcome, warnings: job.warnings.concat(warnings, ofModel, ofSilence) };
    };
    try {
      return await this.#enqueue(encoding, print, options.signal);
    } catch (error) {
      history.addError(error);
      throw error;
    }
  }

  storeLogos(sources: Record<string, LogoSource>, force: boolean): Promise<{ written: boolean }> {
    const { connection, logos, canvas } = this.#parts;
    const content = Object.values(sources).map((source): ImageBlock => ({
      type: 'image',
      ...(typeof source === 'string' ? { src: source } : source),
    }));
    const set = { names: Object.keys(sources), snapshot: takeSnapshot({ version: 1, content }, canvas) };
    const making = this.#startForModel(async (model) => (await loadLogoWriter()).makeLogos(set, model));
    const storing = this.#enqueue(making, async (made, session, tracker) => {
      await session.detectModelIfUnknown?.();
      const write = (bytes: Uint8Array): Promise<unknown> => this.#deliver(this.#rawJob(bytes), session, tracker);
      const options = { force, write: session.writesFlash === false ? undefined : write };
      return { written: await logos.store(set, await made.forPresentModel(), connection.model, options) };
    });
    this.#storingLogos = storing.catch(ignore);
    return storing;
  }

  /** A session without queries, such as a web service's, is treated like a model that has none of them. */
  query<T>(ask: (queries: Queries) => Promise<T>): Promise<T> {
    return this.#enqueue(undefined, (_, session) => session.query?.(ask) ?? ask({}));
  }

  /** Sends the command that `make` chooses, like a job. */
  sendCommand(make: (commands: MaintenanceCommands) => Uint8Array): Promise<void> {
    return this.#enqueue(undefined, async (_, session, tracker) => {
      await this.#deliver(this.#rawJob(make(session.commands ?? {})), session, tracker);
    });
  }

  detectModel(signal?: AbortSignal): Promise<void> {
    return this.#enqueue(undefined, async (_, session) => session.detectModelIfUnknown?.(signal), signal);
  }

  /** The snapshot is taken before the first `await`, so that the app may change the content right after its call. */
  async #encode(content: Printable): Promise<ForModel<Job>> {
    const { canvas, logos } = this.#parts;
    const encode = snapshotContent(content, canvas);
    const storingLogos = this.#storingLogos;
    return this.#startForModel((model) => encode({ ...model, logos: storingLogos.then(() => logos.logosFor(model)) }));
  }

  /** Starts work for the present model at once, so that it runs while earlier jobs print. */
  async #startForModel<T>(make: (model: Model) => Promise<T>): Promise<ForModel<T>> {
    const { connection } = this.#parts;
    const { model } = connection;
    const made = make(model);
    // A printer that is away has only a fallback profile. What fails on that may well suit the real model.
    if (model.pendingPings && connection.contact === 'away') made.catch(ignore);
    else await made;
    return { forPresentModel: () => (connection.model.profile === model.profile ? made : make(connection.model)) };
  }

  #rawJob(bytes: Uint8Array): Job {
    const { profile, language } = this.#parts.connection.model;
    return { ...language.split(bytes, profile), warnings: [], profile };
  }

  /** Runs `task` after all earlier tasks, once its input is ready and a session is open. */
  #enqueue<Input, Result>(
    input: Input | Promise<Input>,
    task: (input: Input, session: Session, tracker: DeliveryTracker) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    const { connection, queue, clock, onBusy } = this.#parts;
    const askedAt = clock.now();
    onBusy();
    const run = (ready: Input, tracker: DeliveryTracker): Promise<Result> =>
      connection.use((session) => task(ready, session, tracker), { askedAt, signal, hasStarted: tracker.hasStarted });
    return queue.add(input, run, signal);
  }

  /** The result's warnings are only those of the session. */
  async #deliver(
    job: Job,
    session: Session,
    tracker: DeliveryTracker,
    { signal, onStart, onProgress }: PrintOptions = {},
  ): Promise<PrintResult> {
    const warnings: Warning[] = [];
    const progress = (sent: number): void => {
      const detail = { sent, total: job.bytes.length };
      this.#parts.onProgress(detail);
      // The callback runs in its own microtask, so that an error in it is reported without cutting the job off.
      if (onProgress) queueMicrotask(() => onProgress(detail));
    };
    const warn = (warning: Warning): void => void warnings.push(warning);
    return { outcome: await session.deliver({ ...tracker, job, signal, onStart, progress, warn }), warnings };
  }
}
