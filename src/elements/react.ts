'use client';
// Components for React 18 and 19. Importing this also registers the elements, and gives their tags types in JSX.
import { HOST_PROPERTIES, OWN_PROPERTIES } from '../markup/own-attributes.js';
import type { PrinterEvents } from '../printer/printer.js';
import './index.js';
import type * as elements from './index.js';
import { type Component, component } from './frameworks/react-component.js';

export type {} from './frameworks/react-jsx.js';

interface PrinterListeners {
  onStateChange: PrinterEvents['statechange'];
  onStatusChange: PrinterEvents['statuschange'];
  onProgress: PrinterEvents['progress'];
  onConnectError: CustomEvent<elements.ConnectFailure>;
}

interface ReceiptListeners {
  onPreviewChange: CustomEvent<elements.Preview>;
}

/** The element, as a ref holds it. */
export type ThermalPrinter = elements.ThermalPrinter;
export const ThermalPrinter: Component<'thermal-printer', PrinterListeners> = component('thermal-printer', {
  own: HOST_PROPERTIES['thermal-printer'],
  events: ['onStateChange', 'onStatusChange', 'onProgress', 'onConnectError'],
  waits: true,
});

/** The element, as a ref holds it. */
export type ThermalReceipt = elements.ThermalReceipt;
export const ThermalReceipt: Component<'thermal-receipt', ReceiptListeners> = component('thermal-receipt', {
  own: HOST_PROPERTIES['thermal-receipt'],
  events: ['onPreviewChange'],
  waits: true,
});

export const ThermalPaper: Component<'thermal-paper'> = component('thermal-paper', { own: ['paper'] });

function content<Tag extends keyof typeof OWN_PROPERTIES>(tag: Tag): Component<Tag> {
  return component(tag, { own: OWN_PROPERTIES[tag] });
}

export const ThermalText = content('thermal-text');
export const ThermalQrcode = content('thermal-qrcode');
export const ThermalBarcode = content('thermal-barcode');
export const ThermalLogo = content('thermal-logo');
export const ThermalFeed = content('thermal-feed');
export const ThermalCut = content('thermal-cut');
export const ThermalDrawer = content('thermal-drawer');
export const ThermalBuzzer = content('thermal-buzzer');
export const ThermalPresenter = content('thermal-presenter');
export const ThermalRaw = content('thermal-raw');
export const ThermalSection = content('thermal-section');
export const ThermalPage = content('thermal-page');
export const ThermalArea = content('thermal-area');
