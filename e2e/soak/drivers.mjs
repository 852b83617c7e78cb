// The real driver, and faulty ones that the soak must catch. They are made from outside, so the library has no hooks.
import { Printer, PrintError } from 'thermal-receipt';
import { JobFromPage } from '../../dist/cli/pages/page-job.js';
import { languages } from '../../dist/languages/language.js';
import { altered } from './page.mjs';

export const realDriver = { connect: (transport, options) => Printer.connect(transport, options) };

const withPrint = (print) => async (transport, options) => {
  const printer = await Printer.connect(transport, options);
  return altered(printer, { print: (...all) => print(printer, ...all) });
};

async function printUnlessOpen(printer, content, options) {
  const cover = new AbortController();
  const look = () => printer.status.coverOpen && cover.abort();
  printer.addEventListener('statuschange', look);
  try {
    return await printer.print(content, {
      ...options,
      signal: AbortSignal.any([cover.signal, options.signal ?? cover.signal]),
    });
  } catch (error) {
    throw cover.signal.aborted ? new PrintError('printer-error', 'The cover is open.', error) : error;
  } finally {
    printer.removeEventListener('statuschange', look);
  }
}

/** Turns one dot white in a picture's black bar. */
function withWrongDot(content) {
  const bytes = Buffer.from(content.bytes ?? content);
  const bar = bytes.indexOf(Buffer.alloc(16, 0xff));
  if (bar >= 0) bytes[bar + 8] = 0xfe;
  return content.bytes ? { ...content, bytes } : bytes;
}

/** Returns the function that puts the padding back. */
async function removePadding() {
  const all = new Set(await Promise.all(Object.values(languages).map((load) => load())));
  const originals = [...all].map((language) => [language, language.connect]);
  for (const [language, connect] of originals)
    language.connect = (...given) => Object.assign(connect.apply(language, given), { padding: () => new Uint8Array() });
  return () => originals.forEach(([language, connect]) => (language.connect = connect));
}

/** Returns the function that mends the bridge again. */
function dropJobsWithTheirPage() {
  const { pageHasGone, abort } = JobFromPage.prototype;
  JobFromPage.prototype.pageHasGone = abort;
  return () => (JobFromPage.prototype.pageHasGone = pageHasGone);
}

function requeueInterruptedOrders({ records }) {
  for (const record of records.values()) if (record.state === 'printing') record.state = 'queued';
}

/** `caughtAs` lists the verdicts that fit the fault. `link` and `fault` aim the soak at where a rare fault can show. */
export const badDrivers = {
  'never-confirms': {
    caughtAs: ['misreported'],
    connect: withPrint(async (printer, ...all) => ({ ...(await printer.print(...all)), outcome: 'sent' })),
  },
  'gives-up-on-cover': { caughtAs: ['failed needlessly'], connect: withPrint(printUnlessOpen) },
  'corrupts-pictures': {
    caughtAs: ['lost'],
    connect: withPrint((printer, content, options) => printer.print(withWrongDot(content), options)),
  },
  'no-padding': { ...realDriver, caughtAs: ['lost', 'garbled', 'failed needlessly'], install: removePadding },
  'bridge-drops-jobs': { ...realDriver, caughtAs: ['garbled'], install: dropJobsWithTheirPage, link: 'bridge' },
  'bridge-resends-orders': {
    ...realDriver,
    caughtAs: ['duplicated', 'garbled'],
    beforeBridgeStarts: requeueInterruptedOrders,
    link: 'back end',
    fault: 'bridge dies',
  },
  'no-flow-control': {
    caughtAs: ['lost', 'garbled', 'failed needlessly'],
    // It is lied to about the printer, which leaves it no reason to hold back.
    connect: (transport, options) =>
      Printer.connect(transport, {
        ...options,
        profile: { extends: options.profile, bufferSize: 2 ** 24, speed: 10_000 },
      }),
  },
};
