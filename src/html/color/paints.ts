// Reads the colours and backgrounds of each box in the layout, before they are changed to black and white.
import type { Work } from '../../support/slices.js';
import { gradientShade, blendOver, type Shade, shadeOf } from './shade.js';
import { childrenOf, generatedStyle, isReplaced, PSEUDOS, styleOf } from '../page/tree.js';

export const SIDES = ['top', 'right', 'bottom', 'left'] as const;

export interface Paint {
  element: Element;
  /** `::before` or `::after`, or an empty string for the element's own box. */
  pseudo: string;
  style: CSSStyleDeclaration;
  parent: Paint | undefined;
  color: Shade;
  opacity: number;
  /** Whether it has a background of its own, and of which kind. */
  fill: 'color' | 'gradient' | 'picture' | undefined;
  /** The nearest box that has a background, which may be this box. */
  backgroundBox: Paint | undefined;
  /** The lightness of what lies behind its text. */
  backdrop: number;
  /** The number of visible characters directly in the box. `allCharacters` includes those of its descendants. */
  characters: number;
  allCharacters: number;
  /** The number of boxes inside it, at any depth. */
  descendants: number;
}

function paintOf(element: Element, pseudo: string, style: CSSStyleDeclaration, parent: Paint | undefined): Paint {
  const image = style.backgroundImage;
  const hasPicture = image.includes('url("data:');
  const hasGradient = !hasPicture && image.includes('gradient(');
  const background = shadeOf(style.backgroundColor);
  const shown = (hasGradient || hasPicture || background.alpha > 0) && style.visibility === 'visible';
  const fillsText = shown && style.backgroundClip === 'text';
  const under = blendOver(background, parent?.backdrop ?? 1);
  const paint: Paint = {
    element,
    pseudo,
    style,
    parent,
    color: fillsText ? { lightness: 0, alpha: 1 } : shadeOf(style.color),
    opacity: Number(style.opacity),
    fill: !shown ? undefined : fillsText ? 'color' : hasPicture ? 'picture' : hasGradient ? 'gradient' : 'color',
    backgroundBox: parent?.backgroundBox,
    backdrop:
      !shown || fillsText ? (parent?.backdrop ?? 1) : hasGradient ? blendOver(gradientShade(image), under) : under,
    characters: 0,
    allCharacters: 0,
    descendants: 0,
  };
  if (paint.fill) paint.backgroundBox = paint;
  return paint;
}

function addTo(parent: Paint, child: Paint): void {
  parent.allCharacters += child.allCharacters;
  parent.descendants += child.descendants + 1;
}

function count(paint: Paint, characters: number): void {
  if (!characters || paint.style.visibility !== 'visible') return;
  paint.characters += characters;
  paint.allCharacters += characters;
}

function* visit(element: Element, parent: Paint | undefined, paints: Paint[], generates: boolean): Work {
  const style = styleOf(element);
  if (style.display === 'none') return;
  const paint = paintOf(element, '', style, parent);
  if (paints.push(paint) % 128 === 0) yield;
  if (/^(input|select|textarea)$/.test(element.localName)) count(paint, 1);
  if (!isReplaced(element)) {
    for (const pseudo of generates ? PSEUDOS : []) {
      const generated = generatedStyle(element, pseudo);
      if (!generated) continue;
      const part = paintOf(element, pseudo, generated, paint);
      count(part, /^("\s*"|url\(.*)$/.test(generated.content) ? 0 : 1);
      paints.push(part);
      addTo(paint, part);
    }
    for (const node of childrenOf(element))
      if (node.nodeType === Node.TEXT_NODE) count(paint, (node as Text).data.trim().length);
      else yield* visit(node as Element, paint, paints, generates);
  }
  if (parent) addTo(parent, paint);
}

/**
 * Lists every box that is laid out, parents before children. Pseudo-elements are looked at only if `generates` is true.
 */
export function* paintsOf(root: Element, generates: boolean): Work<Paint[]> {
  const paints: Paint[] = [];
  yield* visit(root, undefined, paints, generates);
  return paints;
}
