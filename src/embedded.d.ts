// Made at build time by tools/embedded-assets.ts. Binary data is base64.

declare module 'embedded:cell-font' {
  const font: { characters: string; large: string; small: string };
  export default font;
}

declare module 'embedded:western-pages' {
  const pages: { tables: Record<string, string>; allNames: string[] };
  export default pages;
}

declare module 'embedded:code-pages' {
  /**
   * Each page lists bytes 80 to FF, separated by commas. An entry is the difference from the previous character's code
   * in base 36, or is empty if the byte has no character.
   */
  const pages: Record<string, string>;
  export default pages;
}

declare module 'embedded:wide-ranges' {
  /** The lengths of alternating runs of narrow and wide characters, starting with a narrow run at U+0000. */
  const lengths: number[];
  export default lengths;
}

declare module 'embedded:font-subsetter' {
  const wasm: string;
  export default wasm;
}

declare module 'embedded:symbol-writer' {
  const wasm: string;
  export default wasm;
}

declare module 'embedded:pdf-assets' {
  /** Groups of the files of pdfjs-dist. Each loads as a table from a file's name to its bytes. */
  const groups: { files: string[]; load(): Promise<{ default: Record<string, string> }> }[];
  export default groups;
}

declare module 'pdfjs-dist/legacy/build/pdf.worker.mjs';
