export { encode, type EncodeOptions } from './job/encode.js';
export type { Job } from './job/job.js';
export type { Counters, Identity, Status } from './languages/protocol.js';
export { preload } from './preload.js';
export type { PrinterState } from './printer/connection.js';
export type { Printable } from './job/printable.js';
export type { Diagnosis } from './printer/diagnosis.js';
export {
  type ConnectOptions,
  type LogoSource,
  Printer,
  type PrinterEvents,
  type PrintOptions,
  type PrintResult,
  type Progress,
} from './printer/printer.js';
export type { Contact, Outcome } from './printer/session.js';
export { profiles } from './profiles/catalogue.js';
export { resolveProfile } from './profiles/resolve.js';
export type { Label, Profile, ProfileExtension, ProfileInput, Quirk } from './profiles/types.js';
export type { Block, Cell, Receipt, Span, Symbology, TextStyle } from './receipt/types.js';
export type { CanvasModule } from './support/canvas.js';
export type { Clock } from './support/clock.js';
export { type Delivery, type ErrorCode, PrintError } from './support/errors.js';
export type { Warning } from './support/warnings.js';
export type { DeviceInfo, Link, LinkListener, Transport } from './transports/transport.js';
