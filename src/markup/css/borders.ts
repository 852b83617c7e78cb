// Upper and lower borders print as rules.
import type { Block, Row, RuleBlock } from '../../receipt/types.js';
import { type Declarations, NO_DECLARATIONS, type Side, sideOf, wordsOf } from './declarations.js';

const PROPERTY = /^border(?:-(top|right|bottom|left|block(?:-start|-end)?))?(?:-(width|style|color))?$/;
const LOGICAL: Record<string, string | undefined> = { 'block-start': 'top', 'block-end': 'bottom' };
const STYLE = /^(none|hidden|solid|double|dashed|dotted|groove|ridge|inset|outset)$/;
const WIDTH = /^([\d.]|thin|medium|thick)/;
const TRANSPARENT =
  /^transparent|^#([\da-f]{3}0|[\da-f]{6}00)$|^(rgb|hsl)a?\(([^,]*,[^,]*,[^,]*,|.*\/)\s*0*\.?0%?\s*\)$/;

/** Gives the style of one side's border, if it is visible. Later declarations override earlier ones, as in CSS. */
export function borderOf(css: Declarations, side: Side): RuleBlock['style'] {
  if (css === NO_DECLARATIONS) return undefined;
  const border: Record<string, string | undefined> = {};
  for (const name in css) {
    const [isBorder, named, part] = PROPERTY.exec(name) ?? [];
    const applies =
      named === 'block' ? side === 'top' || side === 'bottom' : (LOGICAL[named] ?? named ?? side) === side;
    if (!isBorder || !applies) continue;
    const words = wordsOf(css[name] as string);
    if (part) border[part] = sideOf(words, side);
    else {
      border.style = words.find((word) => STYLE.test(word));
      border.width = words.find((word) => WIDTH.test(word));
      border.color = words.find((word) => !STYLE.test(word) && !WIDTH.test(word));
    }
  }
  const { style = 'none', width = 'medium', color = '' } = border;
  if (!STYLE.test(style) || style === 'none' || style === 'hidden') return undefined;
  if (parseFloat(width) === 0 || TRANSPARENT.test(color)) return undefined;
  return style === 'double' || style === 'dashed' || style === 'dotted' ? style : 'solid';
}

/** Whether a border goes around the element, rather than along a side or two. */
export function isFramed(css: Declarations): boolean {
  return Boolean((css.border || css['border-style']) && (borderOf(css, 'left') || borderOf(css, 'right')));
}

export function hrOf(css: Declarations): RuleBlock {
  const style = borderOf(css, 'top') ?? borderOf(css, 'bottom');
  return style ? { type: 'rule', style } : { type: 'rule' };
}

/** The rules that may touch another border. A browser shows two that touch as one line. */
const touching = new WeakSet<Block | Row>();

export function ruleOf(css: Declarations, side: Side, mayTouch = true): RuleBlock | undefined {
  const style = borderOf(css, side);
  const rule: RuleBlock | undefined = style && { type: 'rule', style };
  if (rule && mayTouch) touching.add(rule);
  return rule;
}

function isBorder(block: Block | Row | undefined, end: 0 | -1): boolean {
  if (!block || Array.isArray(block)) return false;
  return block.type === 'table' ? !block.border && isBorder(block.rows.at(end), end) : touching.has(block);
}

/** Removes the block's top border if `previous` ends with a border, so that the two print as one rule. */
export function withoutRepeatedBorder(block: Block, previous: Block | undefined): Block | undefined {
  if (!isBorder(previous, -1) || !isBorder(block, 0)) return block;
  if (block.type !== 'table') return undefined;
  block.rows.shift();
  return block;
}
