// Sorts dropped or chosen files into documents, print jobs and the files that documents refer to.
import { decodeText, isJson, isPrintJob } from './decode.js';
import type { Source } from './source.js';

/** A larger file is no receipt, and would freeze the editor. */
const LARGEST_FILE = 50_000_000;
const STYLE_OR_FONT = /\.(css|woff2?|ttf|otf)$/i;
const PICTURE_NAME = /\.(png|jpe?g|gif|webp|avif|bmp|ico|svg)$/i;
const PICTURE_START = /^(\x89PNG|\xff\xd8\xff|GIF8[79]a|RIFF[^]{4}WEBP)/;
const HAS_STYLE_SHEET = /<style[\s>]|<link\b[^>]*stylesheet|<script\b[^>]*tailwind/i;

export interface Opening {
  /** Documents and print jobs. */
  sources: Source[];
  /** Pictures, style sheets and fonts that came with no document. */
  loose: File[];
}

function pictureSource(picture: File): Source {
  const text = `<img src="${encodeURIComponent(picture.name)}" dither="auto" style="display: block; margin: auto" />\n`;
  return { name: picture.name, text, look: 'none', files: [picture] };
}

function documentSource(name: string, bytes: Uint8Array): Source {
  if (/\.pdf$/i.test(name) || String.fromCharCode(...bytes.subarray(0, 5)) === '%PDF-')
    return { name, text: '', look: 'none', pdf: bytes };
  if (isPrintJob(bytes, name)) return { name, text: '', look: 'none', job: bytes };
  const text = decodeText(bytes, name);
  return { name, text, look: !isJson(text) && HAS_STYLE_SHEET.test(text) ? 'exact' : 'none' };
}

/**
 * `isWanted` says whether the document in the editor refers to a picture. Such a picture is not opened as a document.
 */
export async function readFiles(files: File[], isWanted: (name: string) => boolean): Promise<Opening> {
  const documents: Source[] = [];
  const parts: File[] = [];
  for (const file of files) {
    const { name, type, size } = file;
    if (size > LARGEST_FILE) throw new Error(`${name} is larger than 50 MB.`);
    if (size === 0) throw new Error(`${name} is empty.`);
    const bytes = new Uint8Array(await file.arrayBuffer());
    const start = String.fromCharCode(...bytes.subarray(0, 12));
    const isPart =
      STYLE_OR_FONT.test(name) || PICTURE_NAME.test(name) || type.startsWith('image/') || PICTURE_START.test(start);
    // The file is copied, since the browser cannot read the original once it has changed on disk.
    if (isPart) parts.push(new File([bytes], name, { type: /\.svg$/i.test(name) ? 'image/svg+xml' : type }));
    else documents.push(documentSource(name, bytes));
  }
  const takesParts = ({ job, pdf, text }: Source): boolean => !job && !pdf && !isJson(text);
  if (documents.some(takesParts))
    return { sources: documents.map((one) => (takesParts(one) ? { ...one, files: parts } : one)), loose: [] };
  const hasStyles = parts.some(({ name }) => STYLE_OR_FONT.test(name));
  const loose = parts.filter(({ name }) => hasStyles || isWanted(name));
  return { sources: [...documents, ...parts.filter((part) => !loose.includes(part)).map(pictureSource)], loose };
}
