// A printer has only inverse text and, on some paper, red. So a colour is dark, red or neither.

/** The CSS colour names whose values pass the tests below. They are much shorter than a table of all values. */
const DARK_NAMES = /^(black|(dark|medium|midnight)?blue|dark(green|magenta|red|slategr.y)|indigo|maroon|navy|purple)$/;
const RED_NAMES = /^((dark|orange)?red|brown|crimson|firebrick|maroon|tomato)$/;

/**
 * A colour is dark if each of its parts, from 0 to 255, is below `part`, or if it is as deep as navy. Plain red and green
 * are brighter than `brightness`: they have never inverted, and existing receipts must not change.
 */
const DARK_BELOW = { part: 100, brightness: 60 };

/** Parses `#rgb`, `#rrggbb` and `rgb()`, each also with alpha. A colour that is mostly transparent has no parts. */
function rgbOf(color: string): number[] {
  const digits = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.exec(color)?.[1];
  const parts = digits
    ? (digits.length < 6 ? digits.replace(/./g, '$&$&') : digits)
        .match(/../g)
        ?.map((pair, i) => parseInt(pair, 16) / (i < 3 ? 1 : 255))
    : /^rgba?\((.*)\)$/
        .exec(color)?.[1]
        .trim()
        .split(/[\s,/]+/)
        .map((part, i) => parseFloat(part) * (part.endsWith('%') ? (i < 3 ? 2.55 : 0.01) : 1));
  return parts && (parts[3] ?? 1) >= 0.5 ? parts : [];
}

export function isRed(text: string): boolean {
  const color = text.trim().toLowerCase();
  const [red, green, blue] = rgbOf(color);
  return RED_NAMES.test(color) || (red > 120 && green < red / 2.5 && blue < red / 2.5);
}

export function isDark(text: string): boolean {
  const color = text.trim().toLowerCase();
  const [red, green, blue] = rgbOf(color);
  const brightness = 0.3 * red + 0.59 * green + 0.11 * blue;
  return DARK_NAMES.test(color) || Math.max(red, green, blue) < DARK_BELOW.part || brightness < DARK_BELOW.brightness;
}
