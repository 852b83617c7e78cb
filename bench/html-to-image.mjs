import { toCanvas } from 'html-to-image';
import { rpe } from './rpe.mjs';

/** An element as a job, drawn by html-to-image and encoded by RPE. */
export async function throughImage(element) {
  // RPE takes only sides that are multiples of 8.
  const canvasHeight = Math.ceil((element.offsetHeight * 576) / element.offsetWidth / 8) * 8;
  const settings = { canvasWidth: 576, canvasHeight, pixelRatio: 1, backgroundColor: '#fff', skipFonts: true };
  return rpe.picture(await toCanvas(element, settings), 'threshold');
}
