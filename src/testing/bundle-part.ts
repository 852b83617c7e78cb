// The part of the script-tag bundle that loadVirtualPrinter() fetches.
export { VirtualPrinter } from '../virtual/virtual-printer.js';
export { virtualTransport } from './virtual-transport.js';
