// Drives the spool of pages/kiosk.html.
import { expect } from './test.mjs';

/* global spool, ticket, openSpool */

export async function open(page) {
  await page.goto('kiosk.html');
  await page.evaluate(async () => void (window.spool = await openSpool('TILL')));
  return page;
}

export async function openConnected(page) {
  await open(page);
  await expect.poll(() => page.evaluate(() => spool.state), { intervals: [50] }).toBe('connected');
  return page;
}

export const submit = (page, id, lines) =>
  page.evaluate(([id, lines]) => spool.submit(ticket(id, lines), { id }), [id, lines]);
export const settled = (page, id) => page.evaluate((id) => spool.settled(id), id);
export const states = (page) =>
  page.evaluate(async () => (await spool.jobs()).map(({ id, state }) => `${id} ${state}`));
export const count = (printer, line) => printer.paper.text.split(line).length - 1;
