// A head prints black or nothing, so each colour is decided here, where it is still known what it is the colour of.
import { quote } from '../../support/errors.js';
import type { Work } from '../../support/slices.js';
import type { Warnings } from '../../support/warnings.js';
import { blendOver, shadeOf } from './shade.js';
import { type Paint, SIDES } from './paints.js';
import type { FrameStyles } from '../css/frame-styles.js';

/** Marks a pale line, which becomes a row of single dots. No other colour is left in the layout but in pictures. */
const FAINT = '#ff0';
const [BLACK, WHITE, NONE] = ['#000', '#fff', 'transparent'];

const PALE = 0.75;
/** Closer than this to its backdrop, a line cannot be seen. */
const SAME = 0.03;
/** In pixels. A box that is no higher or wider is a line. */
export const THIN = 4;

const INHERITED_COLORS = `:where(*), :where(*)::before, :where(*)::after, :where(*)::marker, :where(*)::placeholder {
  color: inherit !important;
  -webkit-text-fill-color: currentcolor !important;
  text-decoration-color: currentcolor !important;
  accent-color: #000 !important;
  text-shadow: none !important;
  box-shadow: none !important;
}`;

/** What was decided for one box. */
export interface Ink {
  paint: Paint;
  /** `picture` where its colours are left as they are. */
  background: 'white' | 'black' | 'picture';
  /** Whether its own background leaves dots. */
  isFilled: boolean;
  text: string;
  isHidden: boolean;
  /** The sides whose borders can be seen. */
  borders: (typeof SIDES)[number][];
}

/** The backgrounds that have light text on them. A dark theme has none, or it would be a black receipt. */
function findDarkBackgrounds(paints: Paint[]): Map<Paint, boolean> {
  const leads = new Map<Paint, number>();
  const texts = paints.filter(({ characters, color }) => characters > 0 && color.alpha > 0);
  for (const { backgroundBox: ground, color, backdrop, characters } of texts) {
    const isLight = backdrop < PALE && blendOver(color, backdrop) > backdrop + 0.1;
    if (ground) leads.set(ground, (leads.get(ground) ?? 0) + (isLight ? characters : -characters));
  }
  const bands = new Map([...leads].map(([ground, lead]) => [ground, lead > 0]));
  const all = paints[0].allCharacters;
  const onBands = texts.reduce(
    (sum, { backgroundBox: ground, characters }) => sum + (ground && bands.get(ground) ? characters : 0),
    0,
  );
  const coversAll = [...bands].some(([ground, isBand]) => isBand && ground.allCharacters === all);
  if ((texts.length > 2 || all > 40) && (coversAll || onBands > 0.85 * all))
    for (const ground of bands.keys()) bands.set(ground, false);
  return bands;
}

function isThin({ style }: Paint): boolean {
  return parseFloat(style.height) <= THIN || parseFloat(style.width) <= THIN;
}

function isFloating({ style }: Paint): boolean {
  return style.position === 'absolute' || style.position === 'fixed';
}

/** In solid black it would hide the lines that it lies across. */
function isWatermark(paint: Paint): boolean {
  const { color, backdrop, opacity, allCharacters, style } = paint;
  const contrast = Math.abs(blendOver(color, backdrop) - backdrop);
  if (!(opacity <= 0.3 || (contrast <= 0.2 && contrast > 0 && allCharacters > 0 && !paint.fill))) return false;
  return isFloating(paint) && !isThin(paint) && (opacity <= 0.3 || parseFloat(style.fontSize) >= 24);
}

/** A texture behind text, or behind the whole receipt, is left out, as a browser leaves it out of a print. */
function keepsPicture({ parent, allCharacters, color, style }: Paint, hasText: boolean): boolean {
  if (!parent) return allCharacters === 0;
  const isAskedFor = style.getPropertyValue('print-color-adjust') === 'exact';
  return !hasText || color.lightness > PALE || isAskedFor || style.backgroundRepeat === 'no-repeat';
}

class InkChooser {
  readonly #darkBackgrounds: Map<Paint, boolean>;
  readonly #warnings: Warnings;

  constructor(paints: Paint[], warnings: Warnings) {
    this.#darkBackgrounds = findDarkBackgrounds(paints);
    this.#warnings = warnings;
  }

  /** Adds the declarations that make it so to `changes`. */
  decide(paint: Paint, parent: Ink | undefined, changes: string[]): Ink {
    const { background: ground = 'white', text = '', isHidden = false } = parent ?? {};
    const ink: Ink = { paint, background: ground, text, isHidden, isFilled: false, borders: [] };
    if (isHidden || paint.opacity < 0.02) return { ...ink, isHidden: true };
    if (isWatermark(paint)) {
      const words = paint.element.textContent?.trim();
      this.#warnings.add(
        'unsupported',
        `The watermark${words && !paint.pseudo ? ` ${quote(words)}` : ''} is too pale to print and was left out.`,
      );
      changes.push('opacity:0');
      return { ...ink, isHidden: true };
    }
    if (paint.opacity < 1) changes.push('opacity:1');
    if (paint.fill) this.#decideFill(ink, changes);
    const isLight = ink.background === 'black' || (ink.background === 'picture' && paint.color.lightness > PALE);
    ink.text = paint.color.alpha === 0 ? NONE : isLight ? WHITE : BLACK;
    if (ink.text !== text) changes.push(`color:${ink.text}`);
    if (paint.style.borderStyle !== 'none') this.#decideBorders(ink, parent, changes);
    return ink;
  }

  #decideFill(ink: Ink, changes: string[]): void {
    const { paint } = ink;
    const { fill, backdrop, allCharacters, style } = paint;
    const isBand = this.#darkBackgrounds.get(paint);
    const behind = paint.parent?.backdrop ?? 1;
    if (fill === 'picture' && keepsPicture(paint, isBand !== undefined)) {
      Object.assign(ink, { ground: 'picture', isFilled: true });
      if (backdrop > PALE) changes.push('background-color:transparent');
      return;
    }
    // A gradient with no text on it draws something, such as a dashed line.
    if (fill === 'gradient' && !allCharacters) return void (ink.isFilled = true);
    let color = isBand ? BLACK : WHITE;
    if (!allCharacters && Math.abs(backdrop - behind) < SAME) color = NONE;
    else if (!allCharacters && isThin(paint)) color = this.#lineColor(backdrop, behind, ink.background);
    else if (!allCharacters) {
      const isOverlay = isFloating(paint) && shadeOf(style.backgroundColor).alpha < 0.9;
      color = isOverlay ? NONE : backdrop < 0.6 ? BLACK : WHITE;
    }
    // White on white would cover the tails of the line above.
    if (color === WHITE && ink.background === 'white' && !isFloating(paint)) color = NONE;
    changes.push(`background:${color}`);
    ink.isFilled = color === BLACK || color === FAINT;
    if (color === BLACK || color === WHITE) ink.background = color === BLACK ? 'black' : 'white';
  }

  #lineColor(light: number, behind: number, ground: Ink['background']): string {
    const contrast = Math.abs(light - behind);
    if (contrast < SAME) return NONE;
    if (ground === 'black') return WHITE;
    return contrast < 1 - PALE ? FAINT : BLACK;
  }

  #decideBorders(ink: Ink, parent: Ink | undefined, changes: string[]): void {
    const { style, backdrop, opacity, parent: outer } = ink.paint;
    if (style.borderWidth === '0px' || style.visibility !== 'visible') return;
    // A relief is drawn in two shades, of which one would not print.
    if (/^(inset|outset|groove|ridge)$/.test(style.borderStyle)) changes.push('border-style:solid');
    for (const side of SIDES) {
      if (style.getPropertyValue(`border-${side}-width`) === '0px') continue;
      const { lightness: light, alpha } = shadeOf(style.getPropertyValue(`border-${side}-color`));
      const behind = outer?.backdrop ?? 1;
      const seen = blendOver({ lightness: light, alpha: alpha * opacity }, backdrop);
      const isOnBand = ink.background === 'black' && parent?.background !== 'black';
      const color =
        alpha === 0 ? NONE : isOnBand ? BLACK : this.#lineColor(seen, behind, parent?.background ?? 'white');
      changes.push(`border-${side}-color:${color}`);
      if (color !== NONE && ink.background !== 'black') ink.borders.push(side);
    }
  }
}

/** Recolours the layout in black and white, and returns what each element has become. */
export function* recolorLayout(paints: Paint[], styles: FrameStyles, warnings: Warnings): Work<Map<Element, Ink>> {
  const chooser = new InkChooser(paints, warnings);
  const inks = new Map<Element, Ink>();
  // Nothing is changed until all is read, or the browser would work out the styles again for each element.
  const changed: [Paint, string][] = [];
  for (const paint of paints) {
    const changes: string[] = [];
    const ink = chooser.decide(paint, paint.parent && inks.get(paint.parent.element), changes);
    if (!paint.pseudo) inks.set(paint.element, ink);
    if (changes.length) changed.push([paint, changes.join(';')]);
    if (inks.size % 256 === 0) yield;
  }
  styles.addRules(INHERITED_COLORS);
  for (const [{ element, pseudo }, declarations] of changed) styles.override(element, declarations, pseudo);
  return inks;
}
