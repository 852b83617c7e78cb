// What is being edited, and the job that comes of it.
import {
  encode,
  type Job,
  type Printable,
  type ProfileExtension,
  type ProfileInput,
  type Receipt,
} from 'thermal-receipt';
import type { Preview } from 'thermal-receipt/elements';
import { disassemble, type ListingEntry, render, type Rendering } from 'thermal-receipt/virtual';
import { decodeText, isJson, isPrintJob } from './decode.js';
import { fillReceipt } from './markup.js';
import { samples } from './samples/index.js';
import { loadProfile } from './saved-profile.js';
import { changed, messageOf } from './store.js';

export interface Result {
  bytes?: Uint8Array;
  paper?: Rendering;
  listing?: ListingEntry[];
  warnings: string[];
  error?: string;
}

/** Previews use this while the model is left to detection and nothing is connected. */
export const DEFAULT_PROFILE = 'epson-tm-t20';

const LARGEST_FILE = 50_000_000;

function problemsOf({ unknown, unsupported }: Rendering): string[] {
  const lacking = [...new Set(unsupported.map(({ command }) => command))];
  return [
    ...unknown.slice(0, 5).map(({ offset, command, description }) => `Offset ${offset}, ${command}: ${description}.`),
    ...(unknown.length > 5 ? [`${unknown.length - 5} more are marked in the listing.`] : []),
    ...(lacking.length ? [`This model lacks ${lacking.join(', ')}.`] : []),
  ];
}

class Workbench {
  readonly receipt = document.createElement('thermal-receipt');
  text = '';
  /** A print job that was opened in place of the text. */
  file: { name: string; bytes: Uint8Array } | undefined;
  /** Empty for detection, `saved`, or a built-in id. */
  profileChoice = '';
  savedProfile: ProfileExtension | undefined = loadProfile();
  result: Result = { warnings: [] };
  #connectedProfile: ProfileInput | undefined;
  #round = 0;

  constructor() {
    this.receipt.addEventListener(
      'previewchange',
      (event) => void this.#showPreview((event as CustomEvent<Preview>).detail),
    );
    this.edit(samples.Café);
  }

  get kind(): 'markup' | 'json' | 'bytes' {
    return this.file ? 'bytes' : isJson(this.text) ? 'json' : 'markup';
  }

  get chosenProfile(): ProfileInput | undefined {
    return this.profileChoice === 'saved' ? this.savedProfile : this.profileChoice || undefined;
  }

  get profile(): ProfileInput {
    return this.chosenProfile ?? this.#connectedProfile ?? DEFAULT_PROFILE;
  }

  get content(): Printable {
    return this.file?.bytes ?? (this.kind === 'json' ? (JSON.parse(this.text) as Receipt) : this.receipt);
  }

  edit(text: string): void {
    this.text = text;
    this.file = undefined;
    if (this.kind === 'markup') fillReceipt(this.receipt, text);
    this.#refresh();
  }

  chooseProfile(choice: string): void {
    this.profileChoice = choice;
    this.#refresh();
  }

  setConnectedProfile(profile: ProfileInput | undefined): void {
    this.#connectedProfile = profile;
    this.#refresh();
  }

  async openFile(file: File): Promise<void> {
    try {
      if (file.size > LARGEST_FILE) throw new Error(`${file.name} is larger than 50 MB.`);
      const bytes = new Uint8Array(await file.arrayBuffer());
      if (!isPrintJob(bytes, file.name)) return this.edit(decodeText(bytes, file.name));
      this.file = { name: file.name, bytes };
      this.#refresh();
    } catch (error) {
      await this.#show(() => Promise.reject(error));
    }
  }

  #refresh(): void {
    const { kind, profile, receipt } = this;
    Object.assign(receipt, { profile, noPreview: kind !== 'markup' });
    // The element previews its own markup, and announces the result.
    if (kind === 'markup') receipt.refresh();
    else
      void this.#show(async () => {
        const job = this.file ?? (await encode(this.content as Receipt, { profile }));
        return this.#resultOf(job, await render(job.bytes, { profile }));
      });
    changed();
  }

  #showPreview({ job, paper, error }: Preview): Promise<void> {
    return this.#show(() => (job && paper ? this.#resultOf(job, paper) : Promise.reject(error)));
  }

  async #resultOf({ bytes, warnings = [] }: Pick<Job, 'bytes'> & Partial<Job>, paper: Rendering): Promise<Result> {
    const listing = await disassemble(bytes, { profile: this.profile });
    return { bytes, paper, listing, warnings: [...warnings.map(({ message }) => message), ...problemsOf(paper)] };
  }

  async #show(make: () => Promise<Result>): Promise<void> {
    const round = ++this.#round;
    const result = await make().catch((error: unknown): Result => ({ warnings: [], error: messageOf(error) }));
    if (round !== this.#round) return;
    this.result = result;
    changed();
  }
}

export const workbench = new Workbench();
