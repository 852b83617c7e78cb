// Star WebPRNT, from its User's Manual.
import { rawRules } from '../languages/star/raw-rules.js';
import { statusOfFrame } from '../languages/star/protocol/replies.js';
import type { commands } from '../languages/star/table.js';
import { resolveProfile } from '../profiles/resolve.js';
import type { Profile } from '../profiles/types.js';
import { fromHex } from '../support/bytes.js';
import { toBase64 } from '../support/to-base64.js';
import { commandDocument, type CommandRules } from './commands.js';
import type { Answer, ServiceProtocol } from './protocol.js';
import { escapeXml } from '../support/xml.js';
import { findElement, isTrue } from './xml.js';

const NAMESPACES = 'xmlns="http://www.star-m.jp" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const CODE = { offline: '1100', busy: '2001', bluetoothOff: '4000', bluetoothDenied: '4001' };
const STATUS_BYTES = 6;

/** The manual forbids `ESC @` inside `rawdata`. */
const section = (run: Uint8Array): string =>
  `<initialization/>${run.length ? `<rawdata>${toBase64(run)}</rawdata>` : ''}`;

const rules: CommandRules<keyof typeof commands> = {
  language: rawRules,
  resets: ['initialize', 'cancel'],
  // prettier-ignore
  omitted: [
    'autoStatus', 'statusFrame', 'shortStatus', 'paperStatus', 'checkpoint', 'clearCheckpoints', 'version', 'qrInfo',
    'pdf417Info', 'presenterCounter', 'documentControl',
  ],
  // prettier-ignore
  modes: [
    'font', 'codePage', 'country', 'slashZero', 'characterSpacing', 'pitch12', 'pitch14', 'pitch15', 'pitch16', 'size',
    'width', 'height', 'doubleWidth', 'singleWidth', 'doubleHeight', 'singleHeight', 'boldOn', 'boldOff', 'underline',
    'upperline', 'invertOn', 'invertOff', 'upsideDownOn', 'upsideDownOff', 'smoothing', 'color', 'twoColor',
    'useOwnGlyphs', 'jisOn', 'jisOff', 'shiftJis', 'doubleByteSpacing', 'singleByteSpacing', 'leftMargin',
    'rightMargin', 'tabStops', 'align', 'lineSpacing', 'narrowLineSpacing', 'qrModel', 'qrCorrection', 'qrModule',
    'pulseWidth', 'density', 'speed',
  ],
  lineEnds: ['lineFeed', 'feed', 'feedLines', 'feedQuarters', 'rasterImage', 'finishPage', 'rasterQuit', 'cut'],
  blockStarts: ['pageMode', 'rasterEnter'],
  blockEnds: ['finishPage', 'standardMode', 'rasterQuit'],
  byteSize: 4 / 3,
  resetSize: escapeXml(section(Uint8Array.of(0))).length,
  write: (runs) => runs.map(section).join(''),
};

function read(text: string, profile: Profile): Answer | undefined {
  // The answer is a second document, escaped inside the first.
  const inner = findElement(text, 'Response')?.text ?? '';
  const field = (name: string): string | undefined => findElement(inner, name)?.text.trim();
  const [success, code = ''] = [field('success'), field('code')];
  if (success === undefined) return undefined;
  const frame = [...fromHex(field('status') ?? '')];
  const status = frame.length >= STATUS_BYTES && frame[0] ? statusOfFrame(frame, profile) : undefined;
  if (isTrue(success)) return { kind: 'printed', code, status };
  if (code === CODE.busy) return { kind: 'busy', code, status };
  // Without a status, it is the webPRNT Browser app that cannot reach its printer.
  if (code === CODE.offline && status) return { kind: 'stopped', code, status: { ...status, online: false } };
  if (code === CODE.bluetoothOff || code === CODE.bluetoothDenied)
    return { kind: 'refused', code, advice: 'Switch Bluetooth on, and let the webPRNT Browser app use it.' };
  return { kind: 'failed', code, status };
}

export const webPrnt: ServiceProtocol = {
  link: 'star',
  name: 'WebPRNT',
  languages: ['star-line', 'star-prnt', 'star-raster'],
  fallbackProfile: resolveProfile('generic-star-line'),
  path: '/StarWebPRNT/SendMessage',
  headers: { 'Content-Type': 'text/xml; charset=UTF-8' },
  requestUrl: (address) => address,
  // `checkedblock` is on by default, and makes the answer wait for the end of printing.
  requestBody: (elements) =>
    `<StarWebPrint ${NAMESPACES}><Request>${escapeXml(`<root>${elements}</root>`)}</Request></StarWebPrint>`,
  parseAnswer: read,
  async *documents(job) {
    yield commandDocument(job, rules);
  },
};
