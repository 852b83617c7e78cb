// The one place where a file's bytes become text.

const BYTE_ORDER_MARKS: [string, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
const DECLARATION = /<meta\b[^>]*?charset\s*=\s*["']?\s*([\w:.-]+)|<\?xml\b[^>]*?encoding\s*=\s*["']([\w:.-]+)/i;

/** Markup and JSON begin with ASCII, so the positions of the first zero bytes show which wide encoding a file has. */
function wideEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a && b === 0) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if (a === 0) return b === 0 && c === 0 ? 'utf-32be' : 'utf-16be';
  return undefined;
}

function declaredEncoding(bytes: Uint8Array): string | undefined {
  const head = new TextDecoder('latin1').decode(bytes.subarray(0, 8192)).replace(/<!--[^]*?-->/g, '');
  const [, meta, xml] = DECLARATION.exec(head) ?? [];
  // A file that could be read this far is not UTF-16, whatever it says.
  return /^utf-?(16|32)/i.test(meta ?? xml ?? '') ? undefined : (meta ?? xml);
}

/** Undefined if the bytes are not valid in that encoding. */
function tryDecode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    if (!encoding.startsWith('utf-32')) return new TextDecoder(encoding, { fatal: true }).decode(bytes);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    return Array.from({ length: Math.ceil(bytes.length / 4) }, (_, i) =>
      String.fromCodePoint(view.getUint32(i * 4, encoding.endsWith('le'))),
    ).join('');
  } catch {
    return undefined;
  }
}

function firstBadLine(bytes: Uint8Array): number {
  return new TextDecoder().decode(bytes).split('\ufffd')[0].split('\n').length;
}

/** Decodes by byte order mark, else as UTF-8, else as the file declares. It never guesses a legacy code page. */
export function decodeText(bytes: Uint8Array, name: string): string {
  const marked =
    BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0] ?? wideEncoding(bytes);
  const declared = marked ? undefined : declaredEncoding(bytes);
  // Legacy text is almost never valid UTF-8, while a declaration that an editor has left behind is common.
  const utf8 = marked || /^iso-2022/i.test(declared ?? '') ? undefined : tryDecode(bytes, 'utf-8');
  const text = utf8 ?? tryDecode(bytes, marked ?? declared ?? 'utf-8');
  if (text === undefined) {
    const problem =
      (marked ?? declared)
        ? `cannot be read as ${marked ?? declared}, which it claims to be`
        : `is not UTF-8 (see line ${firstBadLine(bytes)}) and names no other encoding`;
    throw new Error(`${name} ${problem}. Save it as UTF-8, or declare its encoding with <meta charset>.`);
  }
  const plain = text
    .replace(/^\ufeff+/, '')
    .replace(/\r+\n|\r/g, '\n')
    .replace(/[\0\x1a]+$/, '');
  // Such a file would otherwise be taken for markup, and its source would be printed.
  if (/\.json$/i.test(name) && !isJson(plain))
    throw new Error(`${name} is not receipt JSON: it must start with "{", with no comment or code fence before it.`);
  return plain;
}

export function isJson(text: string): boolean {
  return /^\s*[{[]\s*["{}\]]/.test(text);
}

/** A print job is known by its name, or by one of the usual commands near its start. */
export function isPrintJob(bytes: Uint8Array, name: string): boolean {
  const isCommand = (byte: number): boolean => [0x10, 0x1b, 0x1c, 0x1d].includes(byte);
  if (/\.(html?|xhtml|json|xml)$/i.test(name)) return false;
  if (/\.(bin|prn|raw|escpos|spl)$/i.test(name) || isCommand(bytes[0])) return true;
  // In UTF-16 or UTF-32 text, these bytes are parts of characters and not commands.
  const isWideText = bytes[0] >= 0xfe || (bytes[0] === 0x3c && bytes[1] === 0);
  return !isWideText && !/\.txt$/i.test(name) && bytes.subarray(0, 512).some(isCommand);
}
