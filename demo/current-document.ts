// The document in the editor, and the print job that is made from it.
import type { Printable, Profile } from 'thermal-receipt';
import { readFiles } from './documents/open.js';
import { type Draft, documentStore } from './documents/document-store.js';
import type { Look, Source } from './documents/source.js';
import { compose, type Output } from './preview/compose.js';
import { LANGUAGE_NAMES } from './preview/job-language.js';
import type { Problem } from './preview/problem.js';
import { settings } from './settings.js';
import { printers } from './printers.js';
import { changed, messageOf } from './panel.js';

/** The preview waits for a pause in typing, so that it is not made again for every key. */
const TYPING_PAUSE_MS = 150;

class DocumentController {
  draft: Draft = documentStore.samples[0];
  /** The last good preview of this document, which stays during an error. */
  output: Output | undefined;
  problems: Problem[] = [];
  /** The text that the problems' places refer to. */
  checkedText = '';
  /** Whether a newer preview is on its way. */
  isBusy = true;
  /** Why the last file did not open. */
  openError = '';
  #previewRequests = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  get hasError(): boolean {
    return this.problems.some(({ severity }) => severity === 'error');
  }

  async start(): Promise<void> {
    await documentStore.load();
    printers.onProfileChange = () => this.#refresh();
    this.show(documentStore.find(settings.choices.document) ?? documentStore.samples[0]);
  }

  show(draft: Draft): void {
    this.draft = draft;
    this.output = undefined;
    this.problems = [];
    this.openError = '';
    settings.choose({ document: draft.name });
    printers.suggestModel(draft.source.profile);
    printers.clearReport();
    this.#refresh();
  }

  edit(changes: { text?: string; look?: Look }): void {
    this.draft.change(changes);
    this.openError = '';
    printers.clearReport();
    this.#refresh(TYPING_PAUSE_MS);
  }

  async open(files: File[]): Promise<void> {
    try {
      const { text, source } = this.draft;
      const isWanted = (name: string): boolean => text.includes(name) || text.includes(encodeURIComponent(name));
      const { sources, loose } = await readFiles(files, isWanted);
      // One of the document's own files may refer to the new file, as a style sheet refers to its font.
      if (loose.length && !source.files?.length && !loose.some(({ name }) => isWanted(name)))
        throw new Error(`${source.name} does not name ${loose[0].name}. Open it together with its HTML file.`);
      if (loose.length) this.show(await documentStore.attach(this.draft, loose));
      for (const opened of sources) this.show(await documentStore.add(opened));
    } catch (error) {
      this.openError = messageOf(error);
      changed();
    }
  }

  async close(): Promise<void> {
    await documentStore.remove(this.draft);
    this.show(documentStore.opened.at(-1) ?? documentStore.samples[0]);
  }

  /** Prints the document as it is now, even if the preview has not caught up with the last key. */
  print(): Promise<void> {
    const source = this.#current;
    return printers.print('receipt', ({ profile }) => printableOf(source, profile));
  }

  get #current(): Source {
    const { source, text, look } = this.draft;
    return { ...source, text, look };
  }

  #refresh(delay = 0): void {
    const round = ++this.#previewRequests;
    this.isBusy = true;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => void this.#preview(round), delay);
    changed();
  }

  async #preview(round: number): Promise<void> {
    const source = this.#current;
    const { output, problems } = await compose(source, printers.profile);
    if (round !== this.#previewRequests) return;
    this.output = output ?? this.output;
    this.problems = problems;
    this.checkedText = source.text;
    this.isBusy = false;
    changed();
  }
}

async function printableOf(source: Source, profile: Profile): Promise<Printable> {
  const { output, problems } = await compose(source, profile);
  if (!output) throw new Error(problems[0].message);
  const [written, spoken] = [output.profile, profile].map(({ language }) => LANGUAGE_NAMES[language]);
  if (written !== spoken)
    throw new Error(`Nothing was sent: this job is ${written}, and would come out as garbage in ${spoken}.`);
  return output.printable;
}

export const currentDocument = new DocumentController();
