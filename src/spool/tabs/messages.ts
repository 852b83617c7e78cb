import type { Status } from '../../languages/protocol.js';
import type { PrinterState } from '../../printer/connection.js';
import type { Printer, Progress } from '../../printer/printer.js';
import type { Contact } from '../../printer/session.js';
import type { Profile } from '../../profiles/types.js';
import type { ErrorCode } from '../../support/errors.js';
import type { DeviceInfo } from '../../transports/transport.js';
import type { SpoolJob } from '../queue/record.js';

/** What every tab knows of the printer. An owner of release 1.0 tells only `state` and `status`. */
export interface PrinterView {
  state: PrinterState;
  status: Status;
  contact?: Contact;
  profile?: Profile;
  profileSource?: Printer['profileSource'];
  device?: DeviceInfo;
}

export interface SpoolProgress extends Progress {
  id: string;
}

export interface Failure {
  code: ErrorCode;
  message: string;
}

/** What a tab may ask of the owner. */
export type OwnerRequest = 'connect' | 'recover';

/**
 * What tabs tell each other. Tabs of different releases may meet, so this is part of the stored format: a message keeps
 * its fields, and one of an unknown type is ignored. Release 1.0 knows the first three.
 */
export type Message =
  | { type: 'hello' }
  | { type: 'job'; job: SpoolJob }
  | ({ type: 'printer' } & PrinterView)
  | { type: 'progress'; progress: SpoolProgress }
  | { type: 'error'; error: Failure }
  | { type: 'ask'; id: string; errand: OwnerRequest }
  | { type: 'answer'; id: string; error?: Failure }
  | { type: 'ping' | 'pong' | 'claim' };

export function viewOf(printer: Printer | undefined): PrinterView {
  if (!printer || printer.state === 'closed') return { state: 'reconnecting', status: {} };
  const { state, status, contact, profile, profileSource } = printer;
  // An app's own transport may put more in its `info` than a message can carry.
  const { link, name, vendorId, productId, serialNumber, deviceId } = printer.device;
  const device = { link, name, vendorId, productId, serialNumber, deviceId };
  return { state, status, contact, profile, profileSource, device };
}

/** Undefined also while a stand-in is used for a printer that is away, and that may yet name its model. */
export function knownProfile({ profile, profileSource, contact }: PrinterView): Profile | undefined {
  return profileSource === 'fallback' && contact === 'away' ? undefined : profile;
}
