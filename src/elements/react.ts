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
/**
 * Connect buttons and status. Its props are the attributes of `<thermal-printer>`, in camel case. It has the listeners
 * `onStateChange`, `onStatusChange`, `onProgress` and `onConnectError`.
 *
 * @example
 * ```tsx
 * import { ThermalPrinter } from 'thermal-receipt/react';
 *
 * const part = <ThermalPrinter links="usb" onStatusChange={({ detail }) => console.log(detail.paper)} />;
 * ```
 */
export const ThermalPrinter: Component<'thermal-printer', PrinterListeners> = component('thermal-printer', {
  own: HOST_PROPERTIES['thermal-printer'],
  events: ['onStateChange', 'onStatusChange', 'onProgress', 'onConnectError'],
  waits: true,
});

/** The element, as a ref holds it. */
export type ThermalReceipt = elements.ThermalReceipt;
/**
 * A receipt with its preview. Its props are the attributes of `<thermal-receipt>`, in camel case. Print it with
 * `ref.current.print()`. It has the listener `onPreviewChange`.
 *
 * @example
 * ```tsx
 * import { ThermalReceipt } from 'thermal-receipt/react';
 *
 * const part = <ThermalReceipt cut="full">Thank you</ThermalReceipt>;
 * ```
 */
export const ThermalReceipt: Component<'thermal-receipt', ReceiptListeners> = component('thermal-receipt', {
  own: HOST_PROPERTIES['thermal-receipt'],
  events: ['onPreviewChange'],
  waits: true,
});

/**
 * Shows virtual paper. Its props are the attributes of `<thermal-paper>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalPaper } from 'thermal-receipt/react';
 *
 * const part = <ThermalPaper paper={virtual.paper} />;
 * ```
 */
export const ThermalPaper: Component<'thermal-paper'> = component('thermal-paper', { own: ['paper'] });

function content<Tag extends keyof typeof OWN_PROPERTIES>(tag: Tag): Component<Tag> {
  return component(tag, { own: OWN_PROPERTIES[tag] });
}

/**
 * Text in one of the printer's own styles. Its props are the attributes of `<thermal-text>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalText } from 'thermal-receipt/react';
 *
 * const part = <ThermalText size="2x1" bold>Table 7</ThermalText>;
 * ```
 */
export const ThermalText = content('thermal-text');
/**
 * A QR code. Its props are the attributes of `<thermal-qrcode>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalQrcode } from 'thermal-receipt/react';
 *
 * const part = <ThermalQrcode value="https://shop.example/r/1042" />;
 * ```
 */
export const ThermalQrcode = content('thermal-qrcode');
/**
 * A barcode or a 2D code. Its props are the attributes of `<thermal-barcode>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalBarcode } from 'thermal-receipt/react';
 *
 * const part = <ThermalBarcode type="ean13" value="400638133393" />;
 * ```
 */
export const ThermalBarcode = content('thermal-barcode');
/**
 * A logo that is stored in the printer. Its props are the attributes of `<thermal-logo>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalLogo } from 'thermal-receipt/react';
 *
 * const part = <ThermalLogo name="shop" />;
 * ```
 */
export const ThermalLogo = content('thermal-logo');
/**
 * Blank paper. Its props are the attributes of `<thermal-feed>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalFeed } from 'thermal-receipt/react';
 *
 * const part = <ThermalFeed lines={2} />;
 * ```
 */
export const ThermalFeed = content('thermal-feed');
/**
 * A cut in the middle of a receipt. Its props are the attributes of `<thermal-cut>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalCut } from 'thermal-receipt/react';
 *
 * const part = <ThermalCut mode="partial" />;
 * ```
 */
export const ThermalCut = content('thermal-cut');
/**
 * Opens the cash drawer. Its props are the attributes of `<thermal-drawer>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalDrawer } from 'thermal-receipt/react';
 *
 * const part = <ThermalDrawer />;
 * ```
 */
export const ThermalDrawer = content('thermal-drawer');
/**
 * Sounds the buzzer. Its props are the attributes of `<thermal-buzzer>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalBuzzer } from 'thermal-receipt/react';
 *
 * const part = <ThermalBuzzer times={2} />;
 * ```
 */
export const ThermalBuzzer = content('thermal-buzzer');
/**
 * Pulls a receipt back into a kiosk's presenter. Its props are the attributes of `<thermal-presenter>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalPresenter } from 'thermal-receipt/react';
 *
 * const part = <ThermalPresenter retractAfter={20} />;
 * ```
 */
export const ThermalPresenter = content('thermal-presenter');
/**
 * Printer commands, passed on as they are. Its props are the attributes of `<thermal-raw>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalRaw } from 'thermal-receipt/react';
 *
 * const part = <ThermalRaw hex="1b 64 02" />;
 * ```
 */
export const ThermalRaw = content('thermal-raw');
/**
 * Content that is turned upside down, or goes to the journal. Its props are the attributes of `<thermal-section>`, in
 * camel case.
 *
 * @example
 * ```tsx
 * import { ThermalSection } from 'thermal-receipt/react';
 *
 * const part = <ThermalSection upsideDown>Order 1042</ThermalSection>;
 * ```
 */
export const ThermalSection = content('thermal-section');
/**
 * A page of areas that are placed freely. Its props are the attributes of `<thermal-page>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalArea, ThermalPage } from 'thermal-receipt/react';
 *
 * const part = <ThermalPage height={200}><ThermalArea x={80}>20% off</ThermalArea></ThermalPage>;
 * ```
 */
export const ThermalPage = content('thermal-page');
/**
 * One area of a page. Its props are the attributes of `<thermal-area>`, in camel case.
 *
 * @example
 * ```tsx
 * import { ThermalArea } from 'thermal-receipt/react';
 *
 * const part = <ThermalArea width={60} direction="up">COUPON</ThermalArea>;
 * ```
 */
export const ThermalArea = content('thermal-area');
