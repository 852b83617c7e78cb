// What is printed, whatever the library. `seed` changes it, so that no cache is measured.

export const PROFILE = 'epson-tm-t20';
const DISHES = [
  'Café crème',
  'Käsekuchen',
  'Crème brûlée',
  'Flat white',
  'Jalapeño bagel',
  'Smørrebrød',
  'Pão de queijo',
];

export function rows(count, seed) {
  return Array.from({ length: count }, (_, i) => {
    const n = (i + 1) * 7919 + seed * 104_729;
    return [String((n % 9) + 1), `${DISHES[n % DISHES.length]} ${n % 1000}`, `€${((n % 9000) / 100 + 1).toFixed(2)}`];
  });
}

function picture(width, height, lightAt) {
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let i = 0; i < width * height; i++)
    data[i * 4] = data[i * 4 + 1] = data[i * 4 + 2] = lightAt(i % width, Math.floor(i / width));
  return { width, height, data };
}

export const photo = (height, seed) =>
  picture(
    576,
    height,
    (x, y) => 128 + 90 * Math.sin((x + seed) / 47) * Math.cos(y / 71) + ((x * 31 + y * 17 + seed) % 23),
  );

/** A ring and two bars, 200×96 in all, in the middle of 576×160. */
export const logo = () =>
  picture(576, 160, (x, y) => {
    const isRing = Math.abs(Math.hypot(x - 236, y - 80) - 38) < 10;
    return isRing || (x >= 296 && x < 388 && Math.abs(Math.abs(y - 80) - 18) < 9) ? 0 : 255;
  });

export const LINK = 'https://shop.example/receipts/2026-104729';

export const tableMarkup = (cells) =>
  `<table>${cells.map(([count, name, price]) => `<tr><td>${count}</td><td>${name}</td><td align="right">${price}</td></tr>`).join('')}</table>`;

/** A till's receipt: a logo, 20 rows and a QR code. */
export const saleMarkup = (seed) =>
  `<img src="/logo.png">${tableMarkup(rows(20, seed))}<thermal-qrcode value="${LINK}"></thermal-qrcode>`;

/** Forty lines, as wide as the 72 mm that the head prints. */
export const bootstrapMarkup = (cells) => `<div class="small bg-white" style="width: 272px">
  <h5 class="text-center fw-bold text-uppercase">Corner Café</h5>
  <p class="text-center text-muted mb-1">12 Harbour Street</p>
  <div class="row g-0"><div class="col-6">Order 881</div><div class="col-6 text-end">Till B</div></div>
  <table class="table table-sm table-borderless mb-1">
    <thead class="border-bottom border-dark"><tr><th>Qty</th><th>Item</th><th class="text-end">Price</th></tr></thead>
    <tbody>${cells.map(([count, name, price]) => `<tr><td>${count}</td><td>${name}</td><td class="text-end">${price}</td></tr>`).join('')}</tbody>
  </table>
  <div class="d-flex justify-content-between"><span>Subtotal</span><span>€412.00</span></div>
  <div class="d-flex justify-content-between"><span>Tax</span><span>€41.20</span></div>
  <div class="d-flex justify-content-between fw-bold"><span>Total</span><span>€453.20</span></div>
  <p class="text-center mt-2 mb-0">Thank you</p>
</div>`;
