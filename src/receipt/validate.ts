import { copyBytes, isBinary, toLatin1 } from '../support/bytes.js';
import {
  boolean,
  type Check,
  checked,
  CheckError,
  isRecord,
  list,
  nullableObject as object,
  oneOf,
  refuse,
  string,
} from '../support/checks.js';
import * as fields from './fields.js';
import { checkLimit, LimitCounter } from './limits.js';
import type * as R from './types.js';

// Checking is synchronous, so all checks can share one counter.
let limits = new LimitCounter();
/** Large data that a receipt repeats is checked only once. Repeated pixels stay one object, so they are converted once. */
const knownPixels = new Map<object, R.Pixels>();
const knownHex = new Set<unknown>();

function counted<T>(check: Check<T>): Check<T> {
  return (value) => {
    limits.enter();
    const result = check(value);
    limits.leave();
    return result;
  };
}

function either<T>(check: Check<T>, first: keyof T & string, second: keyof T & string): Check<T> {
  return (value) => {
    const result = check(value);
    if ((result[first] === undefined) === (result[second] === undefined))
      throw new CheckError(`needs either "${first}" or "${second}"`);
    return result;
  };
}

/** Bytes become a data URL, so that a checked receipt is plain JSON. Of all formats, only SVG must be named in it. */
function source(value: unknown): string {
  if (!isBinary(value)) return value instanceof URL ? value.href : string(value);
  const file = toLatin1(copyBytes(value));
  return `data:image/${/^(\xef\xbb\xbf)?\s*</.test(file) ? 'svg+xml' : 'png'};base64,${btoa(file)}`;
}

const words: Check<string> = (value) => limits.text(fields.text(value));
const span = object<R.Span>({ text: words, ...fields.textStyle }, 'text');
const spans = list((value) => (isRecord(value) ? span(value) : words(value)));

const text = {
  text: (value: unknown) => (Array.isArray(value) ? spans(value) : words(value)),
  align: fields.align,
  dir: fields.direction,
  lineHeight: fields.lineHeight,
  ...fields.textStyle,
};

const content: Check<R.Block[]> = list(
  counted((value) => {
    if (!isRecord(value)) return refuse('a block such as { "type": "text", "text": "…" }', value);
    if (typeof value.type === 'string' && Object.hasOwn(blocks, value.type))
      return blocks[value.type as R.Block['type']](value);
    return refuse(`a block whose type is one of ${Object.keys(blocks).join(', ')}`, value.type);
  }),
);

/** `instanceof` would refuse an array from a frame or from jsdom. */
function isBytes(value: unknown): value is Uint8Array | Uint8ClampedArray {
  return ArrayBuffer.isView(value) && /^Uint8(Clamped)?Array$/.test((value as Uint8Array)[Symbol.toStringTag]);
}

const byteList = list(fields.integer(0, 255));

const pixelFields = object<R.Pixels>(
  {
    width: fields.integer(1, 2 ** 31),
    height: fields.integer(1, 2 ** 31),
    data: (value) => {
      if (isBytes(value)) return value;
      return Array.isArray(value) ? byteList(value) : refuse('a list, a Uint8ClampedArray or a Uint8Array', value);
    },
  },
  'width',
  'height',
  'data',
);

const pixels: Check<R.Pixels> = (value) => {
  if (!isRecord(value)) return refuse('an object', value);
  // ImageData keeps its fields on the prototype.
  const result = knownPixels.get(value) ?? pixelFields({ width: value.width, height: value.height, data: value.data });
  checkLimit('pixels', result.width * result.height, `A picture of ${result.width}×${result.height} pixels`);
  if (result.data.length !== result.width * result.height * 4)
    throw new CheckError('must have four values (RGBA) for each pixel');
  knownPixels.set(value, result);
  return result;
};

const hex: Check<string> = (value) => {
  if (!knownHex.has(value)) knownHex.add(fields.raw.hex(value));
  return value as string;
};

const rule = object<R.RuleBlock>({ type: oneOf('rule'), ...fields.rule }, 'type');
const cell = either(object<R.Cell>({ ...text, ...fields.cell, content }), 'text', 'content');

/** A cell is empty if it is `null` or if its text is `null`. */
const cells = list((value) => {
  if (!isRecord(value)) return words(value === null ? '' : value);
  if (value.content) limits.count();
  return cell(value.text === null && !value.content ? { ...value, text: '' } : value);
});

const blocks: { [B in R.Block as B['type']]: Check<B> } = {
  text: object<R.TextBlock>({ type: oneOf('text'), ...text }, 'text'),
  group: object<R.GroupBlock>(
    {
      type: oneOf('group'),
      content,
      marginLeft: fields.length,
      marginRight: fields.length,
      minHeight: fields.length,
      ...fields.group,
    },
    'content',
  ),
  table: object<R.TableBlock>(
    {
      type: oneOf('table'),
      rows: list(counted((value) => (isRecord(value) ? rule(value) : cells(value)))),
      widths: list((value) => (value === 'auto' || value === null ? 'auto' : fields.length(value))),
      width: fields.length,
      align: fields.align,
      fit: boolean,
      border: boolean,
      dir: oneOf('ltr', 'rtl'),
    },
    'rows',
  ),
  rule,
  image: either(
    object<R.ImageBlock>({
      type: oneOf('image'),
      src: source,
      pixels,
      width: fields.length,
      height: fields.length,
      maxWidth: fields.length,
      align: fields.align,
      ...fields.image,
    }),
    'src',
    'pixels',
  ),
  barcode: object<R.BarcodeBlock>({ type: oneOf('barcode'), ...fields.barcode, value: words }, 'symbology', 'value'),
  logo: either(object<R.LogoBlock>({ type: oneOf('logo'), ...fields.logo }), 'name', 'number'),
  feed: object<R.FeedBlock>({ type: oneOf('feed'), ...fields.feed }),
  page: object<R.PageBlock>(
    {
      type: oneOf('page'),
      ...fields.page,
      areas: list(counted(object<R.Area>({ ...fields.area, content }, 'content'))),
    },
    'height',
    'areas',
  ),
  cut: object<R.CutBlock>({ type: oneOf('cut'), ...fields.cut }),
  drawer: object<R.DrawerBlock>({ type: oneOf('drawer'), ...fields.drawer }),
  buzzer: object<R.BuzzerBlock>({ type: oneOf('buzzer'), ...fields.buzzer }),
  presenter: object<R.PresenterBlock>({ type: oneOf('presenter'), ...fields.presenter }),
  raw: object<R.RawBlock>({ type: oneOf('raw'), hex }, 'hex'),
};

const receipt = object<R.Receipt>(
  { version: fields.numeric(oneOf(1)), content, ...fields.settings },
  'version',
  'content',
);

/** Checks receipt JSON and returns a deep copy of it. Only typed pixel data stays shared. */
export function validateReceipt(value: unknown): R.Receipt {
  limits = new LimitCounter();
  try {
    return checked(receipt, value, 'receipt', 'invalid-receipt');
  } finally {
    knownPixels.clear();
    knownHex.clear();
  }
}
