/** The rows of a usual sale. Loops must run about this often before the engine compiles them. */
const ROWS = 20;

/** A throwaway sale for the warm-up. It is built by hand, because Trusted Types may forbid parsing HTML. */
export function sampleSale(document: Document): HTMLElement {
  const sale = document.createElement('div');
  sale.appendChild(document.createElement('p')).append('Café');
  const table = sale.appendChild(document.createElement('table'));
  for (let i = 0; i < ROWS; i++) {
    const row = table.insertRow();
    for (const text of ['1', `Café crème ${i}`, `${i}.50`]) row.insertCell().append(text);
    row.cells[2].align = 'right';
  }
  return sale;
}

/** An element with more descendants than this takes too long to read in one task. */
const MAX_ELEMENTS = 300;
const MAX_CHARACTERS = 5000;
/** A picture with more pixels than this takes too long to draw in one task. */
const MAX_PIXELS = 1_000_000;

function isAtHand(picture: HTMLImageElement | HTMLCanvasElement): boolean {
  if (!('src' in picture)) return picture.width * picture.height <= MAX_PIXELS;
  const { complete, naturalWidth, naturalHeight, currentSrc, crossOrigin } = picture;
  // A picture of another origin would be requested again, unless the page has loaded it with CORS.
  const isReadable = crossOrigin !== null || !/^http/.test(currentSrc) || currentSrc.startsWith(`${origin}/`);
  return complete && isReadable && naturalWidth > 0 && naturalWidth * naturalHeight <= MAX_PIXELS;
}

/** Whether the warm-up may use the app's own element: it is short, and its pictures have loaded. */
export function isQuickToRead(element: Element): boolean {
  return (
    element.querySelectorAll('*').length <= MAX_ELEMENTS &&
    element.textContent.length <= MAX_CHARACTERS &&
    [...element.querySelectorAll<HTMLImageElement | HTMLCanvasElement>('img,canvas')].every(isAtHand)
  );
}
