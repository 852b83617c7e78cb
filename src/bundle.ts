// The entry of the self-hosted bundle, for pages that have no build step.
import * as library from './bundle-exports.js';
import { warmUpHtml } from './html/load.js';
import { warmUps } from './job/warm-up.js';

export * from './bundle-exports.js';

// A classic script or an onclick attribute cannot import, so it uses this global. A page's own global is left alone.
(globalThis as { ThermalReceipt?: unknown }).ThermalReceipt ??= library;

// The bundle has every entry, so importing it does not show that the page prints HTML.
warmUps.delete(warmUpHtml);
