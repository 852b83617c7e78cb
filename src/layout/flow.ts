import { checkPaperLength } from '../receipt/limits.js';
import { lengthOf, type Placed } from './items.js';

/** Items as they are placed. It stops a receipt at the length limit before more memory is spent. */
export class Flow {
  readonly items: Placed[] = [];
  /** Dots of paper so far. */
  length = 0;
  cuts = 0;

  add(item: Placed): void {
    checkPaperLength((this.length += lengthOf(item)));
    if (item.type === 'cut') this.cuts++;
    this.keep(item);
  }

  protected keep(item: Placed): void {
    this.items.push(item);
  }
}
