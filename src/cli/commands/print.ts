// The commands `print FILE` and `test`. They go to the device directly, so they need no running bridge.
import { readFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { isStopped } from '../../printer/status.js';
import { testPage } from '../../printer/test-page.js';
import { messageOf, PrintError } from '../../support/errors.js';
import { loadCanvas } from '../canvas.js';
import { diskKeyValueStore } from '../data/disk-key-value-store.js';
import { decodeText, type Document, DOCUMENT_TYPES, RAW_COMMANDS } from '../orders/documents.js';
import type { PrintCommand } from '../settings/arguments.js';
import { SharedPrinter } from '../shared-printer.js';

/** Text is laid out as a receipt. Sent as it is, every character beyond ASCII would be garbled. */
function parseText(bytes: Uint8Array): Document {
  try {
    return { version: 1, content: [{ type: 'text', text: decodeText(bytes).replace(/\r\n?/g, '\n').trimEnd() }] };
  } catch {
    throw new PrintError('invalid-receipt', 'The text is not UTF-8. Save it as UTF-8, or name raw commands .bin.');
  }
}

async function readDocument(file: string): Promise<Document> {
  const bytes = await readFile(file).catch((cause: unknown) => {
    throw new PrintError('invalid-argument', `The file ${file} cannot be read (${messageOf(cause)}).`);
  });
  const extension = extname(file).toLowerCase();
  if (extension === '.txt') return parseText(bytes);
  return (DOCUMENT_TYPES.find((type) => type.extension === extension) ?? RAW_COMMANDS).parse(bytes);
}

export async function print({ file, printerName, target, profile, dataFolder }: PrintCommand): Promise<void> {
  const document = file === undefined ? undefined : await readDocument(file);
  const storage = diskKeyValueStore(dataFolder);
  const shared = new SharedPrinter(target, { profile, storage, canvas: await loadCanvas() });
  try {
    const printer = await shared.connect(printerName);
    const reportStop = (): void => {
      if (isStopped(printer.status)) console.error(`The job waits for the printer: ${JSON.stringify(printer.status)}`);
    };
    reportStop();
    printer.addEventListener('statuschange', reportStop);
    const { outcome, warnings } = await printer.print(document ?? testPage(printer.profile));
    printer.removeEventListener('statuschange', reportStop);
    // One sentence of the warning about silence names an option of the API, which the command line does not have.
    for (const { message } of warnings) console.error(message.replace(/ [^.]*answers: false[^.]*\./, ''));
    if (printer.profileSource === 'fallback') console.error('The model was not recognised. Name it with --profile.');
    console.log(`${outcome}, with the profile ${printer.profile.id}`);
  } finally {
    await shared.close();
  }
}
