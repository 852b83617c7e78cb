// The elements that only carry attributes for <thermal-receipt> to read.
import type { ElementAttributes as A } from './attributes.js';
import { type Reflected, reflecting } from './reflected.js';

/** Gives screen readers the value of a symbol, which has no text of its own. */
function announced<T extends HTMLElement>(Base: new () => T): new () => T {
  return class extends (Base as new () => HTMLElement) {
    static observedAttributes = ['value'];
    readonly #internals = this.attachInternals();

    attributeChangedCallback(_name: string, _old: string, value: string | null): void {
      this.#internals.role = 'group';
      this.#internals.ariaLabel = value;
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
export class ThermalText extends reflecting<A['thermal-text']>(
  'size',
  'width',
  'height',
  'font',
  'color',
  'spacing',
  'bold',
  'underline',
  'upperline',
  'strike',
  'invert',
  'rotate',
  'align',
) {}

/**
 * A QR code.
 *
 * @tag thermal-qrcode
 * @attr {string} value
 * @attr {number} size - Dots in one square.
 * @attr {'l' | 'm' | 'q' | 'h'} correction
 * @attr {'left' | 'center' | 'right'} align
 */
export class ThermalQrcode extends announced<Reflected<A['thermal-qrcode']>>(
  reflecting('value', 'size', 'correction', 'align'),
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
 * @attr {'left' | 'center' | 'right'} align
 */
export class ThermalBarcode extends announced<Reflected<A['thermal-barcode']>>(
  reflecting('value', 'type', 'size', 'height', 'caption', 'align'),
) {}

/**
 * A logo that is stored in the printer.
 *
 * @tag thermal-logo
 * @attr {string} name - As given to `storeLogos()`.
 * @attr {number} number - As given by a vendor's tool.
 * @attr {'left' | 'center' | 'right'} align
 */
export class ThermalLogo extends reflecting<A['thermal-logo']>('name', 'number', 'align') {}

/**
 * Blank paper.
 *
 * @tag thermal-feed
 * @attr {number} lines
 * @attr {string} length - Dots, or a length such as `5mm`.
 * @attr {'mark'} to - Feeds to the next black mark.
 */
export class ThermalFeed extends reflecting<A['thermal-feed']>('lines', 'length', 'to') {}

/**
 * A cut before the end.
 *
 * @tag thermal-cut
 * @attr {'partial' | 'full'} mode
 */
export class ThermalCut extends reflecting<A['thermal-cut']>('mode') {}

/**
 * Opens the cash drawer.
 *
 * @tag thermal-drawer
 * @attr {1 | 2} number
 */
export class ThermalDrawer extends reflecting<A['thermal-drawer']>('number') {}

/**
 * Sounds the buzzer.
 *
 * @tag thermal-buzzer
 * @attr {number} times
 */
export class ThermalBuzzer extends reflecting<A['thermal-buzzer']>('times') {}

/**
 * Pulls a receipt back into a kiosk's presenter.
 *
 * @tag thermal-presenter
 * @attr {number} retract-after - Seconds to wait for it to be taken.
 */
export class ThermalPresenter extends reflecting<A['thermal-presenter']>('retractAfter') {}

/**
 * Printer commands, passed on as they are.
 *
 * @tag thermal-raw
 * @attr {string} hex - Such as `1b 40`.
 */
export class ThermalRaw extends reflecting<A['thermal-raw']>('hex') {}

/**
 * Content that is turned upside down, or goes to the journal.
 *
 * @tag thermal-section
 * @slot - The content.
 * @attr {boolean} upside-down
 * @attr {'receipt' | 'journal' | 'both'} station
 */
export class ThermalSection extends reflecting<A['thermal-section']>('upsideDown', 'station') {}

/**
 * A page of areas that are placed freely.
 *
 * @tag thermal-page
 * @slot - `<thermal-area>` elements.
 * @attr {number} height - In dots.
 */
export class ThermalPage extends reflecting<A['thermal-page']>('height') {}

/**
 * One area of a page, in dots.
 *
 * @tag thermal-area
 * @slot - The content.
 * @attr {number} x
 * @attr {number} y
 * @attr {number} width
 * @attr {number} height
 * @attr {'right' | 'up' | 'left' | 'down'} direction - The way that the text runs.
 */
export class ThermalArea extends reflecting<A['thermal-area']>('x', 'y', 'width', 'height', 'direction') {}
