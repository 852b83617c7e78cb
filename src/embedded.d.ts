// Made at build time by tools/embedded-assets.ts. Binary data is base64.

declare module 'embedded:cell-font' {
  const font: { characters: string; large: string; small: string };
  export default font;
}

declare module 'embedded:code-pages' {
  /** For bytes 80 to FF: the step from the last character's code, in base 36, or nothing. Commas part them. */
  const pages: Record<string, string>;
  export default pages;
}

declare module 'embedded:wide-ranges' {
  /** From U+0000 on: how many characters are narrow, how many wide, and so on in turn. */
  const lengths: number[];
  export default lengths;
}

declare module 'embedded:symbol-writer' {
  const wasm: string;
  export default wasm;
}
