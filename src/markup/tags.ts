// What kind of thing each HTML element is.
const tags = (list: string): Set<string> => new Set(list.split(' '));

export const NEVER_SHOWN = tags(
  'script style template head title meta link base noscript noframes datalist source track param area rp thermal-printer',
);
export const NOT_PRINTABLE = tags('iframe video audio object embed progress meter');
export const PICTURES = tags('img canvas svg');
export const ITALIC = tags('i em cite dfn var');
export const BLOCKS = tags(
  'p div h1 h2 h3 h4 h5 h6 pre xmp listing center address article aside blockquote body html details dialog dd dl dt fieldset figcaption ' +
    'figure footer form header hgroup legend li main nav section summary tr caption thermal-receipt',
);
export const INDENTED = tags('blockquote dd');
/** Inline elements that a browser draws as boxes, apart from their neighbours. */
export const BOXES = tags('input select textarea button td th');
