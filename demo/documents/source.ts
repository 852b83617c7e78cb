import type { ProfileInput } from 'thermal-receipt';

export const LOOKS = ['none', 'exact', 'text'] as const;

/** `none` reads the HTML as markup. The others are those of `fromHtml`. */
export type Look = (typeof LOOKS)[number];

/** A sample or an opened file, as it came. */
export interface Source {
  name: string;
  text: string;
  look: Look;
  /** The style sheets, pictures and fonts that were opened with it. */
  files?: File[];
  /** The printer that a sample is made for. The virtual printer becomes that one unless the visitor has chosen another. */
  profile?: ProfileInput;
  /** A print job, in place of text. */
  job?: Uint8Array;
  /** A PDF, in place of text. */
  pdf?: Uint8Array;
}

/** The last part of an address, by which it is matched to an opened file. */
export function fileNameOf(address: string): string {
  const name =
    address
      .trim()
      .replace(/[?#].*/, '')
      .split(/[/\\]/)
      .at(-1) ?? '';
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
