// The attributes of each element, for JSX and Vue templates.
import type { PageBreaks } from '../../markup/page-breaks.js';
import type { Printer } from '../../printer/printer.js';
import type { ProfileInput } from '../../profiles/types.js';
import type { Align, Area, BarcodeBlock, Length, Receipt, Symbology } from '../../receipt/types.js';
import type { Spool } from '../../spool/spool.js';
import type { FlowControl } from '../../transports/serial-link.js';
import type { Paper } from '../../virtual/paper.js';
import type { ThermalPrinter } from '../thermal-printer/element.js';
import type { Strings } from '../strings.js';

type Count = number | `${number}`;
/** A number of dots, or a length such as `40mm` or `50%`. */
type Extent = number | string;

export interface ElementAttributes {
  'thermal-receipt': {
    printer?: string | ThermalPrinter | Printer;
    spool?: Spool;
    look?: 'exact' | 'text';
    'page-breaks'?: PageBreaks;
    profile?: ProfileInput;
    cut?: Receipt['cut'];
    copies?: Count;
    density?: Count;
    speed?: Receipt['speed'];
    'font-family'?: string;
    draw?: boolean;
    'no-preview'?: boolean;
    strings?: Partial<Strings>;
  };
  'thermal-printer': {
    profile?: ProfileInput;
    device?: string;
    token?: string;
    links?: string;
    answers?: boolean;
    'baud-rate'?: Count;
    'flow-control'?: FlowControl;
    printer?: Printer;
    spool?: Spool;
    strings?: Partial<Strings>;
  };
  'thermal-paper': { paper?: Paper };
  'thermal-text': {
    size?: Count | `${number}x${number}`;
    width?: Count;
    height?: Count;
    font?: 'a' | 'b';
    color?: 'black' | 'red';
    spacing?: Count;
    bold?: boolean;
    underline?: boolean;
    upperline?: boolean;
    strike?: boolean;
    invert?: boolean;
    rotate?: boolean;
    align?: Align;
  };
  'thermal-qrcode': {
    value: string;
    size?: Count;
    charset?: BarcodeBlock['charset'];
    correction?: BarcodeBlock['correction'];
    align?: Align;
  };
  'thermal-barcode': {
    value: string;
    type?: Symbology;
    size?: Count;
    height?: Count;
    caption?: boolean | 'false';
    charset?: BarcodeBlock['charset'];
    correction?: BarcodeBlock['correction'] | Count;
    align?: Align;
  };
  'thermal-logo': { name?: string; number?: Count; align?: Align };
  'thermal-feed': { lines?: Count; length?: Length | Count; to?: 'mark' };
  'thermal-cut': { mode?: 'partial' | 'full' };
  'thermal-drawer': { number?: 1 | 2 | '1' | '2' };
  'thermal-buzzer': { times?: Count };
  'thermal-presenter': { retractAfter?: Count };
  'thermal-raw': { hex: string };
  'thermal-section': { upsideDown?: boolean; station?: 'receipt' | 'journal' | 'both' };
  'thermal-page': { height: Extent };
  'thermal-area': { x?: Extent; y?: Extent; width?: Extent; height?: Extent; direction?: Area['direction'] };
}
