export type { PaperEvent } from '../engine/roll.js';
export { disassemble, type ListingEntry } from './listing.js';
export type { PaperImage } from './paint.js';
export type { Paper } from './paper.js';
export { render, type Rendering, type RenderOptions } from './render.js';
