import type { Code128Element } from '../../../barcode/code128.js';
import { PDF417_ROW } from '../../../barcode/geometry.js';
import type { Mark } from '../../../engine/marks.js';
import { Symbols } from '../../../engine/symbols.js';
import { hasQuirk } from '../../../profiles/quirks.js';
import type { Symbology } from '../../../receipt/types.js';
import type { Host } from '../../emulation.js';
import { each, type Handlers } from '../../table/command.js';
import type { symbolCommands } from '../commands/graphics.js';
import { EPSON_SYMBOLS, ESCAPES, QR_LEVELS, SELECTABLE, SYSTEMS } from '../symbols.js';
import { DEFAULT_BARS, type State } from './state.js';

const OPEN_BRACE = 0x7b;
const CODE_128 = 73;

function code128Elements(data: Uint8Array): Code128Element[] {
  const elements: Code128Element[] = [];
  for (let i = 0; i < data.length; i++) {
    if (data[i] !== OPEN_BRACE || data[++i] === OPEN_BRACE) elements.push(data[i]);
    else {
      const escape = Object.entries(ESCAPES).find(([, letter]) => letter.charCodeAt(0) === data[i]);
      if (!escape) return [];
      elements.push(escape[0] as Code128Element);
    }
  }
  return elements;
}

export function symbolHandlers({ engine }: Host, state: State): Handlers<typeof symbolCommands> {
  const symbols = new Symbols(engine);
  const print = (make: () => Mark | undefined): void => {
    const mark = engine.atLineStart || engine.page ? make() : undefined;
    if (mark) engine.block(mark);
  };
  const linear = ({ system, data }: { system: number; data: Uint8Array }): void => {
    const symbology = SYSTEMS[system % 65];
    const content =
      system === CODE_128
        ? code128Elements(data)
        : symbology === 'itf' && data.length % 2
          ? data.subarray(0, -1)
          : data;
    print(() => symbols.linear(symbology, content, state.bars));
  };
  /** The 2D codes of the Volcora, whose `size` is a QR version or PDF417 columns. */
  const square = (
    symbology: Symbology,
    size: number,
    correction: string | undefined,
    module: number,
    data: Uint8Array,
  ): void => {
    const options =
      symbology === 'qrcode'
        ? { version: size, correction }
        : symbology === 'pdf417'
          ? { columns: size, correction }
          : {};
    print(() => symbols.square(symbology, data, module, options, symbology === 'pdf417' ? PDF417_ROW : 1));
  };
  const numbered = ({
    system,
    size,
    level,
    data,
  }: {
    system: number;
    size: number;
    level: number;
    data: Uint8Array;
  }): void => {
    const symbology = SELECTABLE[2 - ((system - 32) % 65)];
    square(symbology, size, symbology === 'qrcode' ? QR_LEVELS[level - 1] : String(level), state.bars.module, data);
  };

  return {
    ...each(['qrModel', 'pdf417Options', 'aztecMode', 'dataMatrixShape'], engine.noteSetting),
    captionPosition: ({ position }) => (state.bars.caption = position),
    captionFont: ({ font }) => (state.bars.font = font ? 'b' : 'a'),
    barHeight: ({ dots }) => (state.bars.height = dots),
    barWidth: ({ dots }) => (state.bars.module = dots),
    terminatedBarcode(args) {
      linear(args);
      if (hasQuirk(engine.profile, 'forgets-barcode-settings')) state.bars = { ...DEFAULT_BARS };
    },
    barcode: linear,
    gs1Barcode: linear,
    terminatedSymbol: numbered,
    countedSymbol: numbered,
    symbolType: ({ type }) => (state.selectedSymbol = type),
    symbol({ size, level, module, data }) {
      const symbology = SELECTABLE[state.selectedSymbol];
      square(
        symbology,
        size,
        symbology === 'qrcode'
          ? [...QR_LEVELS].find((letter, i) => letter.charCodeAt(0) === level || i === level)
          : String(level),
        module,
        data,
      );
    },

    qrCorrection: ({ level }) => (state.qrLevel = level - 48),
    aztecCorrection: ({ percent }) => (state.aztecPercent = percent),
    pdf417Columns: ({ columns }) => (state.pdf417.columns = columns),
    pdf417Rows: ({ rows }) => (state.pdf417.rows = rows),
    pdf417RowHeight: ({ modules }) => (state.pdf417.rowHeight = modules),
    pdf417Correction: ({ by, amount }) => (state.pdf417.level = by === 48 && amount >= 48 ? amount - 48 : undefined),
    symbolModule: ({ symbol, dots }) => (state.symbols[symbol].module = dots),
    storeSymbol: ({ symbol, data }) => (state.symbols[symbol].data = data),
    printSymbol({ symbol }) {
      const symbology = (Object.keys(EPSON_SYMBOLS) as Symbology[]).find(
        (name) => EPSON_SYMBOLS[name] === symbol,
      ) as Symbology;
      const { module, data } = state.symbols[symbol];
      const { columns, rows, rowHeight, level } = state.pdf417;
      const levels: Partial<Record<Symbology, string>> = {
        qrcode: QR_LEVELS[state.qrLevel],
        aztec: `${state.aztecPercent}%`,
      };
      if (symbology === 'pdf417')
        print(() =>
          symbols.square(symbology, data, module, { columns, rows, correction: level?.toString() }, rowHeight),
        );
      else print(() => symbols.square(symbology, data, module, { correction: levels[symbology] }));
    },
  };
}
