import { type Context, createContext } from '../../support/canvas.js';

/** A colour reduced to its lightness and its opacity, both from 0 to 1. */
export interface Shade {
  lightness: number;
  alpha: number;
}

/** No receipt has this many colours. The limit only keeps a long-lived page from growing. */
const CACHE_ENTRIES = 1000;

const known = new Map<string, Shade>();
let context: Context | undefined;

/** Reads a CSS colour by painting it, because a canvas knows every notation, such as Tailwind's `oklch()`. */
export function shadeOf(color: string): Shade {
  let shade = known.get(color);
  if (shade) return shade;
  context ??= createContext(undefined, 1, 1);
  context.clearRect(0, 0, 1, 1);
  context.fillStyle = '#000';
  context.fillStyle = color;
  context.fillRect(0, 0, 1, 1);
  const [red, green, blue, alpha] = context.getImageData(0, 0, 1, 1).data;
  shade = { lightness: (0.3 * red + 0.59 * green + 0.11 * blue) / 255, alpha: alpha / 255 };
  if (known.size < CACHE_ENTRIES) known.set(color, shade);
  return shade;
}

/** The lightness that results from painting a colour over a backdrop. */
export function blendOver({ lightness, alpha }: Shade, backdrop: number): number {
  return lightness * alpha + backdrop * (1 - alpha);
}

/** The mean of a gradient's colours. */
export function gradientShade(image: string): Shade {
  const shades = (image.match(/\b(?:rgba?|oklch|oklab|lch|lab|color)\([^()]*\)/g) ?? []).map(shadeOf);
  const weight = shades.reduce((sum, { alpha }) => sum + alpha, 0);
  const light = shades.reduce((sum, shade) => sum + shade.lightness * shade.alpha, 0);
  return weight ? { lightness: light / weight, alpha: weight / shades.length } : { lightness: 1, alpha: 0 };
}
