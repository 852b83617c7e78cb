// Importing this registers the elements. It is the only module with a side effect.
import * as content from './content-elements.js';
import { ThermalPaper } from './thermal-paper.js';
import { ThermalPrinter } from './thermal-printer/element.js';
import { ThermalReceipt } from './thermal-receipt/element.js';

// The receipt comes last, so that all that it reads or prints on is defined before it.
const elements = {
  'thermal-text': content.ThermalText,
  'thermal-qrcode': content.ThermalQrcode,
  'thermal-barcode': content.ThermalBarcode,
  'thermal-logo': content.ThermalLogo,
  'thermal-feed': content.ThermalFeed,
  'thermal-cut': content.ThermalCut,
  'thermal-drawer': content.ThermalDrawer,
  'thermal-buzzer': content.ThermalBuzzer,
  'thermal-presenter': content.ThermalPresenter,
  'thermal-raw': content.ThermalRaw,
  'thermal-section': content.ThermalSection,
  'thermal-page': content.ThermalPage,
  'thermal-area': content.ThermalArea,
  'thermal-paper': ThermalPaper,
  'thermal-printer': ThermalPrinter,
  'thermal-receipt': ThermalReceipt,
};

type Elements = { [Tag in keyof typeof elements]: InstanceType<(typeof elements)[Tag]> };

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merging needs an interface
  interface HTMLElementTagNameMap extends Elements {}
}

for (const [tag, element] of Object.entries(elements))
  if (globalThis.customElements && !customElements.get(tag)) customElements.define(tag, element);

export { ThermalPaper, ThermalPrinter, ThermalReceipt };
export type { ConnectFailure } from './thermal-printer/element.js';
export type { Preview } from './thermal-receipt/previewer.js';
export type { ReceiptPrintOptions } from './thermal-receipt/element.js';
export type { Strings } from './strings.js';
