// HarfBuzz's font subsetter, as WebAssembly. It keeps every glyph that shaping can reach from the given characters.
import wasm from 'embedded:font-subsetter';
import { fromBase64 } from '../../support/bytes.js';
import { lazy } from '../../support/lazy.js';
import { fromWoff, tagAt, tableTags } from './sfnt.js';

type Pointer = number;

/** The C functions of hb-subset.h and hb.h that are used. */
interface HarfBuzz {
  memory: WebAssembly.Memory;
  _initialize(): void;
  malloc(size: number): Pointer;
  free(data: Pointer): void;
  hb_blob_create(data: Pointer, length: number, mode: number, userData: 0, destroy: 0): Pointer;
  hb_blob_destroy(blob: Pointer): void;
  hb_blob_get_data(blob: Pointer, length: 0): Pointer;
  hb_blob_get_length(blob: Pointer): number;
  hb_face_create(blob: Pointer, index: number): Pointer;
  hb_face_destroy(face: Pointer): void;
  hb_face_reference_blob(face: Pointer): Pointer;
  hb_set_add(set: Pointer, value: number): void;
  hb_set_clear(set: Pointer): void;
  hb_set_invert(set: Pointer): void;
  hb_subset_input_create_or_fail(): Pointer;
  hb_subset_input_destroy(input: Pointer): void;
  hb_subset_input_set(input: Pointer, which: number): Pointer;
  hb_subset_input_set_flags(input: Pointer, flags: number): void;
  hb_subset_or_fail(face: Pointer, input: Pointer): Pointer;
}

const MEMORY_MODE_WRITABLE = 2;
const SETS = { characters: 1, droppedTables: 3, features: 6 };
const FLAGS = { retainGlyphIds: 0x02, keepUnknownTables: 0x20, keepNotdefOutline: 0x40 };
/** HarfBuzz cannot follow the glyph substitutions or the drawings in these tables, so such a font stays whole. */
const UNSUPPORTED_TABLES = ['morx', 'mort', 'kerx', 'Silf', 'SVG ', 'EBDT'];

export interface Subsetter {
  /** Turns a WOFF or WOFF2 file into a plain TrueType or OpenType font. */
  unpack(file: Uint8Array): Promise<Uint8Array>;
  /** Gives an unpacked font with only these characters, or undefined if that cannot be made. */
  subset(font: Uint8Array, codePoints: number[]): Uint8Array<ArrayBuffer> | undefined;
}

function createInput(hb: HarfBuzz, codePoints: number[], tables: string[]): Pointer {
  const input = hb.hb_subset_input_create_or_fail();
  const characters = hb.hb_subset_input_set(input, SETS.characters);
  for (const codePoint of codePoints) hb.hb_set_add(characters, codePoint);
  // All OpenType features are kept, since CSS can switch any of them on.
  const features = hb.hb_subset_input_set(input, SETS.features);
  hb.hb_set_clear(features);
  hb.hb_set_invert(features);
  hb.hb_set_clear(hb.hb_subset_input_set(input, SETS.droppedTables));
  // The old `kern` table is copied as it is, so the glyph ids in it must stay valid.
  const kerning = tables.includes('kern') ? FLAGS.retainGlyphIds | FLAGS.keepUnknownTables : 0;
  hb.hb_subset_input_set_flags(input, FLAGS.keepNotdefOutline | kerning);
  return input;
}

function subset(hb: HarfBuzz, font: Uint8Array, codePoints: number[]): Uint8Array<ArrayBuffer> | undefined {
  const tables = tableTags(font);
  if (!tables.includes('cmap') || tables.some((tag) => UNSUPPORTED_TABLES.includes(tag))) return undefined;
  const data = hb.malloc(font.length);
  if (!data) return undefined;
  new Uint8Array(hb.memory.buffer).set(font, data);
  const blob = hb.hb_blob_create(data, font.length, MEMORY_MODE_WRITABLE, 0, 0);
  const face = hb.hb_face_create(blob, 0);
  const input = createInput(hb, codePoints, tables);
  const smallFace = hb.hb_subset_or_fail(face, input);
  const smallBlob = smallFace && hb.hb_face_reference_blob(smallFace);
  const [start, length] = smallBlob ? [hb.hb_blob_get_data(smallBlob, 0), hb.hb_blob_get_length(smallBlob)] : [0, 0];
  const result = new Uint8Array(hb.memory.buffer).slice(start, start + length);
  // These functions accept a null pointer.
  hb.hb_blob_destroy(smallBlob);
  hb.hb_face_destroy(smallFace);
  hb.hb_subset_input_destroy(input);
  hb.hb_face_destroy(face);
  hb.hb_blob_destroy(blob);
  hb.free(data);
  return length ? result : undefined;
}

/** Resolves to undefined where WebAssembly may not run, as under a strict Content Security Policy. */
export async function createSubsetter(): Promise<Subsetter | undefined> {
  let hb: HarfBuzz;
  try {
    hb = (await WebAssembly.instantiate(fromBase64(wasm))).instance.exports as unknown as HarfBuzz;
  } catch {
    return undefined;
  }
  hb._initialize();
  // This module starts its own WebAssembly when it is imported, so it becomes a part only once that is known to work.
  const loadWoff2 = lazy('the WOFF2 decoder', async () => (await import('woff2-encoder/decompress')).default);
  return {
    async unpack(file) {
      const format = tagAt(file, 0);
      if (format === 'wOF2') return (await loadWoff2())(file);
      return format === 'wOFF' ? fromWoff(file) : file;
    },
    subset: (font, codePoints) => subset(hb, font, codePoints),
  };
}
