/** A growing byte array. */
export class ByteWriter {
  buffer = new Uint8Array(64);
  length = 0;

  byte(value: number): void {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
  }

  bytes(values: ArrayLike<number>): void {
    this.reserve(values.length);
    if (values.length > 8) this.buffer.set(values, this.length);
    else for (let i = 0; i < values.length; i++) this.buffer[this.length + i] = values[i];
    this.length += values.length;
  }

  reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new Uint8Array(Math.max(this.buffer.length * 2, this.length + count));
    larger.set(this.buffer);
    this.buffer = larger;
  }

  toBytes(): Uint8Array<ArrayBuffer> {
    return this.buffer.slice(0, this.length);
  }
}

export function concat(...parts: ArrayLike<number>[]): Uint8Array<ArrayBuffer> {
  const writer = new ByteWriter();
  for (const part of parts) writer.bytes(part);
  return writer.toBytes();
}

/** Returns the name of a value's class. Unlike `instanceof`, this works for a value from another frame. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isBinary(content: unknown): content is Uint8Array | ArrayBuffer {
  return ArrayBuffer.isView(content) || classOf(content).endsWith('ArrayBuffer');
}

/** Copies any binary value, so that the caller's later changes to it have no effect. */
export function copyBytes(source: ArrayBufferView | ArrayBuffer): Uint8Array<ArrayBuffer> {
  const view = ArrayBuffer.isView(source)
    ? new Uint8Array(source.buffer, source.byteOffset, source.byteLength)
    : new Uint8Array(source);
  return view.slice();
}

/** Gives one byte for each character. */
export function fromLatin1(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function toLatin1(bytes: Iterable<number>): string {
  let text = '';
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  return fromLatin1(atob(text));
}

/** Reads pairs of hexadecimal digits, and skips whatever stands between them. */
export function fromHex(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length >> 1);
  let length = 0;
  for (let i = 0; i + 1 < text.length; i++) {
    const high = hexDigit(text.charCodeAt(i));
    const low = hexDigit(text.charCodeAt(i + 1));
    if (high < 0 || low < 0) continue;
    bytes[length++] = high * 16 + low;
    i++;
  }
  return length === bytes.length ? bytes : bytes.slice(0, length);
}

/** Gives the value of the hexadecimal digit with this character code, or -1 if the character is no such digit. */
export function hexDigit(code: number): number {
  if (code >= 0x30 && code <= 0x39) return code - 0x30;
  const lower = code | 0x20;
  return lower >= 0x61 && lower <= 0x66 ? lower - 0x57 : -1;
}

export function hex(value: number, digits = 2): string {
  return value.toString(16).padStart(digits, '0');
}

export function toHex(bytes: Iterable<number>): string {
  return Array.from(bytes, (byte) => hex(byte)).join(' ');
}
