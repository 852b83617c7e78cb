// What people pass to print() in the belief that it is a receipt, and what they should do instead.
import { classOf, toLatin1 } from '../support/bytes.js';
import { PrintError } from '../support/errors.js';

const FROM_HTML = 'from "thermal-receipt/html"';
const AS_IMAGE = 'Print it as an <img>, or as { version: 1, content: [{ type: "image", src }] }.';
const FROM_BASE64 = 'Decode Base64 with Uint8Array.from(atob(text), (c) => c.charCodeAt(0)).';

const REMEDIES = {
  pdf: 'A PDF is not printer commands. Print fromPdf(bytes) from "thermal-receipt/pdf".',
  picture: `A picture's file is not printer commands. ${AS_IMAGE}`,
  html: `An HTML file is not printer commands. Pass its text to fromHtml() ${FROM_HTML}.`,
  json: 'The receipt must be an object, not a string. For receipt JSON, pass JSON.parse(text).',
  string: `The receipt must be an object, not a string. Pass HTML to fromHtml() ${FROM_HTML}, plain text as { version: 1, content: [{ type: "text", text }] }, and printer commands as a Uint8Array. ${FROM_BASE64}`,
  commandList: `Pass printer commands as one Uint8Array. ${FROM_BASE64}`,
  blob: `A Blob is not a receipt. For printer commands pass await blob.arrayBuffer(), and for HTML pass await blob.text() to fromHtml() ${FROM_HTML}.`,
  response: 'A Response is not a receipt. Pass await response.json() for receipt JSON, or read its text or its bytes.',
};

const FILE_STARTS = [
  [/^(\xef\xbb\xbf)?\s*%PDF-\d/, REMEDIES.pdf],
  [/^(\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|BM.{4}\0{4}.{4}[(l|]\0{3})/s, REMEDIES.picture],
  [/^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<svg[\s>]/i, REMEDIES.picture],
  [
    /^(\xef\xbb\xbf)?\s*(<\?xml[^>]*>\s*)?<(!doctype html|!--|(html|head|body|meta|link|style|div|table|center|section|p|h[1-6])[\s>])/i,
    REMEDIES.html,
  ],
] as const;

function refusal(remedy: string): PrintError {
  return new PrintError('invalid-receipt', remedy);
}

/** A printer would print a file's bytes as metres of rubbish, and confirm it. */
export function refuseFile(bytes: Uint8Array): void {
  const start = toLatin1(bytes.subarray(0, 256));
  for (const [pattern, remedy] of FILE_STARTS) if (pattern.test(start)) throw refusal(remedy);
}

function remedyForString(text: string): string {
  if (/^(%PDF-|JVBERi|data:application\/pdf)|^\S+\.pdf$/.test(text.slice(0, 2000))) return REMEDIES.pdf;
  return /^\s*\{\s*"/.test(text) ? REMEDIES.json : REMEDIES.string;
}

function remedyForBlob({ type }: Blob): string {
  if (type === 'application/pdf') return REMEDIES.pdf;
  return type.startsWith('image/') ? `${REMEDIES.picture} URL.createObjectURL(blob) gives its address.` : REMEDIES.blob;
}

function remedyForNode({ localName }: Element): string {
  if (localName === 'thermal-receipt')
    return 'This <thermal-receipt> is not defined yet. Import "thermal-receipt/elements" before printing it.';
  return `${localName ? `A plain <${localName}>` : 'A document'} is not a receipt. Print fromHtml(element) ${FROM_HTML}, or put the markup in a <thermal-receipt>.`;
}

/** Throws if `content` is of a kind that is often taken for a receipt. */
export function refuseMistake(content: unknown): void {
  const kind = classOf(content);
  if (kind === 'String') throw refusal(remedyForString(String(content)));
  if (kind === 'Blob' || kind === 'File') throw refusal(remedyForBlob(content as Blob));
  if (kind === 'Response') throw refusal(REMEDIES.response);
  if (typeof (content as Node | undefined)?.nodeType === 'number') throw refusal(remedyForNode(content as Element));
  // Print agents such as QZ Tray take a list of strings, or of objects with a string in `data`.
  const [first] = [content].flat() as ({ data?: unknown } | undefined)[];
  if (typeof (first?.data ?? first) === 'string') throw refusal(REMEDIES.commandList);
}
