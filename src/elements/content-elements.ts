// The elements that only carry attributes for <thermal-receipt> to read.
import { OWN_PROPERTIES } from '../markup/own-attributes.js';
import type { ElementAttributes as A } from './frameworks/attributes.js';
import { type Reflected, reflecting } from './reflected.js';

/** Gives screen readers the value of a symbol, which has no text of its own. */
function withAriaLabel<T extends HTMLElement>(Base: new () => T): new () => T {
  return class extends (Base as new () => HTMLElement) {
    static observedAttributes = ['value'];
    #internals: ElementInternals | undefined;

    attributeChangedCallback(_name: string, _old: string, value: string | null): void {
      try {
        this.#internals ??= this.attachInternals();
        this.#internals.role = 'group';
        this.#internals.ariaLabel = value;
      } catch {
        // jsdom has no internals or, in version 26, ones that throw. It has no screen reader either.
      }
    }
  } as new () => HTMLElement as new () => T;
}

/**
 * Text in one of the printer's own styles.
 *
 * @tag thermal-text
 * @slot - The text.
 * @attr {string} size - The characters' size, from 1 to 8, or width and height as in `2x1`.
 * @attr {number} width - The characters' width, from 1 to 8.
 * @attr {number} height - The characters' height, from 1 to 8.
 * @attr {'a' | 'b'} font - The printer's font. `b` is the small one.
 * @attr {'black' | 'red'} color - Red needs two-colour paper.
 * @attr {number} spacing - Dots after each character.
 * @attr {boolean} bold - Bold text.
 * @attr {boolean} underline - A line under the text.
 * @attr {boolean} upperline - A line over the text.
 * @attr {boolean} strike - A line through the text.
 * @attr {boolean} invert - White on black.
 * @attr {boolean} rotate - Each character turned clockwise.
 * @attr {'left' | 'center' | 'right'} align - Makes it a paragraph of its own.
 * @example
 * ```html
 * <thermal-text size="2x1" bold>Table 7</thermal-text>
 * ```
 */
export class ThermalText extends reflecting<A['thermal-text']>(OWN_PROPERTIES['thermal-text']) {}

/**
 * A QR code.
 *
 * @tag thermal-qrcode
 * @attr {string} value - The text that it holds. Required.
 * @attr {number} size - Dots in one square. Default: 6.
 * @attr {'utf8' | 'latin1' | 'hex'} charset - With `latin1` or `hex`, the symbol holds exactly those bytes.
 * @attr {'l' | 'm' | 'q' | 'h'} correction - The error correction, from low to high. Default: `m`.
 * @attr {'left' | 'center' | 'right'} align - Its place across the paper.
 * @example
 * ```html
 * <thermal-qrcode value="https://shop.example/r/1042" size="5"></thermal-qrcode>
 * ```
 */
export class ThermalQrcode extends withAriaLabel<Reflected<A['thermal-qrcode']>>(
  reflecting(OWN_PROPERTIES['thermal-qrcode']),
) {}

/**
 * A barcode or a 2D code.
 *
 * @tag thermal-barcode
 * @attr {string} value - The text or digits that it holds. Required.
 * @attr {string} type - The symbology. Default: `code128`.
 * @attr {number} size - Dots in the narrowest bar or square. Default: 3 for bars, 2 for PDF417, 6 for squares.
 * @attr {number} height - The height of the bars, in dots. Default: 80.
 * @attr {boolean} caption - `false` leaves out the value under the bars.
 * @attr {'utf8' | 'latin1' | 'hex'} charset - With `latin1` or `hex`, the symbol holds exactly those bytes.
 * @attr {'l' | 'm' | 'q' | 'h' | number} correction - For a QR code, Aztec or PDF417. PDF417 also takes 0 to 8.
 * @attr {'left' | 'center' | 'right'} align - Its place across the paper.
 * @example
 * ```html
 * <thermal-barcode type="ean13" value="400638133393"></thermal-barcode>
 * ```
 */
export class ThermalBarcode extends withAriaLabel<Reflected<A['thermal-barcode']>>(
  reflecting(OWN_PROPERTIES['thermal-barcode']),
) {}

/**
 * A logo that is stored in the printer.
 *
 * @tag thermal-logo
 * @attr {string} name - As given to `storeLogos()`.
 * @attr {number} number - As given by a vendor's tool.
 * @attr {'left' | 'center' | 'right'} align - Its place across the paper.
 * @example
 * ```html
 * <thermal-logo name="shop" align="center"></thermal-logo>
 * ```
 */
export class ThermalLogo extends reflecting<A['thermal-logo']>(OWN_PROPERTIES['thermal-logo']) {}

/**
 * Blank paper.
 *
 * @tag thermal-feed
 * @attr {number} lines - How many lines to feed. Default: 1.
 * @attr {string} length - Dots, or a length such as `5mm`.
 * @attr {'mark'} to - Feeds to the next black mark.
 * @example
 * ```html
 * <thermal-feed lines="2"></thermal-feed>
 * ```
 */
export class ThermalFeed extends reflecting<A['thermal-feed']>(OWN_PROPERTIES['thermal-feed']) {}

/**
 * Cuts the paper in the middle of a receipt. The cut at the end needs no element.
 *
 * @tag thermal-cut
 * @attr {'partial' | 'full'} mode - A partial cut leaves the paper hanging by one point.
 * @example
 * ```html
 * <thermal-cut mode="partial"></thermal-cut>
 * ```
 */
export class ThermalCut extends reflecting<A['thermal-cut']>(OWN_PROPERTIES['thermal-cut']) {}

/**
 * Opens the cash drawer.
 *
 * @tag thermal-drawer
 * @attr {1 | 2} number - Which of the two drawer outputs gets the pulse. Default: 1.
 * @example
 * ```html
 * <thermal-drawer></thermal-drawer>
 * ```
 */
export class ThermalDrawer extends reflecting<A['thermal-drawer']>(OWN_PROPERTIES['thermal-drawer']) {}

/**
 * Sounds the buzzer.
 *
 * @tag thermal-buzzer
 * @attr {number} times - How often it sounds, from 1 to 9. Default: 1.
 * @example
 * ```html
 * <thermal-buzzer times="2"></thermal-buzzer>
 * ```
 */
export class ThermalBuzzer extends reflecting<A['thermal-buzzer']>(OWN_PROPERTIES['thermal-buzzer']) {}

/**
 * Pulls a receipt back into a kiosk's presenter.
 *
 * @tag thermal-presenter
 * @attr {number} retract-after - Seconds to wait for it to be taken.
 * @example
 * ```html
 * <thermal-presenter retract-after="20"></thermal-presenter>
 * ```
 */
export class ThermalPresenter extends reflecting<A['thermal-presenter']>(OWN_PROPERTIES['thermal-presenter']) {}

/**
 * Printer commands, passed on as they are. Never build them from users' text.
 *
 * @tag thermal-raw
 * @attr {string} hex - The bytes in hexadecimal, such as `1b 40`. Required.
 * @example
 * ```html
 * <thermal-raw hex="1b 64 02"></thermal-raw>
 * ```
 */
export class ThermalRaw extends reflecting<A['thermal-raw']>(OWN_PROPERTIES['thermal-raw']) {}

/**
 * Content that is turned upside down, or goes to the journal.
 *
 * @tag thermal-section
 * @slot - The content.
 * @attr {boolean} upside-down - Turns the content by 180 degrees.
 * @attr {'receipt' | 'journal' | 'both'} station - The roll to print on, where the printer has two.
 * @example
 * ```html
 * <thermal-section upside-down>Order 1042</thermal-section>
 * ```
 */
export class ThermalSection extends reflecting<A['thermal-section']>(OWN_PROPERTIES['thermal-section']) {}

/**
 * A page of areas that are placed freely.
 *
 * @tag thermal-page
 * @slot - `<thermal-area>` elements.
 * @attr {string} height - Dots, or a length such as `40mm`. Required.
 * @example
 * ```html
 * <thermal-page height="200"><thermal-area x="80" y="40">20% off</thermal-area></thermal-page>
 * ```
 */
export class ThermalPage extends reflecting<A['thermal-page']>(OWN_PROPERTIES['thermal-page']) {}

/**
 * One area of a page, in dots or lengths such as `40mm` and `50%`.
 *
 * @tag thermal-area
 * @slot - The content.
 * @attr {string} x - The distance from the page's left edge.
 * @attr {string} y - The distance from the page's top.
 * @attr {string} width - The area's width.
 * @attr {string} height - The area's height.
 * @attr {'right' | 'up' | 'left' | 'down'} direction - The way that the text runs. Default: `right`.
 * @example
 * ```html
 * <thermal-page height="200"><thermal-area width="60" direction="up">COUPON</thermal-area></thermal-page>
 * ```
 */
export class ThermalArea extends reflecting<A['thermal-area']>(OWN_PROPERTIES['thermal-area']) {}
