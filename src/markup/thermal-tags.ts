// Reads the `thermal-*` elements, which express the printer features that HTML has no tags for.
import * as fields from '../receipt/fields.js';
import { recordOrigin } from '../receipt/origins.js';
import { type Area, type Block, type Receipt, SYMBOLOGIES, type Symbology, type TextStyle } from '../receipt/types.js';
import { oneOf } from '../support/checks.js';
import {
  asDots,
  asFlag,
  asLength,
  asMeasure,
  asNumber,
  asText,
  asWord,
  attribute,
  compact,
  markupError,
  required,
} from './attributes.js';
import type { StyledElement, Reader } from './reader.js';

const ALIASES: Record<string, Symbology | undefined> = {
  qr: 'qrcode',
  nw7: 'codabar',
  jan13: 'ean13',
  jan8: 'ean8',
  ean128: 'gs1-128',
};
const bare = (name: string): string => name.toLowerCase().replace(/[\s_-]|^gs1.?(?=databar)/g, '');

/** "EAN-13", "ean13" and "Code 128" are all understood. */
function symbology(text: string): Symbology {
  return SYMBOLOGIES.find((name) => bare(name) === bare(text)) ?? ALIASES[bare(text)] ?? fields.barcode.symbology(text);
}

function barcode({ element, context }: StyledElement, kind: Symbology): Block {
  const { barcode: checks } = fields;
  return compact({
    type: 'barcode',
    symbology: kind,
    value: required(element, 'value', asText),
    module: attribute(element, 'size', asNumber(checks.module)),
    height: attribute(element, 'height', asDots(checks.height)),
    caption: attribute(element, 'caption', asFlag),
    charset: attribute(element, 'charset', asWord(checks.charset)),
    correction: attribute(element, 'correction', asWord(checks.correction)),
    align: context.align,
  });
}

/** Readers for the elements that have no content. */
export const EMPTY_TAGS = new Map<string, (styled: StyledElement) => Block>(
  Object.entries({
    'thermal-qrcode': (styled) => barcode(styled, 'qrcode'),
    'thermal-barcode': (styled) => barcode(styled, attribute(styled.element, 'type', symbology) ?? 'code128'),
    'thermal-cut': ({ element }) => compact({ type: 'cut', mode: attribute(element, 'mode', asWord(fields.cut.mode)) }),
    'thermal-drawer': ({ element }) =>
      compact({ type: 'drawer', number: attribute(element, 'number', asNumber(fields.drawer.number)) }),
    'thermal-buzzer': ({ element }) =>
      compact({ type: 'buzzer', times: attribute(element, 'times', asNumber(fields.buzzer.times)) }),
    'thermal-presenter': ({ element }) =>
      compact({
        type: 'presenter',
        retractAfter: attribute(element, 'retract-after', asNumber(fields.presenter.retractAfter)),
      }),
    'thermal-raw': ({ element }) => ({ type: 'raw', hex: required(element, 'hex', fields.raw.hex) }),
    'thermal-feed': ({ element }) =>
      compact({
        type: 'feed',
        lines: attribute(element, 'lines', asNumber(fields.feed.lines)),
        length: attribute(element, 'length', asLength),
        to: attribute(element, 'to', asWord(fields.feed.to)),
      }),
    'thermal-logo'({ element, context }) {
      const number = attribute(element, 'number', asNumber(fields.logo.number));
      return compact({
        type: 'logo',
        ...(number === undefined ? { name: required(element, 'name', asText) } : { number }),
        align: context.align,
      });
    },
  } satisfies Record<string, (styled: StyledElement) => Block>),
);

export function textTagStyle(element: Element): TextStyle {
  const scale = asNumber(fields.scale);
  const [wide, tall = wide] = attribute(element, 'size', (text) => text.split(/[x×]/i, 2).map(scale)) ?? [];
  const color = attribute(element, 'color', asWord(oneOf('black', 'red')));
  const flags = ['bold', 'underline', 'upperline', 'strike', 'invert', 'rotate'].map((name) => [
    name,
    attribute(element, name, asFlag),
  ]);
  return compact({
    ...(Object.fromEntries(flags) as TextStyle),
    scaleX: attribute(element, 'width', scale) ?? wide,
    scaleY: attribute(element, 'height', scale) ?? tall,
    font: attribute(element, 'font', asWord(fields.textStyle.font)),
    spacing: attribute(element, 'spacing', asNumber(fields.textStyle.spacing)),
    red: color && color === 'red',
  });
}

export function readSection({ element, context }: StyledElement, reader: Reader): Block[] {
  const content = reader.blocks(reader.children(element), context);
  return [
    compact({
      type: 'group',
      content,
      upsideDown: attribute(element, 'upside-down', asFlag),
      station: attribute(element, 'station', asWord(fields.group.station)),
    }),
  ];
}

export function readPage(page: StyledElement, reader: Reader): Block[] {
  const areas: Area[] = [];
  reader.eachPart(
    page,
    ({ tag }) => tag === 'thermal-area',
    (part) => {
      if (Array.isArray(part)) throw markupError(page.element, 'may hold only <thermal-area> elements');
      const { element, context } = part;
      const [x, y, width, height] = (['x', 'y', 'width', 'height'] as const).map((name) =>
        attribute(element, name, asMeasure(fields.area[name])),
      );
      const direction = attribute(element, 'direction', asWord(fields.area.direction));
      const content = reader.blocks(reader.children(element), context);
      areas.push(recordOrigin(compact({ x, y, width, height, direction, content }), element));
    },
  );
  return [{ type: 'page', height: required(page.element, 'height', asMeasure(fields.page.height)), areas }];
}

export function receiptSettings(root: Element): Partial<Receipt> {
  const { settings } = fields;
  return compact({
    cut: attribute(root, 'cut', asWord(settings.cut)),
    copies: attribute(root, 'copies', asNumber(settings.copies)),
    density: attribute(root, 'density', asNumber(settings.density)),
    speed: attribute(root, 'speed', asWord(settings.speed)),
    fontFamily: attribute(root, 'font-family', asText),
    draw: attribute(root, 'draw', asFlag),
  });
}
