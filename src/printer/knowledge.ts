import { isRecord } from '../support/checks.js';
import { type KeyValueStore, memoryStore, readRecord, writeRecord } from '../support/storage.js';

/**
 * The most that a printer has answered: `something` before it was tried with markers, only its `status`, `markers`,
 * or `sure-markers`, of which it is certain that they wait their turn.
 */
const VOICES = ['something', 'status', 'markers', 'sure-markers'] as const;
export type Voice = (typeof VOICES)[number];

/** A command that a printer may be in the middle of: its length at most, and how far it may move the paper. */
export interface Unfinished {
  readonly length: number;
  readonly dots: number;
}

const NOTHING: Unfinished = { length: 0, dots: 0 };

/** Where there is no storage, as in Node, a `Printer` still warns the next one of a command that it left unfinished. */
const withoutStorage = memoryStore();

/** What has been learnt of one device. It outlives the link, and in format version 1 also the page. */
export class Knowledge {
  /** Whether this very `Printer` has had a marker answered. If so, the printer can never be thought to lack them. */
  hadMarkers = false;
  /** Whether it was seen to answer a marker only when it had printed what came before. */
  answersInTurn = false;
  /** What the app says: whether the printer answers. */
  readonly promised: boolean | undefined;
  readonly #store: KeyValueStore;
  readonly #key: string;
  /** By profile, since two printers behind adapters of one make differ in nothing else. */
  readonly #voices = new Map<string, Voice>();
  #profileId: string | undefined;
  #unfinished: Unfinished;
  #leftOverJob: boolean;

  constructor(store: KeyValueStore | undefined, device: string, promised: boolean | undefined) {
    this.#store = store ?? withoutStorage;
    this.#key = `thermal-receipt:device:${device}`;
    this.promised = promised;
    const record = readRecord(this.#store, this.#key);
    if (store && promised !== false)
      for (const [id, voice] of Object.entries(storedVoices(record)))
        if (VOICES.includes(voice as Voice)) this.#voices.set(id, voice as Voice);
    this.#unfinished = { length: storedCount(record?.unfinished), dots: storedCount(record?.dots) };
    this.#leftOverJob = this.#unfinished.length > 0;
  }

  /** Undefined stands for a model that is not known yet. */
  set profileId(id: string | undefined) {
    this.#profileId = id;
  }

  get voice(): Voice | undefined {
    if (this.#profileId !== undefined) return this.#voices.get(this.#profileId);
    return this.#voices.get('') ?? (this.#voices.size ? 'something' : undefined);
  }

  /** Whether its silence means that it is away, and not that it cannot answer. */
  get answers(): boolean {
    return this.promised === true || this.voice !== undefined;
  }

  hear(voice: Voice): void {
    const id = this.#profileId ?? '';
    const known = this.#voices.get(id);
    this.hadMarkers ||= voice.endsWith('markers');
    if (known === voice || (known && voice === 'something')) return;
    this.#voices.set(id, voice);
    this.#save({ [id]: voice }, this.#unfinished);
  }

  get unfinished(): Unfinished {
    return this.#unfinished;
  }

  /** Whether the last page went away in mid-job. It says so only once. */
  takeLeftOverJob(): boolean {
    const leftOver = this.#leftOverJob;
    this.#leftOverJob = false;
    return leftOver;
  }

  mayBeInside({ length, dots }: Unfinished): void {
    const known = this.#unfinished;
    this.#unfinished = { length: Math.max(known.length, length), dots: Math.max(known.dots, dots) };
  }

  /** Leaves word for the next page, in case this one goes away inside such a command. */
  warnNextPage(command: Unfinished): void {
    this.#save({}, command);
  }

  betweenCommands(): void {
    this.#unfinished = NOTHING;
    if (readRecord(this.#store, this.#key)?.unfinished) this.#save({}, NOTHING);
  }

  /** Another `Printer` may share the record, so what is there is kept. */
  #save(voices: Record<string, Voice>, { length, dots }: Unfinished): void {
    const stored = storedVoices(readRecord(this.#store, this.#key));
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

function storedVoices(record: Record<string, unknown> | undefined): Record<string, unknown> {
  return isRecord(record?.voices) ? record.voices : {};
}
