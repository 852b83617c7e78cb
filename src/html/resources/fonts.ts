// Loads web fonts as data URLs, because the SVG image of the layout cannot load a font by its address.
import { ignore, quote } from '../../support/errors.js';
import { addressesIn, urlOf } from '../css/syntax.js';
import { FontFile } from './font-file.js';
import { type Resources, resolveAddress } from './resources.js';
import type { FrameWindow } from '../page/frame.js';
import type { FontRule } from '../css/print-css.js';

/** Formats that old sheets list for browsers that are gone. */
const OBSOLETE = /\.(eot|svg)(?:$|[?#])/i;

/** A font source that no system has, so loading it fails at once and makes no request. */
const NO_FONT = 'local("thermal-receipt")';

export const familyName = (family: string): string => family.trim().replace(/^["']|["']$/g, '');

/** A font that the layout uses. */
export interface WebFont extends Pick<FontRule, 'descriptors'> {
  /** Its file. A font that is installed on the machine has none. */
  file?: FontFile;
}

/** Writes the font's `@font-face` rule for an SVG image, whose other CSS and markup are in `page`. */
export async function fontFaceRule({ descriptors, file }: WebFont, page: string): Promise<string> {
  const src = file ? urlOf(await file.dataUrlFor(page)) : localSources(descriptors);
  const declarations = Object.entries({ ...descriptors, src, 'font-display': 'block' });
  return `@font-face{${declarations.map(([name, value]) => `${name}:${value}`).join(';')}}`;
}

function localSources({ src = '' }: FontRule['descriptors']): string {
  return src.match(/local\([^)]*\)/gi)?.join(',') ?? '';
}

/** Makes the face of a rule, from a file or from a value of `src`. */
function faceOf(window: FrameWindow, { descriptors }: FontRule, source: FontFile | string): FontFace {
  const entries = Object.entries(descriptors).map(([name, value]) => [
    name.replace(/^font-/, '').replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()),
    value,
  ]);
  const [family, options] = [familyName(descriptors['font-family'] ?? ''), Object.fromEntries(entries)];
  const face = typeof source === 'string' ? new window.FontFace(family, source, options) : source.face(family, options);
  face.loaded.catch(ignore);
  return face;
}

/** Adds the font to the frame. The result is empty if the font cannot be read. */
async function embed(window: FrameWindow, rule: FontRule, files: Resources): Promise<WebFont[]> {
  const { descriptors, base } = rule;
  const { src = '', 'font-family': family = '' } = descriptors;
  const addresses = addressesIn(src)
    .filter((address) => !OBSOLETE.test(address))
    .map((address) => resolveAddress(address, base));
  const local = localSources(descriptors);
  let failure: unknown;
  for (const address of [...addresses, ...(local ? [undefined] : [])])
    try {
      const file = address ? FontFile.of(await files.font(address)) : undefined;
      fontsOf(window).add(await faceOf(window, rule, file ?? local).load());
      return [{ descriptors, file }];
    } catch (cause) {
      failure ??= cause;
    }
  if (addresses.length) files.warn('font', addresses[0], failure, `another stands in for ${quote(familyName(family))}`);
  return [];
}

function fontsOf(window: FrameWindow): Set<FontFace> {
  return window.document.fonts as unknown as Set<FontFace>;
}

/** Loads the fonts that the layout asks for, of the many that a sheet may list. */
export async function loadFonts(window: FrameWindow, rules: FontRule[], files: Resources): Promise<WebFont[]> {
  const fonts = fontsOf(window);
  const probes = new Map(rules.map((rule) => [rule, faceOf(window, rule, NO_FONT)]));
  const unasked = new Set(rules.filter((rule) => probes.get(rule)?.status === 'unloaded'));
  for (const rule of unasked) fonts.add(probes.get(rule) as FontFace);
  const used: WebFont[] = [];
  // When a font fails, the layout asks for the next one in its `font-family`, so this repeats until it asks for no
  // more.
  while (unasked.size) {
    window.document.documentElement.getBoundingClientRect();
    const asked = [...unasked].filter((rule) => probes.get(rule)?.status !== 'unloaded');
    if (!asked.length) break;
    used.push(...(await Promise.all(asked.map((rule) => embed(window, rule, files)))).flat());
    for (const rule of asked) {
      unasked.delete(rule);
      fonts.delete(probes.get(rule) as FontFace);
    }
  }
  for (const probe of probes.values()) fonts.delete(probe);
  return used;
}
