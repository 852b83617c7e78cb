// Rewrites style sheets for one paper, so that they mean the same in the frame and in the SVG image of it.
import { mayMatch } from '../copy/selectors.js';
import type { CopiedSheet } from '../copy/types.js';
import { addressesIn, type CssNode, parseCss, parseImport, rewriteValues, type Size } from './syntax.js';
import { type Resources, resolveAddress } from '../resources/resources.js';

/** Marks `<html>`, which is not the root once it is inside an SVG. */
export const ROOT_MARK = 'data-thermal-root';
/** The element that stands for `::before` or `::after` in the text look. */
export const GENERATED_TAG = 'thermal-generated';

const ALWAYS = '(min-width: 0px)';
const NEVER = '(max-width: 0px)';
const OF_PAPER: Record<string, string> = { scheme: 'light', hover: 'none', pointer: 'none', colors: 'none' };
/** Sheets can import each other in a circle, so imports are followed only this deep. */
const IMPORT_DEPTH = 8;

/** Rewrites a media query so that the frame, which is on a screen, answers it as a printer would. */
export function asForPrint(query: string): string {
  return query
    .replace(/(?<![\w-])(print|screen)(?![\w-])/gi, (type) => (type.toLowerCase() === 'print' ? 'all' : 'tty'))
    .replace(
      /\(\s*(?:prefers-color-|any-|forced-)?(scheme|hover|pointer|colors)\s*:\s*(\w+)\s*\)/gi,
      (_, name, value) => (OF_PAPER[name.toLowerCase()] === value.toLowerCase() ? ALWAYS : NEVER),
    );
}

const WRITTEN = `of :where(:not(${GENERATED_TAG}))`;
const PSEUDO_CLASSES: Record<string, string | undefined> = {
  root: `[${ROOT_MARK}]`,
  // No custom element is defined in the frame and no dialog is modal, so these get selectors that do match there.
  defined: ':nth-child(n)',
  modal: '[open]',
  'popover-open': '[popover]',
};
const POSITIONS: Record<string, string | undefined> = {
  'first-child': `:nth-child(1 ${WRITTEN})`,
  'last-child': `:nth-last-child(1 ${WRITTEN})`,
  'only-child': `:nth-child(1 ${WRITTEN}):where(:nth-last-child(1 ${WRITTEN}))`,
};

const PICTURE_DECLARATION = /^(background|cursor|behavior|content|(-webkit-)?mask)[\w-]*\s*:.*url\(/is;

function stylesPartOf(root: Element, selectors: string): boolean {
  if (selectors.includes('::part')) return true;
  const ofElements = selectors.replace(/(^|[\s,>+~])?::?(before|after)\b/g, (_, start?: string) =>
    start === undefined ? '' : `${start}*`,
  );
  try {
    return root.matches(ofElements) || root.querySelector(ofElements) !== null;
  } catch {
    return true;
  }
}

/** The descriptors of one `@font-face`. */
export interface FontRule {
  descriptors: Record<string, string | undefined>;
  base: string;
}

export interface CssContext {
  files: Resources;
  names: ReadonlySet<string>;
  viewport: Size;
  matches(query: string): boolean;
  /** Whether generated content will become elements, which must not count as children. */
  generates: boolean;
}

export class PrintCss {
  readonly fontRules: FontRule[] = [];
  readonly #context: CssContext;

  constructor(context: CssContext) {
    this.#context = context;
  }

  /**
   * Joins the sheets into one. If `root` is given, pictures are loaded only for rules that match inside it, so an app's
   * wallpaper is not fetched.
   */
  async ofSheets(sheets: CopiedSheet[], root?: Element): Promise<string> {
    return (await Promise.all(sheets.map((sheet) => this.#ofSheet(sheet, 0, root)))).join('\n');
  }

  /** Embeds the pictures of some declarations. The result is a promise only if a picture has to be loaded. */
  ofDeclarations(text: string, base: string): string | Promise<string> {
    const { files, viewport } = this.#context;
    if (!/url\(|\d[sld]?v/i.test(text)) return text;
    const addresses = addressesIn(text).filter((address) => address && !/^(#|data:)/.test(address));
    if (!addresses.length) return rewriteValues(text, viewport, () => undefined);
    return Promise.all(addresses.map((address) => files.picture(resolveAddress(address, base)))).then((pictures) =>
      rewriteValues(text, viewport, (address) =>
        addresses.includes(address) ? (pictures[addresses.indexOf(address)] ?? '') : undefined,
      ),
    );
  }

  #applies(media: string): boolean {
    return !media || this.#context.matches(asForPrint(media));
  }

  async #ofSheet({ href, text, base, media }: CopiedSheet, depth: number, root?: Element): Promise<string> {
    if (!this.#applies(media) || depth > IMPORT_DEPTH) return '';
    const source = href ? await this.#context.files.sheet(href, text) : text;
    const parts: (string | Promise<string>)[] = [];
    for (const node of parseCss(source ?? ''))
      if (typeof node !== 'string' || /^@layer/i.test(node)) this.#write(node, base, parts, root);
      else parts.push(this.#ofImport(node, base, depth, root));
    return (await Promise.all(parts)).join('');
  }

  async #ofImport(statement: string, base: string, depth: number, root?: Element): Promise<string> {
    const [address, conditions = ''] = parseImport(statement) ?? [];
    if (!address) return '';
    const [, layer, name = '', media] = /^(layer(?:\(([^)]*)\))?)?\s*(?:supports\(.*\))?(.*)/is.exec(conditions) ?? [];
    const href = resolveAddress(address, base);
    const text = await this.#ofSheet({ href, base: href, media }, depth + 1, root);
    return layer ? `@layer ${name}{${text}}` : text;
  }

  #write(node: CssNode, base: string, parts: (string | Promise<string>)[], root?: Element): void {
    if (typeof node === 'string') return void parts.push(this.ofDeclarations(`${node};`, base));
    const { prelude, children } = node;
    const atRule = /^@([\w-]+)/.exec(prelude)?.[1].toLowerCase();
    if (atRule === 'font-face') return this.#addFontRule(children, base);
    if (atRule === 'page' || (atRule === 'media' && !this.#applies(prelude.slice('@media'.length)))) return;
    if (!atRule && !/^[\d.]+%/.test(prelude) && !mayMatch(prelude, this.#context.names)) return;
    parts.push(atRule === 'media' ? '@media all' : atRule ? prelude : this.#selectors(prelude), '{');
    for (const child of children) {
      const isPicture = typeof child === 'string' && !atRule && PICTURE_DECLARATION.test(child);
      if (isPicture && (/^(cursor|behavior)/i.test(child) || (root && !stylesPartOf(root, prelude)))) continue;
      // A nested selector cannot be tested without its parent, so its pictures are always loaded.
      this.#write(child, base, parts, atRule ? root : undefined);
    }
    parts.push('}');
  }

  #selectors(list: string): string {
    const { generates } = this.#context;
    return list.replace(/\\.|"[^"]*"|:([a-z-]+)(\([\w\s+-]*\))?/g, (whole, name = '', argument?: string) => {
      if (generates && argument && /^nth-(last-)?child$/.test(name) && !argument.includes('of'))
        return `${whole.slice(0, -1)} ${WRITTEN})`;
      return PSEUDO_CLASSES[name] ?? (generates ? POSITIONS[name] : undefined) ?? whole;
    });
  }

  #addFontRule(declarations: CssNode[], base: string): void {
    const descriptors: FontRule['descriptors'] = {};
    for (const declaration of declarations) {
      const [, name, value] = /^([\w-]+)\s*:\s*(.*)/s.exec(typeof declaration === 'string' ? declaration : '') ?? [];
      if (name) descriptors[name.toLowerCase()] = value;
    }
    this.fontRules.push({ descriptors, base });
  }
}
