import { PrintError } from './errors.js';

/** What Node needs to draw text and decode pictures. The `@napi-rs/canvas` and `canvas` modules fit as they are. */
export interface CanvasModule {
  /** Makes a blank canvas of this size in pixels. */
  createCanvas(width: number, height: number): { getContext(type: '2d'): unknown };
  /** Decodes a picture. Node needs it for every picture that is not given as `pixels`. */
  loadImage?(source: string): Promise<{ width: number; height: number }>;
}

export type Context = OffscreenCanvasRenderingContext2D;

export function hasCanvas(canvas: CanvasModule | undefined): boolean {
  return canvas !== undefined || typeof OffscreenCanvas !== 'undefined';
}

export function needsCanvas(purpose: string): PrintError {
  return new PrintError(
    'needs-canvas',
    `A canvas is needed to ${purpose}, and there is none here. Pass one as the "canvas" option, such as the @napi-rs/canvas module.`,
  );
}

export function createContext(canvas: CanvasModule | undefined, width: number, height: number): Context {
  const context = canvas
    ? canvas.createCanvas(width, height).getContext('2d')
    : new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true });
  if (!context) throw new PrintError('limit-exceeded', `The browser refused a canvas of ${width}×${height} dots.`);
  return context as Context;
}
