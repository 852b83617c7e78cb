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
 * @attr {string} size - From 1 to 8, or width and height as in `2x1`.
 * @attr {number} width - From 1 to 8.
 * @attr {number} height - From 1 to 8.
 * @attr {'a' | 'b'} font - B is the small one.
 * @attr {'black' | 'red'} color - Red needs two-colour paper.
 * @attr {number} spacing - Dots after each character.
 * @attr {boolean} bold
 * @attr {boolean} underline
 * @attr {boolean} upperline
 * @attr {boolean} strike
 * @attr {boolean} invert - White on black.
 * @attr {boolean} rotate - Each character turned clockwise.
 * @attr {'left' | 'center' | 'right'} align - Makes it a paragraph of its own.
 */
export class ThermalText extends reflecting<A['thermal-text']>(OWN_PROPERTIES['thermal-text']) {}

/**
 * A QR code.
 *
 * @tag thermal-qrcode
 * @attr {string} value
 * @attr {number} size - Dots in one square.
 * @attr {'utf8' | 'latin1' | 'hex'} charset - With `latin1` or `hex`, the symbol holds exactly those bytes.
 * @attr {'l' | 'm' | 'q' | 'h'} correction
 * @attr {'left' | 'center' | 'right'} align
 */
export class ThermalQrcode extends withAriaLabel<Reflected<A['thermal-qrcode']>>(
  reflecting(OWN_PROPERTIES['thermal-qrcode']),
) {}

/**
 * A barcode or a 2D code.
 *
 * @tag thermal-barcode
 * @attr {string} value
 * @attr {string} type - The symbology. Default: `code128`.
 * @attr {number} size - Dots in the narrowest bar.
 * @attr {number} height - Of the bars, in dots.
 * @attr {boolean} caption - `false` leaves out the value under the bars.
 * @attr {'utf8' | 'latin1' | 'hex'} charset - With `latin1` or `hex`, the symbol holds exactly those bytes.
 * @attr {'l' | 'm' | 'q' | 'h' | number} correction - For a QR code, Aztec or PDF417. PDF417 also takes 0 to 8.
 * @attr {'left' | 'center' | 'right'} align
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
 * @attr {'left' | 'center' | 'right'} align
 */
export class ThermalLogo extends reflecting<A['thermal-logo']>(OWN_PROPERTIES['thermal-logo']) {}

/**
 * Blank paper.
 *
 * @tag thermal-feed
 * @attr {number} lines
 * @attr {string} length - Dots, or a length such as `5mm`.
 * @attr {'mark'} to - Feeds to the next black mark.
 */
export class ThermalFeed extends reflecting<A['thermal-feed']>(OWN_PROPERTIES['thermal-feed']) {}

/**
 * A cut before the end.
 *
 * @tag thermal-cut
 * @attr {'partial' | 'full'} mode
 */
export class ThermalCut extends reflecting<A['thermal-cut']>(OWN_PROPERTIES['thermal-cut']) {}

/**
 * Opens the cash drawer.
 *
 * @tag thermal-drawer
 * @attr {1 | 2} number
 */
export class ThermalDrawer extends reflecting<A['thermal-drawer']>(OWN_PROPERTIES['thermal-drawer']) {}

/**
 * Sounds the buzzer.
 *
 * @tag thermal-buzzer
 * @attr {number} times
 */
export class ThermalBuzzer extends reflecting<A['thermal-buzzer']>(OWN_PROPERTIES['thermal-buzzer']) {}

/**
 * Pulls a receipt back into a kiosk's presenter.
 *
 * @tag thermal-presenter
 * @attr {number} retract-after - Seconds to wait for it to be taken.
 */
export class ThermalPresenter extends reflecting<A['thermal-presenter']>(OWN_PROPERTIES['thermal-presenter']) {}

/**
 * Printer commands, passed on as they are.
 *
 * @tag thermal-raw
 * @attr {string} hex - Such as `1b 40`.
 */
export class ThermalRaw extends reflecting<A['thermal-raw']>(OWN_PROPERTIES['thermal-raw']) {}

/**
 * Content that is turned upside down, or goes to the journal.
 *
 * @tag thermal-section
 * @slot - The content.
 * @attr {boolean} upside-down
 * @attr {'receipt' | 'journal' | 'both'} station
 */
export class ThermalSection extends reflecting<A['thermal-section']>(OWN_PROPERTIES['thermal-section']) {}

/**
 * A page of areas that are placed freely.
 *
 * @tag thermal-page
 * @slot - `<thermal-area>` elements.
 * @attr {string} height - Dots, or a length such as `40mm`.
 */
export class ThermalPage extends reflecting<A['thermal-page']>(OWN_PROPERTIES['thermal-page']) {}

/**
 * One area of a page, in dots or lengths such as `40mm` and `50%`.
 *
 * @tag thermal-area
 * @slot - The content.
 * @attr {string} x
 * @attr {string} y
 * @attr {string} width
 * @attr {string} height
 * @attr {'right' | 'up' | 'left' | 'down'} direction - The way that the text runs.
 */
export class ThermalArea extends reflecting<A['thermal-area']>(OWN_PROPERTIES['thermal-area']) {}
