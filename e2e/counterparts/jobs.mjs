import assert from 'node:assert/strict';
import { Printer } from 'thermal-receipt';
import { bridge } from 'thermal-receipt/bridge';
import { render } from 'thermal-receipt/virtual';
import { PageSocket, runBridge } from '../support/bridge.mjs';
import { eventually } from './system.mjs';

globalThis.WebSocket = PageSocket;

export const PROFILE = 'epson-tm-t20';

/** Its picture holds every value of a byte, so that any translation on the way shows. */
export function receiptFor(name) {
  const [width, height] = [576, 120];
  const data = new Uint8ClampedArray(width * height * 4).fill(255);
  for (let dot = 0; dot < width * height; dot++)
    if ((dot >> 3) & (128 >> (dot & 7))) data.fill(0, dot * 4, dot * 4 + 3);
  const picture = { type: 'image', pixels: { width, height, data } };
  return { version: 1, content: [{ type: 'text', text: `${name} für 2` }, picture, { type: 'cut' }] };
}

export async function assertPrinted(paper, job) {
  const meant = await render(job);
  assert.equal(paper.text, meant.text);
  assert.ok(Buffer.from(paper.image.data).equals(Buffer.from(meant.image.data)), 'the dots differ');
}

/** Runs a bridge for the length of a test, and connects to its one printer as a page would. */
export async function connectThroughBridge(context, address, { options = { profile: PROFILE }, ...settings } = {}) {
  const running = await runBridge({ till: address }, settings);
  context.after(running.close);
  const [transport] = await bridge.granted({ port: running.port });
  const printer = await Printer.connect(transport, options);
  context.after(() => printer.close());
  return printer;
}

export const WITH_TOKEN = { THERMAL_RECEIPT_TOKEN: 'a-token-that-is-only-for-tests' };

/** Sends an order whose id is also its text. For a known id, the answer is that job. */
export function putOrder(port, text) {
  return fetch(`http://127.0.0.1:${port}/printers/till/jobs/${text}`, {
    method: 'PUT',
    headers: { authorization: `Bearer ${WITH_TOKEN.THERMAL_RECEIPT_TOKEN}`, 'content-type': 'application/json' },
    body: JSON.stringify({ version: 1, content: [{ type: 'text', text }] }),
  });
}

export async function orderPrints(port, text) {
  await eventually(async () => assert.equal((await (await putOrder(port, text)).json()).state, 'printed'));
}
