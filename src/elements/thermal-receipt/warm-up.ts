import { loadHtmlWarmUp } from '../../html/load.js';
import { type Rehearse, whenIdle } from '../../job/warm-up.js';
import { readMarkup } from '../../markup/read.js';
import { isQuickToRead, sampleSale } from '../../markup/warm-up-sample.js';
import { ignore } from '../../support/errors.js';

/** A page may list many receipts, and a few of them run all the code that the others need. */
const MAX_RECEIPTS = 4;
/** The engine compiles a function only after some calls, so the sample runs more than once. */
const ROUNDS = 3;

const seen = new WeakSet<Element>();
let receiptsLeft = MAX_RECEIPTS;
let roundsLeft = ROUNDS;

/** The receipt as it is now shows which pictures, symbols and scripts the page uses. */
async function rehearseOwn(receipt: Element, rehearse: Rehearse): Promise<unknown> {
  await whenIdle();
  const look = receipt.getAttribute('look');
  if (look !== null) return (await loadHtmlWarmUp()).warmUpLook(receipt, look || 'exact', rehearse);
  if (!isQuickToRead(receipt)) return;
  const reading = readMarkup(receipt);
  const { fontFamily } = reading.receipt;
  // A font that has not loaded is waited for only once, and that wait belongs to the real print.
  if (!fontFamily || document.fonts.check(`1px ${fontFamily}`, receipt.textContent)) return rehearse(reading);
}

export async function warmUpReceipts(receipts: Set<Element>, rehearse: Rehearse): Promise<void> {
  for (; roundsLeft > 0; roundsLeft--) {
    await whenIdle();
    await rehearse(readMarkup(sampleSale(document)));
  }
  for (const receipt of receipts) {
    if (seen.has(receipt) || receiptsLeft-- <= 0) continue;
    seen.add(receipt);
    await rehearseOwn(receipt, rehearse).catch(ignore);
  }
}
