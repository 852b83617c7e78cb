// Epson ePOS-Print XML, from its User's Manual (M00048231, revision AF).
import type { Status } from '../../languages/protocol.js';
import { isStopped } from '../../printer/status.js';
import { UNKNOWN_EPSON } from '../../profiles/fallbacks.js';
import { drawerOpenWhen } from '../../profiles/languages.js';
import type { Profile } from '../../profiles/types.js';
import type { Answer, ServiceProtocol, AnswerKind } from '../protocol.js';
import { eposDocuments } from './document.js';
import { pulseElement } from './pulse.js';
import { findElement, isTrue } from '../xml.js';

const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';
const EPOS = 'http://www.epson-pos.com/schemas/2011/03/epos-print';
const LONGEST_TIMEOUT_MS = 300_000;

const BIT = {
  noAnswer: 0x1,
  printed: 0x2,
  drawerHigh: 0x4,
  offline: 0x8,
  coverOpen: 0x20,
  mechanical: 0x400,
  cutter: 0x800,
  unrecoverable: 0x2000,
  selfClearing: 0x4000,
  paperLow: 0x20000,
  paperOut: 0x80000,
  spoolerStopped: 0x80000000,
};

/** The fault that each code stands for. The status bits of the same answer may be missing or may not show it. */
const STATUS_BY_CODE = new Map<string, Status>([
  ['EPTR_COVER_OPEN', { coverOpen: true }],
  ['EPTR_REC_EMPTY', { paper: 'out' }],
  ['EPTR_CUTTER', { error: 'cutter' }],
  ['EPTR_MECHANICAL', { error: 'jam' }],
  ['EPTR_AUTOMATICAL', { error: 'overheated' }],
  ['EPTR_UNRECOVERABLE', { error: 'unrecoverable' }],
  ['EPTR_BATTERY_LOW', {}],
  ['ERROR_WAIT_EJECT', {}],
]);

/** A code that is not listed counts as `failed`, because part of the job may have printed before it. */
const ANSWER_KINDS = new Map<string, AnswerKind>([
  ['TooManyRequests', 'busy'],
  ['EX_SPOOLER', 'busy'],
  ['EX_DEVICE_BUSY', 'busy'],
  // The check that precedes printing has failed. Epson's own client calls that busy.
  ['EX_ENPC_TIMEOUT', 'busy'],
  ['RequestEntityTooLarge', 'too-large'],
  ['SchemaError', 'not-understood'],
  ['DeviceNotFound', 'refused'],
  ['EX_TIMEOUT', 'timed-out'],
]);

const ADVICE = new Map([
  ['DeviceNotFound', "Add the device id from the printer's web settings to the address, as ?devid=ID."],
  ['EPTR_BATTERY_LOW', 'Charge its battery.'],
  ['ERROR_WAIT_EJECT', 'Take the paper from its exit.'],
]);

function errorOf(has: (bit: number) => boolean): Status['error'] {
  if (has(BIT.unrecoverable)) return 'unrecoverable';
  if (has(BIT.cutter)) return 'cutter';
  if (has(BIT.mechanical)) return 'jam';
  return has(BIT.selfClearing) ? 'overheated' : null;
}

/** Undefined for the values that come from a spooler, or from a service that has not heard from its printer. */
function statusOf(bits: number, profile: Profile): Status | undefined {
  const has = (bit: number): boolean => (bits & bit) !== 0;
  if (has(BIT.noAnswer) || !has(~(BIT.printed | BIT.spoolerStopped))) return undefined;
  const paperLeft = has(BIT.paperLow) ? 'low' : 'ok';
  return {
    online: !has(BIT.offline),
    coverOpen: has(BIT.coverOpen),
    paper: has(BIT.paperOut) ? 'out' : paperLeft,
    drawerOpen: has(BIT.drawerHigh) === (drawerOpenWhen(profile) === 'high'),
    error: errorOf(has),
  };
}

function read(text: string, profile: Profile): Answer | undefined {
  const { success, code = '', status: digits } = findElement(text, 'response')?.attributes ?? {};
  if (success === undefined) return undefined;
  const bits = Number(digits) || 0;
  const status = statusOf(bits, profile);
  if (isTrue(success)) {
    const proven = status && bits & BIT.printed && !(bits & BIT.spoolerStopped);
    return { kind: proven ? 'printed' : 'accepted', code, status };
  }
  const advice = ADVICE.get(code);
  const stop = STATUS_BY_CODE.get(code);
  if (stop) return { kind: 'stopped', code, advice, status: { ...status, online: false, ...stop } };
  const kind = ANSWER_KINDS.get(code) ?? 'failed';
  const silent = kind === 'timed-out' && bits & BIT.noAnswer;
  const stopped = (kind === 'failed' || kind === 'timed-out') && status && isStopped(status);
  if (stopped) return { kind: 'stopped', code, status };
  return { kind: silent ? 'failed' : kind, code, advice, status };
}

function envelope(elements: string, attributes = ''): string {
  const document = `<epos-print xmlns="${EPOS}"${attributes}>${elements}</epos-print>`;
  return `<?xml version="1.0" encoding="utf-8"?><s:Envelope xmlns:s="${SOAP}"><s:Body>${document}</s:Body></s:Envelope>`;
}

const forced = (elements: string): string => envelope(elements, ' force="true"');

export const epos: ServiceProtocol = {
  link: 'epson',
  name: 'ePOS-Print',
  languages: ['escpos'],
  fallbackProfile: UNKNOWN_EPSON,
  path: '/cgi-bin/epos/service.cgi',
  // Epson's own headers would cost a preflight. Odoo prints without them.
  headers: {},
  requestUrl(address, limit) {
    const url = new URL(address);
    if (!url.searchParams.has('devid')) url.searchParams.set('devid', 'local_printer');
    url.searchParams.set('timeout', String(Math.min(Math.ceil(limit), LONGEST_TIMEOUT_MS)));
    return url;
  },
  requestBody: (elements) => envelope(elements),
  parseAnswer: read,
  documents: eposDocuments,
  causes: {
    notFound: (url) =>
      url.protocol === 'http:'
        ? `An Epson with Secure Printing, which is on in those sold in the EU and UK, answers only at https://${url.hostname}.`
        : '',
    unavailable:
      'If the printer always answers HTTP 503, switch Server Direct Print off in its web settings. If it began after a job, Secure Printing is holding ESC/POS bytes: switch the printer off and on, and send it nothing on port 9100.',
  },
  // The manual forbids forced requests on the impact models, the TM-U220 and TM-U330.
  whileStopped: ({ impact }) =>
    impact ? undefined : { recover: forced('<recovery/>'), pulse: (drawer) => forced(pulseElement(drawer)) },
};
