import type { LinkTraits } from '../../bridge/messages.js';

export type Inspection = Omit<LinkTraits, 'queued'>;

/** The way from the bridge to one printer. Its errors are `PrintError`s that give the remedy. */
export interface Target {
  /** The same for every spelling of one address. */
  readonly address: string;
  /** Whether each turn is handed over as one document. */
  readonly queued: boolean;
  /** Looks at the printer as a page opens it, without sending it anything. */
  inspect(): Promise<Inspection>;
  connect(listener: OutletListener, signal: AbortSignal): Promise<Outlet>;
}

export interface OutletListener {
  data(bytes: Uint8Array): void;
  lost(cause: unknown): void;
}

/** An open connection to a printer. */
export interface Outlet {
  /** Stays pending while the printer takes no more. */
  write(bytes: Uint8Array): Promise<void>;
  /**
   * Passes on all that was written, and lets go of the printer. Only a queue rejects. `unconfirmedBytes` is how much the
   * printer may not have read yet.
   */
  finish(unconfirmedBytes: number): Promise<void>;
  /** Lets go at once, and ends a pending write. A queue is given nothing. It never rejects. */
  drop(): Promise<void>;
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}
