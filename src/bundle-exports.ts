// All that the script-tag bundle offers, both as exports and on its global.
export * from './bridge/index.js';
export * from './elements/index.js';
export * from './html/index.js';
export * from './index.js';
export * from './network/index.js';
export * from './pdf/bundle.js';
export * from './spool/index.js';
export * from './testing/bundle.js';
export * from './transports/bluetooth.js';
export * from './transports/serial.js';
export * from './transports/stream.js';
export * from './transports/usb.js';
