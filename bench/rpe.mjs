// The content as receipt-printer-encoder (RPE) takes it.
import ReceiptPrinterEncoder from '@point-of-sale/receipt-printer-encoder';
import { LINK } from './content.mjs';

const startRpe = () =>
  new ReceiptPrinterEncoder({ printerModel: 'epson-tm-t20ii', imageMode: 'raster' }).initialize().codepage('auto');
const RPE_COLUMNS = [{ width: 2 }, { width: 36 }, { width: 10, align: 'right' }];

export const rpe = {
  table: (cells) => startRpe().table(RPE_COLUMNS, cells).cut('partial').encode(),
  picture: (pixels, dither) => startRpe().image(pixels, pixels.width, pixels.height, dither).cut('partial').encode(),
  sale: (image, cells) =>
    startRpe()
      .image(image, image.width, image.height, 'threshold')
      .table(RPE_COLUMNS, cells)
      .align('center')
      .qrcode(LINK, { model: 2, size: 6, errorlevel: 'm' })
      .cut('partial')
      .encode(),
  cafe: (pixels, cells) =>
    startRpe()
      .image(pixels, pixels.width, pixels.height, 'threshold')
      .align('center')
      .line('Corner Café')
      .align('left')
      .table(RPE_COLUMNS, cells)
      .align('center')
      .line('Thank you')
      .cut('partial')
      .encode(),
};
