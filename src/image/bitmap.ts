/** Black and white dots, row by row, eight to a byte with the leftmost in the top bit. 1 is black. */
export class Bitmap {
  readonly width: number;
  readonly height: number;
  /** Bytes in a row. */
  readonly stride: number;
  readonly data: Uint8Array;

  constructor(width: number, height: number, data?: Uint8Array) {
    this.width = width;
    this.height = height;
    this.stride = (width + 7) >> 3;
    this.data = data ?? new Uint8Array(this.stride * height);
  }

  static from(width: number, height: number, isBlack: (x: number, y: number) => unknown): Bitmap {
    const bitmap = new Bitmap(width, height);
    for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) if (isBlack(x, y)) bitmap.set(x, y);
    return bitmap;
  }

  /** A bitmap that is drawn when its dots are first read. A symbol that the printer draws itself needs only its size. */
  static deferred(width: number, height: number, draw: () => Bitmap): Bitmap {
    let data: Uint8Array | undefined;
    return Object.defineProperty(new Bitmap(width, height, new Uint8Array()), 'data', {
      get: () => (data ??= draw().data),
    });
  }

  toColumns(): Uint8Array {
    return Bitmap.from(this.height, this.width, (y, x) => this.get(x, y)).data;
  }

  get(x: number, y: number): boolean {
    return (this.data[y * this.stride + (x >> 3)] & (128 >> (x & 7))) !== 0;
  }

  set(x: number, y: number): void {
    this.data[y * this.stride + (x >> 3)] |= 128 >> (x & 7);
  }

  fill(left: number, top: number, width: number, height: number): void {
    for (let y = Math.max(0, top); y < Math.min(this.height, top + height); y++)
      for (let x = Math.max(0, left); x < Math.min(this.width, left + width); x++) this.set(x, y);
  }

  /** Adds the black dots of `source`, cut off at the edges. */
  draw(source: Bitmap, left: number, top: number): void {
    const shift = left & 7;
    const offset = left >> 3;
    const first = Math.max(0, -offset - 1);
    const end = Math.min(source.stride, this.stride - offset);
    for (let y = Math.max(0, -top); y < Math.min(source.height, this.height - top); y++) {
      const row = (y + top) * this.stride;
      for (let i = first; i < end; i++) {
        const byte = source.data[y * source.stride + i] & (i === source.stride - 1 ? source.#lastByteMask : 255);
        if (!byte) continue;
        if (i + offset >= 0) this.data[row + i + offset] |= byte >> shift;
        if (shift && i + offset + 1 < this.stride) this.data[row + i + offset + 1] |= byte << (8 - shift);
      }
      this.data[row + this.stride - 1] &= this.#lastByteMask;
    }
  }

  /** Copies a part of this bitmap. The copy is white where it reaches past the edges. */
  crop(left: number, top: number, width: number, height: number): Bitmap {
    const part = new Bitmap(width, height);
    part.draw(this, -left, -top);
    return part;
  }

  scale(byX: number, byY: number): Bitmap {
    if (byX === 1 && byY === 1) return this;
    const wide = Bitmap.from(this.width * byX, this.height, (x, y) => this.get(Math.floor(x / byX), y));
    const tall = new Bitmap(wide.width, this.height * byY);
    for (let y = 0; y < tall.height; y++) tall.data.set(wide.row(Math.floor(y / byY)), y * tall.stride);
    return tall;
  }

  invert(): Bitmap {
    return Bitmap.from(this.width, this.height, (x, y) => !this.get(x, y));
  }

  row(y: number): Uint8Array {
    return this.data.subarray(y * this.stride, (y + 1) * this.stride);
  }

  /** The first inked byte of a row and the one after its last. They are equal in a blank row. */
  inkedBytes(y: number): [number, number] {
    const row = y * this.stride;
    let end = this.stride;
    while (end > 0 && this.data[row + end - 1] === 0) end--;
    let start = 0;
    while (start < end && this.data[row + start] === 0) start++;
    return [start, end];
  }

  /** The bits of a row's last byte that are dots and not padding. */
  get #lastByteMask(): number {
    return (0xff00 >> (this.width & 7 || 8)) & 255;
  }
}
