import { dotsMark, type Mark } from '../../../engine/marks.js';
import { Symbols } from '../../../engine/symbols.js';
import { Bitmap } from '../../../image/bitmap.js';
import { fromColumns } from '../../../image/from-columns.js';
import { concat, fromLatin1, toLatin1 } from '../../../support/bytes.js';
import { enlarged, type Host } from '../../emulation.js';
import { each, type Handlers } from '../../table/command.js';
import type { imageCommands, symbolCommands } from '../commands/graphics.js';
import { barModes, SYSTEMS } from '../symbols.js';
import type { State } from './state.js';

const ALPHANUMERIC = 2;

interface MarkSettings {
  height: number;
  feed: number;
  formats: Map<number, { black: number; width: number }>;
}

export function imageHandlers({ engine, flash }: Host, restart: () => void): Handlers<typeof imageCommands> {
  const print = (layers: Mark[]): void => {
    if (!engine.page) engine.flush();
    if (layers.length) engine.block(...layers);
  };
  const defaultMarks = (): MarkSettings => ({ height: 16, feed: 32, formats: new Map() });
  let marks = defaultMarks();
  return {
    ...each(['saveMarks'], engine.noteSetting),
    coarseImage: ({ data }) => engine.inline(dotsMark(fromColumns(data, 1), 3, 3)),
    mediumImage: ({ data }) => engine.inline(dotsMark(fromColumns(data, 1), 1, 3)),
    fineImage: ({ stride, data }) => engine.inline(dotsMark(new Bitmap(stride * 8, 24, data))),
    columnImage: ({ data }) => engine.inline(dotsMark(fromColumns(data, 3))),
    rasterImage: ({ stride, height, color, data }) =>
      print([dotsMark(new Bitmap(stride * 8, height, data), 1, 1, color === 1)]),
    defineLogos({ logos }) {
      flash.replaceLogos(logos);
      restart();
    },
    printLogo: ({ number, mode }) => print(enlarged(flash.logos.get(number), mode)),
    printMarks({ marks: digits }) {
      engine.flush();
      for (const digit of digits) {
        const { black, width } = marks.formats.get(digit - 48) ?? { black: 0, width: 80 };
        engine.inline(
          dotsMark(
            Bitmap.from(1, 1, () => black),
            width,
            marks.height,
          ),
        );
      }
      engine.print(marks.feed, false);
    },
    markHeight: (sizes) => Object.assign(marks, sizes),
    markFormat: ({ mark, ...format }) => marks.formats.set(mark, format),
    resetMarks: () => (marks = defaultMarks()),
  };
}

/** Star's Code 128 takes "%0" for "%", and "%6" to "%8" for the start of set A, B or C. */
function unescapeCode128(data: Uint8Array): Uint8Array {
  return fromLatin1(toLatin1(data).replace(/%[0-8]/g, (escape) => (escape === '%0' ? '%' : '')));
}

export function symbolHandlers({ engine, reply }: Host, { qr, pdf417 }: State): Handlers<typeof symbolCommands> {
  const symbols = new Symbols(engine);
  const makeQr = (): Mark | undefined => symbols.square('qrcode', qr.data, qr.module, { correction: 'LMQH'[qr.level] });
  const makePdf417 = (): Mark | undefined =>
    symbols.square(
      'pdf417',
      pdf417.data,
      pdf417.module,
      { rows: pdf417.rows, columns: pdf417.columns, correction: String(pdf417.level) },
      pdf417.rowHeight,
    );
  const print = (make: () => Mark | undefined): void => {
    if (!engine.page) engine.flush();
    const mark = make();
    if (mark) engine.block(mark);
  };
  return {
    ...each(['qrModel'], engine.noteSetting),
    barcode({ system, layout, mode, height, data }) {
      const symbology = SYSTEMS[system];
      const widths = barModes(symbology).at(mode - 1);
      const content =
        symbology === 'itf' && data.length % 2
          ? concat([48], data)
          : symbology === 'code128'
            ? unescapeCode128(data)
            : data;
      const mark =
        widths &&
        symbols.linear(symbology, content, {
          module: widths[0],
          wide: widths[1],
          height,
          caption: layout % 2 ? 0 : 2,
          font: 'a',
        });
      if (mark) engine.inline(mark, true);
      if (mark && layout <= 2) engine.print(0, false);
    },
    pdf417Size: ({ by, rows, columns }) => Object.assign(pdf417, by ? { rows, columns } : { rows: 0, columns: 0 }),
    pdf417Correction: ({ level }) => (pdf417.level = level),
    pdf417Module: ({ dots }) => (pdf417.module = dots),
    pdf417RowHeight: ({ modules }) => (pdf417.rowHeight = modules),
    pdf417Data: ({ data }) => (pdf417.data = data),
    pdf417Print: () => print(makePdf417),
    pdf417Info: () => reply([...fromLatin1('\x1b\x1dxI'), makePdf417() ? 0 : 1]),
    qrCorrection: ({ level }) => (qr.level = level),
    qrModule: ({ dots }) => (qr.module = dots),
    qrData: ({ data }) => (qr.data = data),
    qrBlocks: ({ blocks }) =>
      (qr.data = concat(
        ...blocks.map(({ type, data }) => (type === ALPHANUMERIC ? fromLatin1(toLatin1(data).toUpperCase()) : data)),
      )),
    qrPrint: () => print(makeQr),
    qrInfo() {
      const width = makeQr()?.width ?? 0;
      reply([...fromLatin1('\x1b\x1dyI'), width & 255, width >> 8]);
    },
  };
}
