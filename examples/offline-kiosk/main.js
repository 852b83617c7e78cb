import { Printer } from 'thermal-receipt';
import 'thermal-receipt/elements';
import { Spool } from 'thermal-receipt/spool';
import { usb } from 'thermal-receipt/usb';

const button = document.querySelector('#take');
const message = document.querySelector('#message');

navigator.serviceWorker.register('/service-worker.js');
navigator.serviceWorker.ready.then(() => {
  document.querySelector('#offline').textContent = 'This kiosk can now start offline.';
});

const isReal = new URLSearchParams(location.search).get('printer') === 'real';
const virtual = isReal ? undefined : await import('./virtual-printer.js');

const spool = await Spool.open({
  // Jobs that were left from a trial must not come out of a real printer.
  name: virtual ? 'virtual-kiosk' : 'kiosk',
  // The spool calls this until it has a printer. granted() needs no click, so nobody has to be there.
  async connect(chosen) {
    const transport = virtual?.transport ?? chosen ?? (await usb.granted())[0];
    return transport && Printer.connect(transport, { answers: true });
  },
});
document.querySelector('thermal-printer').spool = spool;

// A ticket that was cut off before this start is given up, because its customer has gone by now.
for (const { id, state } of await spool.jobs()) if (state === 'unsure' || state === 'failed') await spool.discard(id);

function ticket(number) {
  return {
    version: 1,
    content: [
      { type: 'text', text: 'Your number', align: 'center' },
      { type: 'text', text: String(number), align: 'center', scaleX: 6, scaleY: 6 },
      { type: 'barcode', symbology: 'qrcode', value: `https://shop.example/queue/${number}`, align: 'center' },
    ],
  };
}

/** Resolves with whether the ticket has printed. */
async function printTicket(number) {
  const { id } = await spool.submit(ticket(number));
  let job = await spool.settled(id);
  // Nobody can check a ticket that was cut off. A second copy of a number does no harm, so it is printed once more.
  // Do not do this with a voucher, or with anything else that has a value.
  if (job.state === 'unsure') {
    await spool.reprint(id);
    job = await spool.settled(id);
  }
  return job.state === 'printed';
}

let isPrinting = false;

function showAvailability() {
  const { paper, coverOpen, error } = spool.status;
  const isReady = spool.contact === 'answering' && paper !== 'out' && !coverOpen && !error;
  button.disabled = isPrinting || !isReady;
  button.textContent = isReady ? 'Take a number' : 'Out of service';
}

button.addEventListener('click', async () => {
  isPrinting = true;
  showAvailability();
  try {
    const number = Number(localStorage.getItem('last number')) + 1;
    localStorage.setItem('last number', number);
    // The number is on the screen too, in case the paper runs out now.
    message.textContent = `Your number is ${number}.`;
    message.append((await printTicket(number)) ? ' Please take your ticket.' : ' Please remember it.');
  } catch (error) {
    console.error(error);
    message.textContent = 'Please ask at the desk.';
  }
  isPrinting = false;
  showAvailability();
});

spool.addEventListener('statuschange', showAvailability);
showAvailability();
