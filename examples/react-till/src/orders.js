import { customerReceipt, kitchenTicket } from './documents.js';
import { kitchen, till } from './printers.js';

/** In a real shop, your back end gives the number. A number must never be used twice. */
export function createOrder(items) {
  const number = Number(localStorage.getItem('last order')) + 1;
  localStorage.setItem('last order', number);
  return { number, items };
}

/** Resolves once both jobs are stored. An id prints only once, so it is safe to call this again after a failure. */
export async function printOrder(order) {
  const ticket = kitchenTicket(order);
  const ticketId = `Ticket ${order.number}`;
  // A spool does not give a job's content back, so moveToTill() needs this copy.
  localStorage.setItem(ticketId, JSON.stringify(ticket));
  await Promise.all([
    till.submit(customerReceipt(order), { id: `Receipt ${order.number}` }),
    kitchen.submit(ticket, { id: ticketId }),
  ]);
}

/** Prints a kitchen ticket at the till, from where somebody can carry it to the cook. */
export async function moveToTill(id) {
  const ticket = JSON.parse(localStorage.getItem(id));
  if (!ticket) throw new Error(`There is no copy of ${id}. Tell the kitchen yourself.`);
  // This rejects if the kitchen is printing the ticket or has printed it, so that the dish is not cooked twice.
  await kitchen.discard(id);
  await till.submit(ticket, { id });
}

export const isFinished = ({ state }) => state === 'printed' || state === 'discarded';

kitchen.addEventListener('jobchange', ({ detail: job }) => {
  if (isFinished(job)) localStorage.removeItem(job.id);
});
