import type { PrinterState } from '../../printer/connection.js';
import type { Printer, Progress } from '../../printer/printer.js';
import type { Spool } from '../../spool/spool.js';
import type { PrintError } from '../../support/errors.js';

type Status = Printer['status'];

export interface PrinterListener {
  state(state: PrinterState): void;
  status(status: Status): void;
  /** `progress` is undefined when a spool's job has ended or the next has begun. */
  progress(progress: Progress | undefined): void;
  error(error: PrintError): void;
}

/** Listens to a printer or a spool in the same way. A spool has only one event for changes of both state and status. */
export function listenTo(source: Printer | Spool, listener: PrinterListener, signal: AbortSignal): void {
  const on = <Detail>(type: string, act: (detail: Detail) => void): void =>
    (source as EventTarget).addEventListener(type, (event) => act((event as CustomEvent<Detail>).detail), { signal });
  let { state } = source;
  const tellState = (): void => {
    if (source.state === state) return;
    state = source.state;
    listener.state(state);
  };
  on('statechange', tellState);
  on('statuschange', (status: Status) => {
    tellState();
    listener.status(status);
  });
  on('progress', ({ sent, total }: Progress) => listener.progress({ sent, total }));
  on('jobchange', () => listener.progress(undefined));
  on('error', listener.error);
}
