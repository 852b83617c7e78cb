// The kinds of document that the bridge prints, from an HTTP request or from `print FILE`.
import type { ReceiptSource } from '../../job/snapshot.js';
import { refuseFile } from '../../job/wrong-content.js';
import type { Receipt } from '../../receipt/types.js';
import { validateReceipt } from '../../receipt/validate.js';
import { walk } from '../../receipt/walk.js';
import { messageOf, PrintError, quote } from '../../support/errors.js';
import { parsePdf } from './pdf.js';

export type Document = Receipt | ReceiptSource | Uint8Array;

export interface DocumentType {
  mediaType: string;
  /** How `print FILE` recognises it. */
  extension: string;
  /** It throws `invalid-receipt` if the bytes are not of this type. */
  parse(bytes: Uint8Array): Document | Promise<Document>;
}

export const RECEIPT_JSON: DocumentType = {
  mediaType: 'application/json',
  extension: '.json',
  parse(bytes) {
    let value: unknown;
    try {
      value = JSON.parse(decodeText(bytes));
    } catch (cause) {
      throw new PrintError('invalid-receipt', `The receipt is not JSON in UTF-8 (${messageOf(cause)}).`);
    }
    return validateReceipt(value);
  },
};

export const RAW_COMMANDS: DocumentType = {
  mediaType: 'application/octet-stream',
  extension: '.bin',
  parse(bytes) {
    if (!bytes.length) throw new PrintError('invalid-receipt', 'The job is empty.');
    refuseFile(bytes);
    return bytes;
  },
};

const PDF: DocumentType = { mediaType: 'application/pdf', extension: '.pdf', parse: parsePdf };

/** A type that is added here is taken by both the HTTP route and `print FILE`. */
export const DOCUMENT_TYPES: readonly DocumentType[] = [RECEIPT_JSON, PDF, RAW_COMMANDS];

/** Reads UTF-8, or the UTF-16 that Windows PowerShell writes. It throws for any other encoding, which would garble names. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  return new TextDecoder(encoding, { fatal: true }).decode(bytes);
}

export function isReceipt(document: Document): document is Receipt {
  return 'content' in document;
}

/** Formats that hold only pixels. SVG is not among them, because it can name other files and addresses. */
const PIXEL_FORMATS = /^(\x89PNG\r\n|\xff\xd8\xff|GIF8[79]a|RIFF.{4}WEBP|BM)/s;

/** Both the declared type and the first bytes are checked, since a decoder may go by either. */
function isEmbeddedPicture(src: unknown): boolean {
  const match = typeof src === 'string' && /^data:image\/(?:png|jpe?g|gif|webp|bmp);base64,([a-z\d+/]{16})/i.exec(src);
  return !!match && PIXEL_FORMATS.test(atob(match[1]));
}

/** Reads a document that came over the network. Printing the result reads no file and fetches no address. */
export async function parseOrder(mediaType: string, bytes: Uint8Array): Promise<Document> {
  const type = DOCUMENT_TYPES.find((each) => each.mediaType === mediaType);
  if (!type) throw new PrintError('unsupported', `This bridge cannot print ${quote(mediaType)}. Upgrade it.`);
  const document = await type.parse(bytes);
  // Validation refuses unknown fields, and an image's `src` is the only known one that can point outside the receipt.
  walk(isReceipt(document) ? document.content : [], {
    block(block) {
      if (block.type === 'image' && block.src !== undefined && !isEmbeddedPicture(block.src))
        throw new PrintError(
          'invalid-receipt',
          `The image ${quote(block.src)} is refused: for an order, the bridge reads no file, fetches no address and draws no SVG. Send a PNG, JPEG, GIF, WebP or BMP as a Base64 data: URL, or send "pixels".`,
        );
    },
  });
  return document;
}
