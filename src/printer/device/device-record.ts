import { isRecord } from '../../support/checks.js';
import { type KeyValueStore, memoryStore, readRecord, writeRecord } from '../../support/storage.js';

/**
 * The most that a printer has answered: `something` before it was tried with markers, only its `status`, `markers`,
 * or `sure-markers`, of which it is certain that they wait their turn.
 */
const REPLY_CAPABILITIES = ['something', 'status', 'markers', 'sure-markers'] as const;
export type ReplyCapability = (typeof REPLY_CAPABILITIES)[number];

/** A command that a printer may be in the middle of: its length at most, and how far it may move the paper. */
export interface UnfinishedCommand {
  readonly length: number;
  readonly dots: number;
}

const NOTHING: UnfinishedCommand = { length: 0, dots: 0 };

/** Where there is no storage, as in Node, a `Printer` still warns the next one of a command that it left unfinished. */
const withoutStorage = memoryStore();

/** What has been learnt of one device. It outlives the link, and in format version 1 also the page. */
export class DeviceRecord {
  /** Whether this very `Printer` has had a marker answered. If so, the printer can never be thought to lack them. */
  hasAnsweredMarkers = false;
  /** Whether it was seen to answer a marker only when it had printed what came before. */
  answersInOrder = false;
  /** What the app says: whether the printer answers. */
  readonly answersOption: boolean | undefined;
  readonly #store: KeyValueStore;
  readonly #key: string;
  /** By profile, since two printers behind adapters of one make differ in nothing else. */
  readonly #capabilities = new Map<string, ReplyCapability>();
  #profileId: string | undefined;
  #unfinished: UnfinishedCommand;
  #interruptedJob: boolean;

  constructor(store: KeyValueStore | undefined, device: string, promised: boolean | undefined) {
    this.#store = store ?? withoutStorage;
    this.#key = `thermal-receipt:device:${device}`;
    this.answersOption = promised;
    const record = readRecord(this.#store, this.#key);
    if (store && promised !== false)
      for (const [id, voice] of Object.entries(storedCapabilities(record)))
        if (REPLY_CAPABILITIES.includes(voice as ReplyCapability)) this.#capabilities.set(id, voice as ReplyCapability);
    this.#unfinished = { length: storedCount(record?.unfinished), dots: storedCount(record?.dots) };
    this.#interruptedJob = this.#unfinished.length > 0;
  }

  /** Undefined stands for a model that is not known yet. */
  set profileId(id: string | undefined) {
    this.#profileId = id;
  }

  get replyCapability(): ReplyCapability | undefined {
    if (this.#profileId !== undefined) return this.#capabilities.get(this.#profileId);
    return this.#capabilities.get('') ?? (this.#capabilities.size ? 'something' : undefined);
  }

  /** Whether its silence means that it is away, and not that it cannot answer. */
  get expectsReplies(): boolean {
    return this.answersOption === true || this.replyCapability !== undefined;
  }

  noteReplyCapability(voice: ReplyCapability): void {
    const id = this.#profileId ?? '';
    const known = this.#capabilities.get(id);
    this.hasAnsweredMarkers ||= voice.endsWith('markers');
    if (known === voice || (known && voice === 'something')) return;
    this.#capabilities.set(id, voice);
    this.#save({ [id]: voice }, this.#unfinished);
  }

  get unfinished(): UnfinishedCommand {
    return this.#unfinished;
  }

  /** Whether the last page went away in mid-job. It says so only once. */
  takeInterruptedJob(): boolean {
    const leftOver = this.#interruptedJob;
    this.#interruptedJob = false;
    return leftOver;
  }

  noteUnfinished({ length, dots }: UnfinishedCommand): void {
    const known = this.#unfinished;
    this.#unfinished = { length: Math.max(known.length, length), dots: Math.max(known.dots, dots) };
  }

  /** Another program has stopped inside a command. If that was a `Printer` with this storage, its length is stored. */
  noteInterruptedProgram(): void {
    const stored = readRecord(this.#store, this.#key);
    this.noteUnfinished({ length: Math.max(1, storedCount(stored?.unfinished)), dots: storedCount(stored?.dots) });
  }

  /** Leaves word for the next page, in case this one goes away inside such a command. */
  saveUnfinished(command: UnfinishedCommand): void {
    this.#save({}, command);
  }

  clearUnfinished(): void {
    this.#unfinished = NOTHING;
    if (readRecord(this.#store, this.#key)?.unfinished) this.#save({}, NOTHING);
  }

  /** Another `Printer` may share the record, so what is there is kept. */
  #save(voices: Record<string, ReplyCapability>, { length, dots }: UnfinishedCommand): void {
    const stored = storedCapabilities(readRecord(this.#store, this.#key));
    writeRecord(this.#store, this.#key, {
      voices: { ...stored, ...voices },
      unfinished: length,
      dots: Math.ceil(dots),
    });
  }
}

function storedCount(value: unknown): number {
  return Number.isInteger(value) ? Math.max(0, value as number) : 0;
}

function storedCapabilities(record: Record<string, unknown> | undefined): Record<string, unknown> {
  return isRecord(record?.voices) ? record.voices : {};
}
