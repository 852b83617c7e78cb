// The size of ZPL jobs, beside what zpl-image makes of the same dots.
import { encode } from 'thermal-receipt';
import { render } from 'thermal-receipt/virtual';
import zplImage from 'zpl-image';
import { photo, rows } from './content.mjs';

const text = (words, more) => ({ type: 'text', text: words, ...more });
const barcode = (symbology, value, more) => ({ type: 'barcode', symbology, value, ...more });

const LABELS = [
  [
    '40mm',
    '30mm',
    [text('Mia', { scaleX: 2, scaleY: 2 }), text('Oat latte'), barcode('qrcode', '1042-1', { module: 4 })],
  ],
  ['50mm', '30mm', [text('Green tea'), text('3.20', { scaleX: 3, scaleY: 3 }), barcode('ean13', '4006381333931')]],
  ['100mm', '150mm', [{ type: 'table', rows: rows(25, 1) }, barcode('code128', 'PX-0042-7781', { height: 240 })]],
  ['72mm', '50mm', [{ type: 'image', pixels: photo(400, 1) }]],
];

/** zpl-image makes only the picture, so its job gets the same settings as ours. The smallest of its forms counts. */
function peerSize({ data, width }, settings) {
  const pictures = [zplImage.rgbaToZ64, zplImage.rgbaToACS].flatMap((make) => [
    make(data, width),
    make(data, width, { notrim: true }),
  ]);
  const jobs = pictures.map(
    ({ length, rowlen, z64, acs }) => `${settings}^FO0,0^GFA,${length},${length},${rowlen},${z64 ?? acs}^FS^XZ`,
  );
  return Math.min(...jobs.map(({ length }) => length));
}

/** For each label, the bytes of our job and of the peer's. */
export function zplSizes() {
  const sizesOf = async ([width, height, content]) => {
    const job = await encode(
      { version: 1, content },
      { profile: { extends: 'generic-zpl', label: { width, height } } },
    );
    const [settings] = Buffer.from(job.bytes).toString('latin1').split('^FO');
    return { ours: job.bytes.length, peer: peerSize((await render(job)).image, settings) };
  };
  return Promise.all(LABELS.map(sizesOf));
}
