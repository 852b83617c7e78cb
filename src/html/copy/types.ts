import type { PageBreaks } from '../../markup/page-breaks.js';
import type { Warning } from '../../support/warnings.js';

/** `exact` prints the browser's layout as dots. `text` prints it in the printer's own fonts. */
export type Look = 'exact' | 'text';

export type CopiedNode = string | CopiedElement;

export interface CopiedElement {
  tag: string;
  /** Absent for HTML. */
  namespace?: string;
  attributes: Record<string, string>;
  children: CopiedNode[];
  shadow?: { children: CopiedNode[]; sheets: CopiedSheet[] };
  /** The address of the picture that it shows. */
  picture?: string;
  /**
   * `root` is the receipt, and `holder` a root whose own box is no part of it. An `ancestor` or a `sibling` is there only
   * for selectors and inheritance. `unprintable` stands for a frame, a video or the like.
   */
  role?: 'root' | 'holder' | 'ancestor' | 'sibling' | 'unprintable';
}

/** A sheet with `href` is fetched, and its `text` is used only if that fails. */
export interface CopiedSheet {
  href?: string;
  text?: string;
  /** What addresses in it are relative to. */
  base: string;
  media: string;
}

/** Some HTML and its styles as they were at one moment. Plain data, which the spool stores. Format version 1. */
export interface HtmlCopy {
  version: 1;
  look: Look;
  /** The option of `fromHtml()`. Older releases ignore it, and print one strip. */
  pageBreaks?: PageBreaks;
  base: string;
  /** From `<html>` down. */
  tree: CopiedElement;
  sheets: CopiedSheet[];
  /** The classes and ids in the tree, as `.name` and `#name`. */
  names: string[];
  /** What is loaded already, by address: the text of sheets, and data URLs of pictures and fonts. */
  files: Record<string, string>;
  /** The families of the web fonts in the page, among them those that a script added and no sheet names. */
  pageFonts: string[];
  warnings: Warning[];
}

/**
 * For each address, the image elements that may have loaded it already. They give the picture even if the address no
 * longer works.
 */
export type Images = Map<string, HTMLImageElement[]>;
