// Keeps a receipt's preview up to date, without delaying print jobs.
import type { Job } from '../../job/job.js';
import { type PrintError, toPrintError } from '../../support/errors.js';
import { loadRender } from '../../virtual/load.js';
import type { Rendering } from '../../virtual/render.js';
import { previewsAllowed } from '../preview-gate.js';

/** The `detail` of the event `previewchange`. It has either `job` and `paper`, or `error`. */
export interface Preview {
  /** The commands that the preview shows, with their warnings. */
  job?: Job;
  /** The virtual paper. */
  paper?: Rendering;
  /** Why the markup cannot be printed. */
  error?: PrintError;
}

/** Changes within this time, about two frames, lead to one preview. */
const DELAY_MS = 30;

export class Previewer {
  readonly #encode: () => Promise<Job>;
  readonly #show: (preview: Preview) => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** Counts the requests, so that a slow old preview cannot replace a newer one. */
  #requests = 0;

  constructor(encode: () => Promise<Job>, show: (preview: Preview) => void) {
    this.#encode = encode;
    this.#show = show;
  }

  cancel(): void {
    this.#requests++;
    clearTimeout(this.#timer);
  }

  request(): void {
    this.cancel();
    this.#timer = setTimeout(() => void this.#update(this.#requests), DELAY_MS);
  }

  /** Makes the preview. Before each step it lets a starting job go first, and it stops if there is a newer request. */
  async #update(request: number): Promise<void> {
    const isWanted = async (): Promise<boolean> => {
      await previewsAllowed();
      return request === this.#requests;
    };
    if (!(await isWanted())) return;
    let preview: Preview;
    try {
      const [job, render] = await Promise.all([this.#encode(), loadRender()]);
      if (!(await isWanted())) return;
      preview = { job, paper: await render(job) };
    } catch (error) {
      preview = { error: toPrintError(error, 'invalid-receipt') };
    }
    if (await isWanted()) this.#show(preview);
  }
}
