import { isRecord } from '../../support/checks.js';
import { type KeyValueStore, memoryStore, readRecord, writeRecord } from '../../support/storage.js';

/**
 * What a printer has been seen to answer. These words are stored, so they must not change.
 *
 * - `something`: it has answered a query, and has not been tried with markers yet.
 * - `status`: it gives its status, but answers no marker.
 * - `markers`: it answers markers, but perhaps as soon as they arrive.
 * - `sure-markers`: it answers a job's last marker only after printing what came before.
 */
const REPLY_CAPABILITIES = ['something', 'status', 'markers', 'sure-markers'] as const;
export type ReplyCapability = (typeof REPLY_CAPABILITIES)[number];

/** A command of which a printer may have received only a part. */
export interface UnfinishedCommand {
  /** Its greatest possible length in bytes. It is 0 if the printer is known to be between two commands. */
  readonly length: number;
  /** How far it may move the paper once it is completed. */
  readonly dots: number;
}

const NO_COMMAND: UnfinishedCommand = { length: 0, dots: 0 };
/** A command of unknown length. The padder then assumes the longest that the library sends. */
export const UNKNOWN_COMMAND: UnfinishedCommand = { length: 1, dots: 0 };

/** Where there is no storage, as in Node, a `Printer` still tells the next one of a command that it left unfinished. */
const withoutStorage = memoryStore();

/** What has been learnt of one device. It outlives the link, and most of it is stored, in format version 1. */
export class DeviceRecord {
  /** Whether the device has answered a marker of this `Printer`. If so, it is never taken for one without markers. */
  hasAnsweredMarkers = false;
  /** Whether it was seen to answer a marker only after it had printed what came before. */
  hasShownRepliesInOrder = false;
  /** The app's `answers` option. */
  readonly answersOption: boolean | undefined;
  readonly #store: KeyValueStore;
  readonly #key: string;
  /** They are kept by profile, because two printers behind serial adapters of one make have the same device key. */
  readonly #capabilities = new Map<string, ReplyCapability>();
  #profileId: string | undefined;
  #unfinished: UnfinishedCommand;
  #hasInterruptedJob: boolean;

  constructor(store: KeyValueStore | undefined, deviceKey: string, answersOption: boolean | undefined) {
    this.#store = store ?? withoutStorage;
    this.#key = `thermal-receipt:device:${deviceKey}`;
    this.answersOption = answersOption;
    const stored = readRecord(this.#store, this.#key);
    if (store && answersOption !== false)
      for (const [id, capability] of Object.entries(storedCapabilities(stored)))
        if (REPLY_CAPABILITIES.includes(capability as ReplyCapability))
          this.#capabilities.set(id, capability as ReplyCapability);
    this.#unfinished = storedUnfinished(stored);
    this.#hasInterruptedJob = this.#unfinished.length > 0;
  }

  /** It is undefined while the model is not known. */
  set profileId(id: string | undefined) {
    this.#profileId = id;
  }

  /** While the model is not known, a reply under any profile shows at least that the device answers. */
  get replyCapability(): ReplyCapability | undefined {
    if (this.#profileId !== undefined) return this.#capabilities.get(this.#profileId);
    return this.#capabilities.get('') ?? (this.#capabilities.size ? 'something' : undefined);
  }

  /** Whether the device's silence means that it is away, and not that it cannot answer. */
  get expectsReplies(): boolean {
    return this.answersOption === true || this.replyCapability !== undefined;
  }

  /** `something` says the least, so it never replaces what is known already. */
  noteReplyCapability(capability: ReplyCapability): void {
    const id = this.#profileId ?? '';
    const known = this.#capabilities.get(id);
    this.hasAnsweredMarkers ||= capability.endsWith('markers');
    if (known === capability || (known && capability === 'something')) return;
    this.#capabilities.set(id, capability);
    this.#save({ [id]: capability }, this.#unfinished);
  }

  get unfinished(): UnfinishedCommand {
    return this.#unfinished;
  }

  /** Whether the previous page was closed during a job. Only the first call can return true. */
  takeInterruptedJob(): boolean {
    const hasInterruptedJob = this.#hasInterruptedJob;
    this.#hasInterruptedJob = false;
    return hasInterruptedJob;
  }

  /** Notes that the printer may be inside this command, so that it is padded before the next job. */
  noteUnfinished({ length, dots }: UnfinishedCommand): void {
    const known = this.#unfinished;
    this.#unfinished = { length: Math.max(known.length, length), dots: Math.max(known.dots, dots) };
  }

  /** Another program has stopped inside a command. If that was a `Printer` with this storage, its length is stored. */
  noteInterruptedProgram(): void {
    this.noteUnfinished(UNKNOWN_COMMAND);
    this.noteUnfinished(storedUnfinished(readRecord(this.#store, this.#key)));
  }

  /** Stores a job's longest command before the job starts. If this page is closed meanwhile, the next one pads that much. */
  saveUnfinished(command: UnfinishedCommand): void {
    this.#save({}, command);
  }

  /** Notes that the printer is between two commands. */
  clearUnfinished(): void {
    this.#unfinished = NO_COMMAND;
    if (readRecord(this.#store, this.#key)?.unfinished) this.#save({}, NO_COMMAND);
  }

  /** Another `Printer` may share the stored record, so the capabilities of its profile are kept. */
  #save(capabilities: Record<string, ReplyCapability>, { length, dots }: UnfinishedCommand): void {
    const stored = storedCapabilities(readRecord(this.#store, this.#key));
    writeRecord(this.#store, this.#key, {
      voices: { ...stored, ...capabilities },
      unfinished: length,
      dots: Math.ceil(dots),
    });
  }
}

function storedUnfinished(stored: Record<string, unknown> | undefined): UnfinishedCommand {
  const count = (value: unknown): number => (Number.isInteger(value) ? Math.max(0, value as number) : 0);
  return { length: count(stored?.unfinished), dots: count(stored?.dots) };
}

/** The stored name of this field is `voices`. */
function storedCapabilities(stored: Record<string, unknown> | undefined): Record<string, unknown> {
  return isRecord(stored?.voices) ? stored.voices : {};
}
