// The virtual printer for the script-tag bundle. Its part is registered at the first use, so that preload() does not
// fetch it for pages that print on real printers.
import { type Lazy, lazy } from '../support/lazy.js';
import type * as Part from './bundle-part.js';

let load: Lazy<typeof Part> | undefined;

/**
 * Fetches `VirtualPrinter` and `virtualTransport`, for a page that uses the script tag. An app with a bundler imports
 * them from `thermal-receipt/testing` instead.
 *
 * @throws A `PrintError` with the code `load-failed` if the file cannot be fetched.
 * @example
 * ```ts
 * import { loadVirtualPrinter, Printer } from 'thermal-receipt/bundle';
 *
 * const { VirtualPrinter, virtualTransport } = await loadVirtualPrinter();
 * const device = await VirtualPrinter.create({ profile: 'epson-tm-t20' });
 * const printer = await Printer.connect(virtualTransport(device));
 * await printer.print({ version: 1, content: [{ type: 'text', text: 'Soup' }] });
 * console.log(device.paper.text);
 * ```
 */
export function loadVirtualPrinter(): Promise<typeof Part> {
  return (load ??= lazy('the virtual printer', () => import('./bundle-part.js')))();
}
