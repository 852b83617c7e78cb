import 'thermal-receipt/elements';
import { fromHtml } from 'thermal-receipt/html';

// A printer cannot tell the size of its labels. For a Zebra, extend 'generic-zpl'.
const PROFILE = { extends: 'generic-tspl', label: { width: '50mm', height: '30mm', margin: '1.5mm' } };

const PRODUCTS = [
  { name: 'Espresso beans, 250 g', price: '€8.90', ean: '2000000000015' },
  { name: 'Crème de marrons', price: '€4.50', ean: '2000000000022' },
  { name: 'Hand grinder with ceramic burrs', price: '€39.00', ean: '2000000000039' },
];

const printer = document.querySelector('thermal-printer');
const form = document.querySelector('form');
const result = document.querySelector('#result');
printer.profile = PROFILE;

for (const { name, ean } of PRODUCTS) {
  const count = Object.assign(document.createElement('input'), {
    type: 'number',
    name: ean,
    min: 0,
    max: 50,
    value: 1,
  });
  document.querySelector('#products').appendChild(document.createElement('label')).append(name, count);
}

function createTag({ name, price, ean }) {
  const tag = document.querySelector('#tag').content.cloneNode(true);
  tag.querySelector('.name').textContent = name;
  tag.querySelector('.price').textContent = price;
  tag.querySelector('thermal-barcode').setAttribute('value', ean);
  return tag;
}

form.addEventListener('submit', async (event) => {
  event.preventDefault();
  const wanted = PRODUCTS.flatMap((product) => Array(Number(form.elements[product.ean].value)).fill(product));
  result.textContent = wanted.length ? '' : 'Choose at least one tag.';
  if (!wanted.length) return;

  const tags = document.querySelector('#tags');
  tags.replaceChildren(...wanted.map(createTag));
  try {
    const { outcome } = await printer.print(fromHtml(tags));
    result.textContent = outcome === 'confirmed' ? 'Printed.' : 'Sent to the printer.';
  } catch (error) {
    // <thermal-printer> shows the cause. A 'partial' delivery means that some tags may have printed.
    result.textContent = error.delivery === 'partial' ? 'Count the tags before you print again.' : 'Not printed.';
  }
});

if (new URLSearchParams(location.search).get('printer') !== 'real') {
  const { createVirtualPrinter } = await import('./virtual-printer.js');
  await printer.connect(await createVirtualPrinter(PROFILE));
}
// An earlier click could have reached a real printer that the browser already knows.
form.querySelector('button').disabled = false;
