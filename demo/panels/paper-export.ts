// Saves the preview as a PNG or prints it through the system's dialog, for any kind of document.
import type { Output } from '../preview/compose.js';
import { isLabelPrinter } from '../preview/job-language.js';
import { download } from '../panel.js';

/** Some browsers refuse a canvas with a side of more than 32,767 pixels. */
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

/** Only `<thermal-receipt>` can open the print dialog, so the preview is put into one as a picture. */
export async function printWithDialog(output: Output): Promise<void> {
  const receipt = document.createElement('thermal-receipt');
  const { profile, paper } = output;
  receipt.profile = {
    extends: isLabelPrinter(profile) ? 'generic-zpl' : 'generic-80',
    width: paper.width,
    dpi: profile.dpi,
  };
  // No printer has this id, so the connected printer's profile is not used.
  receipt.printer = 'none';
  receipt.setAttribute('cut', 'none');
  receipt.append(canvasOf(output));
  await receipt.printWithDialog();
}
