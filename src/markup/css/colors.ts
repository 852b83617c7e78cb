// A printer has only inverse text and, on some paper, red. So a colour is dark, red or neither.

/** The CSS colour names whose values pass the tests below. They are much shorter than a table of all values. */
const DARK_NAMES =
  /^(black|(dark|medium|midnight)?blue|(blue|dark)violet|(saddle)?brown|crimson|dark(cyan|magenta|orchid|slate.+)|(dark|darkolive|forest)?green|firebrick|indigo|maroon|navy|(rebecca)?purple|(dark|mediumviolet)?red|teal)$/;
const RED_NAMES = /^((dark|orange)?red|brown|crimson|firebrick|maroon|tomato)$/;

/** White text reads better than black on a colour whose brightness, from 0 to 255, is below this. */
const DARK_BELOW = 100;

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
  return DARK_NAMES.test(color) || 0.3 * red + 0.59 * green + 0.11 * blue < DARK_BELOW;
}
