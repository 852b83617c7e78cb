// Prints one receipt, and ends. Usage: node print.js [HOST [PORT]]
import * as canvas from '@napi-rs/canvas';
import { once } from 'node:events';
import { connect } from 'node:net';
import { Duplex } from 'node:stream';
import { Printer } from 'thermal-receipt';
import { stream } from 'thermal-receipt/stream';

const [host, port = 9100] = process.argv.slice(2);

const row = (name, price) => [name, { text: price, align: 'right' }];
const receipt = {
  version: 1,
  content: [
    { type: 'image', src: new URL('logo.png', import.meta.url), align: 'center' },
    { type: 'text', text: 'Corner Café', align: 'center', scaleX: 2, scaleY: 2 },
    {
      type: 'table',
      rows: [row('2 Flat white', '€7.00'), row('1 Crème brûlée', '€6.20'), { type: 'rule' }, row('Total', '€13.20')],
    },
    { type: 'barcode', symbology: 'qrcode', value: 'https://shop.example/r/1042', align: 'center' },
  ],
};

async function openSocket() {
  const socket = connect(Number(port), host);
  await once(socket, 'connect');
  return Duplex.toWeb(socket);
}

const virtual = host ? undefined : await import('./virtual-printer.js');
let printer;
try {
  // Node has no canvas of its own, and the logo needs one.
  printer = await Printer.connect(virtual?.transport ?? stream.from(openSocket), { canvas });
  // Without the signal, the job would wait for as long as the paper is out.
  const { outcome, warnings } = await printer.print(receipt, { signal: AbortSignal.timeout(60_000) });
  for (const { message } of warnings) console.warn(message);
  console.log(`The receipt is ${outcome}.`);
  await virtual?.showPaper();
} catch (error) {
  console.error(error.message);
  if (error.delivery === 'partial') console.error('Check the paper before you print again.');
  process.exitCode = 1;
} finally {
  // An open printer keeps the process running.
  await printer?.close();
}
