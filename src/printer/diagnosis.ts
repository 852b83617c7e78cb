import type { Status } from '../languages/protocol.js';
import type { Profile } from '../profiles/types.js';
import { VERSION } from '../support/version.js';
import type { DeviceInfo } from '../transports/transport.js';
import type { PrinterState } from './connection.js';
import type { History, HistoryEntry } from './history.js';
import type { Contact } from './session.js';

interface PrinterFacts {
  device: DeviceInfo;
  profile: Profile;
  profileSource: 'given' | 'detected' | 'fallback';
  state: PrinterState;
  contact: Contact;
  status: Status;
}

/** For people to read. Format version 1: later releases may add to it, and word the history otherwise. */
export interface Diagnosis extends PrinterFacts {
  version: 1;
  /** The version of this library. */
  library: string;
  time: string;
  browser: { userAgent?: string; secureContext?: boolean; hidden?: boolean; apis: string[] };
  history: HistoryEntry[];
}

export function diagnose(facts: PrinterFacts, history: History): Diagnosis {
  const { navigator, document, isSecureContext } = globalThis as Partial<typeof globalThis>;
  const diagnosis: Diagnosis = {
    version: 1,
    library: VERSION,
    time: new Date().toISOString(),
    browser: {
      userAgent: navigator?.userAgent,
      secureContext: isSecureContext,
      hidden: document?.hidden,
      apis: ['usb', 'serial', 'bluetooth', 'locks'].filter((name) => navigator && name in navigator),
    },
    ...facts,
    history: history.entries,
  };
  return JSON.parse(JSON.stringify(diagnosis)) as Diagnosis;
}
