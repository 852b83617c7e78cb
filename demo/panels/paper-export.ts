// Ways out for the preview, whatever kind of document it came from.
import type { Output } from '../preview/compose.js';
import { download } from '../panel.js';

const LONGEST_CANVAS = 32_000;

function canvasOf({ paper }: Output): HTMLCanvasElement {
  if (paper.length > LONGEST_CANVAS)
    throw new Error(`The receipt is ${paper.length} dots long, and a picture holds ${LONGEST_CANVAS} at most.`);
  const { width, height, data } = paper.image;
  const canvas = Object.assign(document.createElement('canvas'), { width, height });
  canvas.getContext('2d')?.putImageData(new ImageData(data, width, height), 0, 0);
  return canvas;
}

export async function savePng(output: Output): Promise<void> {
  const png = await new Promise<Blob | null>((resolve) => canvasOf(output).toBlob(resolve));
  if (!png) throw new Error('The browser could not make a PNG this large.');
  download('receipt.png', png);
}

/** The element has the dialog, so it is given the preview as its one picture. */
export async function printWithDialog(output: Output): Promise<void> {
  const receipt = document.createElement('thermal-receipt');
  receipt.profile = { extends: 'generic-80', width: output.paper.width, dpi: output.profile.dpi };
  // An id that no printer has, so that the connected one's profile does not count.
  receipt.printer = 'none';
  receipt.setAttribute('cut', 'none');
  receipt.append(canvasOf(output));
  await receipt.printWithDialog();
}
