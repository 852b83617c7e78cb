import { isRecord } from '../support/checks.js';
import { type KeyValueStore, memoryStore, readRecord, writeRecord } from '../support/storage.js';

/**
 * The most that a printer has answered: `something` before it was tried with markers, only its `status`, `markers`,
 * or `sure-markers`, of which it is certain that they wait their turn.
 */
const VOICES = ['something', 'status', 'markers', 'sure-markers'] as const;
export type Voice = (typeof VOICES)[number];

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
  #unfinished = 0;
  #leftOverJob: boolean;

  constructor(store: KeyValueStore | undefined, device: string, promised: boolean | undefined) {
    this.#store = store ?? withoutStorage;
    this.#key = `thermal-receipt:device:${device}`;
    this.promised = promised;
    const record = readRecord(this.#store, this.#key);
    if (store && promised !== false)
      for (const [id, voice] of Object.entries(storedVoices(record)))
        if (VOICES.includes(voice as Voice)) this.#voices.set(id, voice as Voice);
    if (Number.isInteger(record?.unfinished)) this.#unfinished = Math.max(0, record?.unfinished as number);
    this.#leftOverJob = this.#unfinished > 0;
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

  /** The length of the command that it may be in the middle of, or 0. */
  get unfinished(): number {
    return this.#unfinished;
  }

  /** Whether the last page went away in mid-job. It says so only once. */
  takeLeftOverJob(): boolean {
    const leftOver = this.#leftOverJob;
    this.#leftOverJob = false;
    return leftOver;
  }

  mayBeInside(length: number): void {
    this.#unfinished = Math.max(this.#unfinished, length);
  }

  /** Leaves word for the next page, in case this one goes away inside a command of this length. */
  warnNextPage(length: number): void {
    this.#save({}, length);
  }

  betweenCommands(): void {
    this.#unfinished = 0;
    if (readRecord(this.#store, this.#key)?.unfinished) this.#save({}, 0);
  }

  /** Another `Printer` may share the record, so what is there is kept. */
  #save(voices: Record<string, Voice>, unfinished: number): void {
    const stored = storedVoices(readRecord(this.#store, this.#key));
    writeRecord(this.#store, this.#key, { voices: { ...stored, ...voices }, unfinished });
  }
}

function storedVoices(record: Record<string, unknown> | undefined): Record<string, unknown> {
  return isRecord(record?.voices) ? record.voices : {};
}
