// The entry of the self-hosted bundle, for pages that have no build step.
export * from './bridge/index.js';
export * from './elements/index.js';
export * from './html/index.js';
export * from './index.js';
export * from './network/index.js';
export * from './pdf/bundle.js';
export * from './spool/index.js';
export * from './transports/bluetooth.js';
export * from './transports/serial.js';
export * from './transports/stream.js';
export * from './transports/usb.js';
