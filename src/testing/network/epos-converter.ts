// Turns valid ePOS-Print elements into ESC/POS, as the service inside a printer does.
import { commands as c } from '../../languages/escpos/table.js';
import { build, type Command } from '../../languages/table/command.js';
import { isTrue } from '../../network/xml.js';
import type { Profile } from '../../profiles/types.js';
import { ByteWriter, fromBase64, fromHex, fromLatin1, toLatin1 } from '../../support/bytes.js';
import { toUtf8 } from '../../support/utf8.js';
import type { XmlElement } from '../../support/xml.js';
import { reliableUpperHalf } from '../../text/encoding/code-pages.js';
import { Repertoire } from '../../text/encoding/repertoire.js';
import { BARCODE_SYSTEMS } from './epos-schema.js';

type Attributes = XmlElement['attributes'];

const ALIGNS = ['left', 'center', 'right'];
const CAPTIONS = ['none', 'above', 'below', 'both'];
const DIRECTIONS = ['left_to_right', 'bottom_to_top', 'right_to_left', 'top_to_bottom'];
/** The languages with a double-byte font, and the international character set that each also selects. */
const COUNTRIES: Record<string, number | undefined> = { ja: 8, ko: 13, 'zh-hans': 15, 'zh-hant': 0 };
/** A picture is printed in bands, so that a fault can stop it halfway. */
const BAND_ROWS = 48;
const SYMBOL = { pdf417: 48, qrcode: 49 };
const UNKNOWN_CHARACTER = 0x3f;

export const pinOf = ({ drawer }: Attributes): 0 | 1 => (drawer === 'drawer_2' ? 1 : 0);

/** The data of a barcode or a symbol, where `\xnn` is a byte and `\\` a backslash. */
function symbolData(text: string): Uint8Array {
  return fromLatin1(
    toLatin1(toUtf8(text)).replace(/\\(?:x([\da-f]{2})|\\)/gi, (_, digits?: string) =>
      digits ? String.fromCharCode(parseInt(digits, 16)) : '\\',
    ),
  );
}

class Converter {
  readonly out = new ByteWriter();
  readonly #profile: Profile;
  readonly #repertoire: Repertoire;
  #scale = { width: 1, height: 1 };
  #doubleByte = false;
  #inPage = false;

  constructor(profile: Profile) {
    this.#profile = profile;
    this.#repertoire = new Repertoire(profile, reliableUpperHalf);
    this.#send(c.initialize, {});
    this.#sendIfKnown(c.motionUnits, { x: profile.dpi, y: profile.dpi });
    this.#sendIfKnown(c.doubleByteOff, {});
  }

  add({ name, attributes, text, children }: XmlElement): void {
    const number = (key: string, otherwise = 0): number => Number(attributes[key] ?? otherwise);
    const { align, linespc } = attributes;
    if (align) this.#send(c.align, { align: ALIGNS.indexOf(align) });
    if (linespc) this.#send(c.lineSpacing, { units: Number(linespc) });
    switch (name) {
      case 'text':
        this.#style(attributes);
        for (const character of text) this.#character(character);
        return;
      case 'feed':
        if (attributes.pos) return this.#send(c.feedToMark, {});
        if (attributes.unit) return this.#send(c.feed, { units: number('unit') });
        return this.#send(c.feedLines, { lines: number('line', 1) });
      case 'image':
        return this.#image(fromBase64(text), number('width'), number('height'), attributes.color === 'color_2');
      case 'logo':
        return this.#send(c.printFlashGraphics, { key1: number('key1'), key2: number('key2'), scaleX: 1, scaleY: 1 });
      case 'barcode': {
        const system = BARCODE_SYSTEMS[attributes.type as string];
        this.#send(c.captionPosition, { position: CAPTIONS.indexOf(attributes.hri ?? 'none') });
        this.#send(c.barWidth, { dots: number('width', 3) });
        this.#send(c.barHeight, { dots: number('height', 162) });
        return this.#send(system > BARCODE_SYSTEMS.code128 ? c.gs1Barcode : c.barcode, {
          system,
          data: symbolData(text),
        });
      }
      case 'symbol':
        return this.#symbol(attributes, symbolData(text));
      case 'page':
        this.#send(c.pageMode, {});
        this.#inPage = true;
        for (const child of children) this.add(child);
        this.#inPage = false;
        return this.#send(c.formFeed, {});
      case 'area':
        return this.#send(c.pageArea, {
          x: number('x'),
          y: number('y'),
          width: number('width'),
          height: number('height'),
        });
      case 'direction':
        return this.#send(c.pageDirection, { direction: DIRECTIONS.indexOf(attributes.dir as string) });
      case 'position':
        this.#send(c.verticalPosition, { units: number('y') });
        return this.#send(c.position, { units: number('x') });
      case 'cut': {
        const mode = attributes.type?.endsWith('fullcut') ? 0 : 1;
        if (attributes.type?.startsWith('no_feed')) return this.#send(c.cut, { mode });
        return this.#send(c.feedAndCut, { mode: 65 + mode, units: 0 });
      }
      case 'pulse':
        return this.#send(c.pulse, { pin: pinOf(attributes), on: 50, off: 250 });
      case 'sound':
        return this.#send(c.beep, { data: Uint8Array.of(48, 49, number('repeat', 1), 3) });
      case 'command':
        return this.out.bytes(fromHex(text));
    }
  }

  #send<Args extends object>(command: Command<Args>, args: Args): void {
    this.out.bytes(build(command, args));
  }

  #sendIfKnown<Args extends object>(command: Command<Args>, args: Args): void {
    if (this.#profile.commands.includes(command.feature)) this.#send(command, args);
  }

  #style({ lang, font, dw, dh, width, height, reverse, ul, em, color, x, rotate }: Attributes): void {
    if (lang) {
      this.#doubleByte = lang in COUNTRIES;
      this.#send(c.country, { country: COUNTRIES[lang] ?? 0 });
    }
    if (font) this.#send(c.font, { font: font === 'font_b' ? 1 : 0 });
    if (dw ?? dh ?? width ?? height) {
      const scaleOf = (times: string | undefined, doubled: string | undefined, before: number): number =>
        Number(times ?? (doubled ? Number(isTrue(doubled)) + 1 : before));
      this.#scale = { width: scaleOf(width, dw, this.#scale.width), height: scaleOf(height, dh, this.#scale.height) };
      this.#sendIfKnown(c.size, { size: ((this.#scale.width - 1) << 4) | (this.#scale.height - 1) });
    }
    if (reverse) this.#send(c.invert, { on: isTrue(reverse) });
    if (ul)
      for (const command of [c.underline, c.doubleByteUnderline]) this.#send(command, { dots: Number(isTrue(ul)) });
    if (em) this.#send(c.bold, { on: isTrue(em) });
    if (color) this.#sendIfKnown(c.color, { color: Number(color === 'color_2') });
    if (rotate) this.#send(c.upsideDown, { on: isTrue(rotate) });
    if (x) this.#send(c.position, { units: Number(x) });
  }

  /** With a double-byte language, that font comes first. It has wide forms of Greek, Cyrillic and many signs too. */
  #character(character: string): void {
    const code = character.codePointAt(0) as number;
    if (code < 0x80) return this.out.byte(code);
    const wide = this.#doubleByte ? this.#repertoire.doubleByteCode(code) : undefined;
    if (wide) {
      const hasSystem = ['shift_jis', 'big5'].includes(this.#profile.doubleByte);
      if (hasSystem) this.#send(c.doubleByteSystem, { system: 1 });
      this.#send(c.doubleByteOn, {});
      this.out.bytes([wide >> 8, wide & 255]);
      if (hasSystem) this.#send(c.doubleByteSystem, { system: 0 });
      return this.#send(c.doubleByteOff, {});
    }
    const bytes = this.#repertoire.singleByte.get(code);
    if (!bytes) return this.out.byte(UNKNOWN_CHARACTER);
    const index = bytes.findIndex(Boolean);
    this.#send(c.codePage, { page: this.#repertoire.singleByte.pageNumbers[index] });
    this.out.byte(bytes[index]);
  }

  #image(data: Uint8Array, width: number, height: number, red: boolean): void {
    const stride = Math.ceil(width / 8);
    if (data.length !== stride * height) throw new RangeError('The size of the picture is not that of its data.');
    // In a page, the picture's lower edge goes to the position, so it must stay in one piece.
    const rows = this.#inPage ? height : BAND_ROWS;
    for (let top = 0; top < height; top += rows) {
      const band = { height: Math.min(rows, height - top), data: data.subarray(top * stride, (top + rows) * stride) };
      if (!this.#profile.commands.includes(c.printGraphics.feature))
        this.#send(c.rasterImage, { mode: 0, stride, ...band });
      else {
        this.#send(c.storeLargeGraphics, { tone: 48, scaleX: 1, scaleY: 1, color: red ? 50 : 49, width, ...band });
        this.#send(c.printGraphics, {});
      }
    }
  }

  #symbol({ type, level = 'default', width = '3', height = '3', size = '0' }: Attributes, data: Uint8Array): void {
    const symbol = type === 'pdf417_standard' ? SYMBOL.pdf417 : SYMBOL.qrcode;
    const correction =
      level === 'default' ? 1 : 'lmqh'.includes(level[6]) ? 'lmqh'.indexOf(level[6]) : Number(level[6]);
    if (symbol === SYMBOL.qrcode) this.#send(c.qrCorrection, { level: 48 + correction });
    else {
      this.#send(c.pdf417Columns, { columns: Number(size) });
      this.#send(c.pdf417RowHeight, { modules: Number(height) });
      this.#send(c.pdf417Correction, { by: 48, amount: 48 + correction });
    }
    this.#send(c.symbolModule, { symbol, function: 67, dots: Number(width) });
    this.#send(c.storeSymbol, { symbol, function: 80, mode: 48, data });
    this.#send(c.printSymbol, { symbol, function: 81, mode: 48 });
  }
}

/** Throws for data that no command can carry, such as an empty barcode. */
export function toCommands(elements: XmlElement[], profile: Profile): Uint8Array {
  const converter = new Converter(profile);
  for (const element of elements) converter.add(element);
  return converter.out.toBytes();
}
