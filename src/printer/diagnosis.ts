import type { Status } from '../languages/protocol.js';
import type { Profile } from '../profiles/types.js';
import { VERSION } from '../support/version.js';
import type { DeviceInfo } from '../transports/transport.js';
import type { PrinterState } from './connection.js';
import type { History, HistoryEntry } from './history.js';
import type { Contact } from './session.js';

interface PrinterFacts {
  /** The link, and the ids that the device has on it. */
  device: DeviceInfo;
  /** The profile that is in use. */
  profile: Profile;
  /** Where the profile comes from. */
  profileSource: 'given' | 'detected' | 'fallback';
  /** The state of the link. */
  state: PrinterState;
  /** Whether the printer answers. */
  contact: Contact;
  /** The status that the printer last reported. */
  status: Status;
}

/** The result of `printer.diagnose()`, for people to read. Later releases may add fields and reword the history. */
export interface Diagnosis extends PrinterFacts {
  version: 1;
  /** The version of this library. */
  library: string;
  /** When it was made, in ISO 8601. */
  time: string;
  /** The browser's name, the page's state, and which of `usb`, `serial`, `bluetooth` and `locks` the browser has. */
  browser: { userAgent?: string; secureContext?: boolean; hidden?: boolean; apis: string[] };
  /** The latest states, statuses, queries, answers, jobs and errors. */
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
