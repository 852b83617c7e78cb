// These checks refuse a huge receipt before it is measured. Only a large receipt loads them.
import { checkPaperLength } from '../receipt/limits.js';
import type { Receipt } from '../receipt/types.js';
import { walk } from '../receipt/walk.js';
import { checkShapingLimit } from '../text/shaping-limit.js';
import { leastLength } from './least-length.js';
import type { Scope } from './scope.js';

export function checkSize({ content, copies = 1, draw = false }: Receipt, scope: Scope): void {
  const texts: string[] = [];
  walk(content, { text: (text) => texts.push(text) });
  checkShapingLimit(texts);
  checkPaperLength(leastLength(content, scope, draw), copies);
}
