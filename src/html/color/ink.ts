// A thermal head prints only black, so each colour becomes black or white. That is decided in the layout, where it is
// still known whether a colour belongs to text, a background or a border.
import { quote } from '../../support/errors.js';
import type { Work } from '../../support/slices.js';
import type { Warnings } from '../../support/warnings.js';
import { blendOver, shadeOf } from './shade.js';
import { type Paint, SIDES } from './paints.js';
import type { FrameStyles } from '../css/frame-styles.js';

/**
 * Pale lines are painted in this yellow, which the rasterizer turns into a dotted line. Outside pictures, nothing else
 * in the layout keeps a colour.
 */
const FAINT = '#ff0';
const [BLACK, WHITE, NONE] = ['#000', '#fff', 'transparent'];

/** A colour that is lighter than this counts as pale. */
const PALE = 0.75;
/** A box without text prints black if its background is darker than this. */
const DARK = 0.6;
/** Text counts as light on dark if it is at least this much lighter than its background. */
const LIGHTER_BY = 0.1;
/** If light text on dark backgrounds is more than this share of all text, the page has a dark theme. */
const DARK_THEME_SHARE = 0.85;
/** A receipt with no more texts and characters than this is a single banner, and is not taken for a dark theme. */
const BANNER = { texts: 2, characters: 40 };
/** A watermark is at most this opaque, or else it is large text of at most this contrast. */
const WATERMARK = { opacity: 0.3, contrast: 0.2, fontSize: 24 };
/** A box that is less opaque than this is hidden. */
const HIDDEN_OPACITY = 0.02;
/** A positioned box whose background is less opaque than this only tints what lies below it, so it is left out. */
const OVERLAY_ALPHA = 0.9;
/** A line cannot be seen if its lightness differs from that of its backdrop by less than this. */
const SAME = 0.03;
/** A box whose height or width is at most this many pixels is a line. */
export const THIN = 4;

const INHERITED_COLORS = `:where(*), :where(*)::before, :where(*)::after, :where(*)::marker, :where(*)::placeholder {
  color: inherit !important;
  -webkit-text-fill-color: currentcolor !important;
  text-decoration-color: currentcolor !important;
  accent-color: #000 !important;
  text-shadow: none !important;
  box-shadow: none !important;
}`;

/** How one box prints in black and white. */
export interface Ink {
  paint: Paint;
  /** What lies behind its text. It is `picture` where a background picture keeps its colours. */
  background: 'white' | 'black' | 'picture';
  /** Whether its own background leaves dots. */
  isFilled: boolean;
  text: string;
  isHidden: boolean;
  /** The sides whose borders can be seen. */
  borders: (typeof SIDES)[number][];
  /** The borders, and the background of a thin box, that are pale lines. */
  paleLines: ((typeof SIDES)[number] | 'fill')[];
}

/**
 * Tells for each background with text on it whether it prints black, which it does if most of that text is light. In a
 * dark theme none does, because the whole receipt would be black.
 */
function findDarkBackgrounds(paints: Paint[]): Map<Paint, boolean> {
  const lightMajorities = new Map<Paint, number>();
  const texts = paints.filter(({ characters, color }) => characters > 0 && color.alpha > 0);
  for (const { backgroundBox, color, backdrop, characters } of texts) {
    const isLight = backdrop < PALE && blendOver(color, backdrop) > backdrop + LIGHTER_BY;
    if (backgroundBox)
      lightMajorities.set(
        backgroundBox,
        (lightMajorities.get(backgroundBox) ?? 0) + (isLight ? characters : -characters),
      );
  }
  const isDarkByBox = new Map([...lightMajorities].map(([backgroundBox, majority]) => [backgroundBox, majority > 0]));
  const all = paints[0].allCharacters;
  const onDark = texts.reduce(
    (sum, { backgroundBox, characters }) => sum + (backgroundBox && isDarkByBox.get(backgroundBox) ? characters : 0),
    0,
  );
  const coversAll = [...isDarkByBox].some(([backgroundBox, isDark]) => isDark && backgroundBox.allCharacters === all);
  if ((texts.length > BANNER.texts || all > BANNER.characters) && (coversAll || onDark > DARK_THEME_SHARE * all))
    for (const backgroundBox of isDarkByBox.keys()) isDarkByBox.set(backgroundBox, false);
  return isDarkByBox;
}

function isThin({ style }: Paint): boolean {
  return parseFloat(style.height) <= THIN || parseFloat(style.width) <= THIN;
}

function isFloating({ style }: Paint): boolean {
  return style.position === 'absolute' || style.position === 'fixed';
}

/** A watermark is left out, because in solid black it would hide the text that it lies across. */
function isWatermark(paint: Paint): boolean {
  const { color, backdrop, opacity, allCharacters, style } = paint;
  const contrast = Math.abs(blendOver(color, backdrop) - backdrop);
  if (!(
    opacity <= WATERMARK.opacity ||
    (contrast <= WATERMARK.contrast && contrast > 0 && allCharacters > 0 && !paint.fill)
  ))
    return false;
  return (
    isFloating(paint) &&
    !isThin(paint) &&
    (opacity <= WATERMARK.opacity || parseFloat(style.fontSize) >= WATERMARK.fontSize)
  );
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

  /** Decides how a box prints, and adds the CSS declarations for that to `changes`. */
  decide(paint: Paint, parent: Ink | undefined, changes: string[]): Ink {
    const { background = 'white', text = '', isHidden = false } = parent ?? {};
    const ink: Ink = { paint, background, text, isHidden, isFilled: false, borders: [], paleLines: [] };
    if (isHidden || paint.opacity < HIDDEN_OPACITY) return { ...ink, isHidden: true };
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
    const isDark = this.#darkBackgrounds.get(paint);
    const behind = paint.parent?.backdrop ?? 1;
    if (fill === 'picture' && keepsPicture(paint, isDark !== undefined)) {
      Object.assign(ink, { background: 'picture', isFilled: true });
      if (backdrop > PALE) changes.push('background-color:transparent');
      return;
    }
    // A gradient with no text on it draws something, such as a dashed line.
    if (fill === 'gradient' && !allCharacters) return void (ink.isFilled = true);
    let color = isDark ? BLACK : WHITE;
    if (!allCharacters && Math.abs(backdrop - behind) < SAME) color = NONE;
    else if (!allCharacters && isThin(paint)) color = this.#lineColor(backdrop, behind, ink.background);
    else if (!allCharacters) {
      const isOverlay = isFloating(paint) && shadeOf(style.backgroundColor).alpha < OVERLAY_ALPHA;
      color = isOverlay ? NONE : backdrop < DARK ? BLACK : WHITE;
    }
    // A white background on white paper is removed, because it would cover the descenders of the line above.
    if (color === WHITE && ink.background === 'white' && !isFloating(paint)) color = NONE;
    changes.push(`background:${color}`);
    ink.isFilled = color === BLACK || color === FAINT;
    if (color === FAINT) ink.paleLines.push('fill');
    if (color === BLACK || color === WHITE) ink.background = color === BLACK ? 'black' : 'white';
  }

  #lineColor(lightness: number, behind: number, background: Ink['background']): string {
    const contrast = Math.abs(lightness - behind);
    if (contrast < SAME) return NONE;
    if (background === 'black') return WHITE;
    return contrast < 1 - PALE ? FAINT : BLACK;
  }

  #decideBorders(ink: Ink, parent: Ink | undefined, changes: string[]): void {
    const { style, backdrop, opacity, parent: outer } = ink.paint;
    if (style.borderWidth === '0px' || style.visibility !== 'visible') return;
    // These border styles are drawn in two shades, and the lighter shade would not print.
    if (/^(inset|outset|groove|ridge)$/.test(style.borderStyle)) changes.push('border-style:solid');
    for (const side of SIDES) {
      if (style.getPropertyValue(`border-${side}-width`) === '0px') continue;
      const { lightness, alpha } = shadeOf(style.getPropertyValue(`border-${side}-color`));
      const behind = outer?.backdrop ?? 1;
      const seen = blendOver({ lightness, alpha: alpha * opacity }, backdrop);
      const isOnDark = ink.background === 'black' && parent?.background !== 'black';
      const color =
        alpha === 0 ? NONE : isOnDark ? BLACK : this.#lineColor(seen, behind, parent?.background ?? 'white');
      changes.push(`border-${side}-color:${color}`);
      if (color !== NONE && ink.background !== 'black') ink.borders.push(side);
      if (color === FAINT) ink.paleLines.push(side);
    }
  }
}

/** Recolours the layout in black and white, and returns what each element has become. */
export function* recolorLayout(paints: Paint[], styles: FrameStyles, warnings: Warnings): Work<Map<Element, Ink>> {
  const chooser = new InkChooser(paints, warnings);
  const inks = new Map<Element, Ink>();
  // All styles are read before any is changed. Otherwise the browser would compute the styles again for each element.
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
