// A web shop's back end. It passes each order to the bridge, and tells the customer what became of it.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { kitchenAt } from './kitchen.js';

const { PORT = 8084, BRIDGE_URL, THERMAL_RECEIPT_TOKEN } = process.env;
const MAX_ORDER_BYTES = 2000;

const kitchen = kitchenAt(
  BRIDGE_URL ? { url: BRIDGE_URL, token: THERMAL_RECEIPT_TOKEN } : await import('./virtual-kitchen.js'),
);
const page = await readFile(new URL('index.html', import.meta.url));

async function readOrder(request) {
  if (!(Number(request.headers['content-length']) <= MAX_ORDER_BYTES)) return undefined;
  const { name, dish, note = '' } = (await json(request).catch(() => undefined)) ?? {};
  return name && dish && [name, dish, note].every((text) => typeof text === 'string')
    ? { name, dish, note }
    : undefined;
}

/** Resolves with an HTTP status, and the JSON for the customer. */
async function handleOrder(request, id) {
  let answer;
  if (request.method === 'PUT') {
    const order = await readOrder(request);
    if (!order) return [400, { message: 'An order needs a name and a dish, and must be short.' }];
    answer = await kitchen.send({ id, ...order });
  } else {
    answer = await kitchen.find(id);
    if (answer.status === 404) return [404, { message: 'There is no such order.' }];
  }
  if (answer.status >= 400) throw new Error(`The bridge refused it with ${answer.status}. ${answer.body.message}`);
  return [answer.status, { state: answer.body.state }];
}

createServer(async (request, response) => {
  if (request.url === '/') return response.writeHead(200, { 'Content-Type': 'text/html' }).end(page);
  const id = /^\/orders\/([\w-]{1,64})$/.exec(request.url)?.[1];
  if (!id) return response.writeHead(404).end();

  const [status, body] = await handleOrder(request, id).catch((error) => {
    console.error(`Order ${id}: ${error.message}`);
    return [502, { message: 'We could not reach the kitchen. Please try again.' }];
  });
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(JSON.stringify(body));
}).listen(PORT, '127.0.0.1', () => console.log(`Open http://127.0.0.1:${PORT}/`));
