import type { Status } from '../../languages/protocol.js';
import type { PrinterState } from '../../printer/connection.js';
import type { Printer } from '../../printer/printer.js';
import type { Contact } from '../../printer/session.js';
import type { Profile } from '../../profiles/types.js';
import type { DeviceInfo } from '../../transports/transport.js';

/** What every tab knows of the printer. An owner of the first release sends only `state` and `status`. */
export interface PrinterView {
  state: PrinterState;
  status: Status;
  contact?: Contact;
  profile?: Profile;
  profileSource?: Printer['profileSource'];
  device?: DeviceInfo;
}

export function viewOf(printer: Printer | undefined): PrinterView {
  if (!printer || printer.state === 'closed') return { state: 'reconnecting', status: {} };
  const { state, status, contact, profile, profileSource } = printer;
  // An app's own transport may put values in its `info` that cannot be cloned into a message.
  const { link, name, vendorId, productId, serialNumber, deviceId } = printer.device;
  const device = { link, name, vendorId, productId, serialNumber, deviceId };
  return { state, status, contact, profile, profileSource, device };
}

function isEqual(a: unknown, b: unknown): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** Returns `old` itself if nothing has changed. An equal profile stays the same object, so that no preview is redrawn. */
export function updatedView(old: PrinterView, view: PrinterView): PrinterView {
  if (isEqual(view, old)) return old;
  return isEqual(view.profile, old.profile) ? { ...view, profile: old.profile } : view;
}
