import { type Context, createContext } from '../../support/canvas.js';

/** Both from 0 to 1. */
export interface Shade {
  lightness: number;
  alpha: number;
}

const known = new Map<string, Shade>();
let context: Context | undefined;

/** A canvas knows every notation, such as Tailwind's `oklch()`. */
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
  if (known.size < 1000) known.set(color, shade);
  return shade;
}

export function blendOver({ lightness: light, alpha }: Shade, backdrop: number): number {
  return light * alpha + backdrop * (1 - alpha);
}

/** The mean of a gradient's colours. */
export function gradientShade(image: string): Shade {
  const shades = (image.match(/\b(?:rgba?|oklch|oklab|lch|lab|color)\([^()]*\)/g) ?? []).map(shadeOf);
  const weight = shades.reduce((sum, { alpha }) => sum + alpha, 0);
  const light = shades.reduce((sum, shade) => sum + shade.lightness * shade.alpha, 0);
  return weight ? { lightness: light / weight, alpha: weight / shades.length } : { lightness: 1, alpha: 0 };
}
