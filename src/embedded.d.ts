// Made at build time by tools/embedded-assets.ts. Binary data is base64.

declare module 'embedded:cell-font' {
  const font: { characters: string; large: string; small: string };
  export default font;
}

declare module 'embedded:symbol-writer' {
  const wasm: string;
  export default wasm;
}
