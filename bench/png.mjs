import { createCanvas, ImageData } from '@napi-rs/canvas';

export function png({ width, height, data }) {
  const canvas = createCanvas(width, height);
  canvas.getContext('2d').putImageData(new ImageData(data, width, height), 0, 0);
  return canvas.toBuffer('image/png');
}
