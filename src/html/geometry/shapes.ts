// What boxes draw besides text: rules, pictures and fills.
import type { RuleBlock } from '../../receipt/types.js';
import { isPrinterCommand } from '../thermal-tags.js';
import { type Ink, THIN } from '../color/ink.js';
import { type Box, heightOf, intersection, isReplaced, union, widthOf } from '../page/tree.js';

export interface Rule extends Box {
  style: NonNullable<RuleBlock['style']>;
  isPale: boolean;
  /** The box that draws the rule, if the rule is all that it shows, as with dots that lead to a price. */
  cell?: Box;
}

export interface Shapes {
  rules: Rule[];
  pictures: Box[];
  /** Pictures that have other content on them. */
  backgrounds: Box[];
  /** Every box whose background or border leaves dots. */
  paintedBoxes: Box[];
}

/** A box that has no text and at least this many descendants is a drawing, such as a barcode made of `<div>`s. */
const DRAWING_PARTS = 12;
/** A `text-indent` below this many pixels is meant to move the text out of sight. */
const HIDING_INDENT = -900;
/** A framed inline box with fewer descendants than this is a badge or a stamp. */
const BADGE_PARTS = 3;

function ruleStyle(style: CSSStyleDeclaration, side: string): Rule['style'] {
  const border = style.getPropertyValue(`border-${side}-style`);
  return border === 'dashed' || border === 'dotted' || border === 'double' ? border : 'solid';
}

export function isPicture({ paint, isFilled }: Ink): boolean {
  const { element, allCharacters, descendants, fill, style } = paint;
  if (/^(img|canvas|svg|math|progress|meter)$/.test(element.localName)) return true;
  // A logo is often a heading whose text is moved out of sight, so that only its background picture shows.
  if (isFilled && fill === 'picture' && parseFloat(style.textIndent) < HIDING_INDENT) return true;
  if (allCharacters > 0 || isReplaced(element)) return false;
  if (descendants < DRAWING_PARTS)
    return descendants === 0 && ((isFilled && fill === 'picture') || style.content.startsWith('url('));
  return ![...element.querySelectorAll('*')].some((part) => isReplaced(part) || isPrinterCommand(part));
}

export function addPicture(shapes: Shapes, { paint, isFilled }: Ink, box: Box, clip: Box): void {
  const { element } = paint;
  const parts = isReplaced(element) || isFilled ? [] : [...element.querySelectorAll('*')];
  const drawn = parts.map((part) => part.getBoundingClientRect()).filter((part) => part.width > 0 && part.height > 0);
  const picture = intersection(drawn.length ? union(drawn) : box, clip);
  if (widthOf(picture) > 1 && heightOf(picture) > 0) shapes.pictures.push(picture);
}

/** `isBeside` says whether the box may have others beside it. */
export function addShapes(
  shapes: Shapes,
  { paint, borders, paleLines, isFilled }: Ink,
  box: Box,
  isBeside: boolean,
): void {
  const { style, allCharacters, descendants, fill, element } = paint;
  if (!isFilled && !borders.length) return;
  shapes.paintedBoxes.push(box);
  if (isFilled && fill === 'picture') shapes.backgrounds.push(box);
  if (style.display === 'inline' || isReplaced(element) || element.localName === 'button') return;

  const isEmpty = !allCharacters && !descendants;
  const isCell = style.display === 'table-cell';
  const isFramed = borders.length === 4 && !isCell;
  const cell = isEmpty && isBeside && !isCell ? box : undefined;
  const across = borders.filter((side) => side === 'top' || side === 'bottom');
  if (isEmpty && (heightOf(box) <= THIN || (isFilled && fill === 'gradient'))) {
    const drawn = across.length ? ruleStyle(style, across[0]) : fill === 'gradient' ? 'dashed' : 'solid';
    const isPale = [...across, ...(isFilled ? ['fill' as const] : [])].every((part) => paleLines.includes(part));
    if (widthOf(box) > 2 * THIN) shapes.rules.push({ ...box, style: drawn, isPale, cell });
  } else if (isEmpty && !isCell && (isFilled || isFramed)) shapes.pictures.push(box);
  // Top and bottom borders are rules, unless they belong to the frame of a badge or a stamp.
  else if (!(isFramed && isBeside && descendants < BADGE_PARTS && /^inline/.test(style.display)))
    for (const side of across)
      shapes.rules.push({
        ...box,
        top: box[side],
        bottom: box[side],
        style: ruleStyle(style, side),
        isPale: paleLines.includes(side),
        cell,
      });
}
