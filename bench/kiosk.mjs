// A kiosk that prints `exact` receipts in a web font, each with another number.
import { encode } from 'thermal-receipt';
import { fromHtml } from 'thermal-receipt/html';

const STYLE = '<style>@font-face{font-family:Shop;src:url(/font.ttf)}body{font-family:Shop}</style>';
let order = 0;

window.printReceipts = async (count) => {
  for (let i = 0; i < count; i++) {
    const html = `${STYLE}<h1>Order ${++order}</h1><p>Flat white €3.80</p>`;
    const { warnings } = await encode(fromHtml(html), { profile: 'epson-tm-t20ii' });
    if (warnings.length) throw new Error(warnings[0].message);
  }
};
