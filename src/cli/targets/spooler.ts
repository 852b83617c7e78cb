/** The print system of the computer: CUPS, or the spooler of Windows. */
export interface Spooler {
  /** Resolves with the names of the queues. */
  list(): Promise<string[]>;
  /** Hands a queue one document of raw bytes. It rejects with a `ProgramError`. */
  submit(queue: string, document: Uint8Array): Promise<void>;
  /** What to check when it fails. */
  readonly remedy: string;
}
