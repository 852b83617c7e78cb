// Turns a document into its job, its preview and a list of problems.
import { encode, type Job, type Profile, type Receipt, type Warning } from 'thermal-receipt';
import { fromHtml } from 'thermal-receipt/html';
import { disassemble, type ListingEntry, render, type Rendering } from 'thermal-receipt/virtual';
import { isJson } from '../documents/decode.js';
import type { Source } from '../documents/source.js';
import { messageOf } from '../panel.js';
import { copyFontFaces } from './fonts.js';
import { profileForJob } from './job-language.js';
import { Linker } from './linked-files.js';
import { receiptOf } from './markup.js';
import { markPlaces, placeOfElement, placeOfPath, placeOfQuote, placeOfSyntaxError } from './places.js';
import type { Place, Problem } from './problem.js';

/**
 * Only this many unknown commands are listed as problems, so that a job in another language does not flood the list.
 */
const MOST_UNKNOWN = 5;

export interface Output {
  /** What is sent: a job of ours, or the bytes of another program's. */
  printable: Job | Uint8Array;
  bytes: Uint8Array;
  profile: Profile;
  paper: Rendering;
  listing: ListingEntry[];
}

export interface Composition {
  /** Undefined if there is an error. */
  output?: Output;
  problems: Problem[];
}

function commandProblems({ unknown, unsupported }: Rendering): Problem[] {
  const lacking = [...new Set(unsupported.map(({ command }) => command))];
  const messages = unknown
    .slice(0, MOST_UNKNOWN)
    .map(({ offset, command, description }) => `Offset ${offset}, ${command}: ${description}.`);
  if (unknown.length > MOST_UNKNOWN) messages.push(`${unknown.length - MOST_UNKNOWN} more are marked in the listing.`);
  if (lacking.length) messages.push(`This model lacks ${lacking.join(', ')}.`);
  return messages.map((message) => ({ severity: 'warning', message }));
}

/** Serialises a page with its doctype. Without the doctype, the browser would lay the page out in quirks mode. */
function serialize({ doctype, documentElement }: Document): string {
  return (doctype ? new XMLSerializer().serializeToString(doctype) : '') + documentElement.outerHTML;
}

async function encodeHtml({ text, look }: Source, profile: Profile, linker: Linker): Promise<Job> {
  // A parsed document is inert: it runs nothing and loads nothing.
  const page = new DOMParser().parseFromString(markPlaces(text), 'text/html');
  linker.linkPictures(page);
  if (look === 'none') {
    linker.warnOfStyles(page);
    return encode(receiptOf(serialize(page)), { profile });
  }
  await linker.linkStyles(page);
  copyFontFaces(page);
  return encode(await fromHtml(serialize(page), { look, profile }), { profile });
}

async function encodeSource(source: Source, profile: Profile, linker: Linker): Promise<Job> {
  if (source.pdf) return encode((await import('thermal-receipt/pdf')).fromPdf(source.pdf), { profile });
  if (isJson(source.text)) return encode(JSON.parse(source.text) as Receipt, { profile });
  return encodeHtml(source, profile, linker);
}

function placeOf(cause: unknown, text: string, message: string): Place | undefined {
  if (!isJson(text)) return placeOfElement((cause as Partial<Warning>).element) ?? placeOfQuote(text, message);
  if (cause instanceof SyntaxError) return placeOfSyntaxError(text);
  return placeOfPath(text, message) ?? placeOfQuote(text, message);
}

/** It never rejects: an error is one of the problems. */
export async function compose(source: Source, inUse: Profile): Promise<Composition> {
  const { text, job: foreign } = source;
  const linker = new Linker(source.files);
  const problemOf = (severity: Problem['severity'], cause: unknown, words: string): Problem => {
    const message = linker.withNames(words);
    return { severity, message, place: placeOf(cause, text, message) };
  };
  try {
    const profile = foreign ? await profileForJob(foreign, inUse) : inUse;
    const printable = foreign ?? (await encodeSource(source, profile, linker));
    const { bytes, warnings } = printable instanceof Uint8Array ? { bytes: printable, warnings: [] } : printable;
    const [paper, listing] = await Promise.all([render(printable, { profile }), disassemble(bytes, { profile })]);
    return {
      output: { printable, bytes, profile, paper, listing },
      problems: [
        ...warnings.map((warning) => problemOf('warning', warning, warning.message)),
        ...commandProblems(paper),
        ...linker.problems,
      ],
    };
  } catch (error) {
    return { problems: [problemOf('error', error, messageOf(error)), ...linker.problems] };
  }
}
