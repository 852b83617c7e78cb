// The samples and the opened files, each with the visitor's changes to it.
import { readRecord, writeRecord } from '../records.js';
import { samples } from '../samples/index.js';
import { deleteOpened, saveOpened, loadOpened } from './file-store.js';
import { type Look, LOOKS, type Source } from './source.js';

/** A source as it stands in the editor. */
export class Draft {
  readonly source: Source;
  text: string;
  look: Look;
  /** False if the browser refused to store the file or its last change. */
  isSaved = true;
  #isSourceSaved = true;

  constructor(source: Source) {
    const record = readRecord(`draft:${source.name}`);
    this.source = source;
    this.text = typeof record?.text === 'string' ? record.text : source.text;
    this.look = LOOKS.find((look) => look === record?.look) ?? source.look;
  }

  get name(): string {
    return this.source.name;
  }

  get isEdited(): boolean {
    return this.text !== this.source.text;
  }

  /** Applies a change and stores it at once, so that a reload straight after a key press loses nothing. */
  change({ text = this.text, look = this.look }: { text?: string; look?: Look }): void {
    this.text = text;
    this.look = look;
    const changes = this.isEdited ? { text, look } : { look };
    const isChanged = this.isEdited || look !== this.source.look;
    this.isSaved = writeRecord(`draft:${this.name}`, isChanged ? changes : undefined) && this.#isSourceSaved;
  }

  async saveSource(): Promise<void> {
    await saveOpened(this.source).catch(() => (this.isSaved = this.#isSourceSaved = false));
  }
}

class DocumentStore {
  readonly samples = samples.map((sample) => new Draft(sample));
  opened: Draft[] = [];

  async load(): Promise<void> {
    this.opened = (await loadOpened().catch(() => [])).map((source) => new Draft(source));
  }

  find(name: string): Draft | undefined {
    return [...this.samples, ...this.opened].find((draft) => draft.name === name);
  }

  /** Adds a document. It replaces an earlier file of the same name, unless that file has been edited. */
  async add(source: Source): Promise<Draft> {
    let { name } = source;
    for (let copy = 2; this.#isTaken(name); copy++) name = `${source.name} (${copy})`;
    writeRecord(`draft:${name}`, undefined);
    return this.#put({ ...source, name });
  }

  /** Gives a document more files. A sample stays as it is, and a copy of it gets them. */
  async attach(draft: Draft, added: File[]): Promise<Draft> {
    const { source, text, look } = draft;
    const others = source.files?.filter((file) => !added.some(({ name }) => name === file.name)) ?? [];
    const files = [...others, ...added];
    if (!this.opened.includes(draft)) return this.add({ name: source.name, text, look, files });
    const renewed = await this.#put({ ...source, files });
    renewed.change({ text, look });
    return renewed;
  }

  async remove({ name }: Draft): Promise<void> {
    this.opened = this.opened.filter((draft) => draft.name !== name);
    writeRecord(`draft:${name}`, undefined);
    await deleteOpened(name).catch(() => undefined);
  }

  #isTaken(name: string): boolean {
    const draft = this.find(name);
    return draft !== undefined && (draft.isEdited || this.samples.includes(draft));
  }

  async #put(source: Source): Promise<Draft> {
    const draft = new Draft(source);
    this.opened = [...this.opened.filter(({ name }) => name !== source.name), draft];
    await draft.saveSource();
    return draft;
  }
}

export const documentStore = new DocumentStore();
