// A printer in software, for when no host is given. A real shop does not need this file.
import * as canvas from '@napi-rs/canvas';
import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';

const device = await VirtualPrinter.create({ profile: 'epson-tm-t20', canvas });

export const transport = virtualTransport(device);

export async function showPaper() {
  const { text, image } = device.paper;
  const sheet = canvas.createCanvas(image.width, image.height);
  sheet.getContext('2d').putImageData(new canvas.ImageData(image.data, image.width, image.height), 0, 0);
  await writeFile('paper.png', await sheet.encode('png'));
  console.log(`${text}\n\nA picture of the paper is in ${resolve('paper.png')}`);
}
