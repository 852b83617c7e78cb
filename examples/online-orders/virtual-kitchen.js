// Runs the real bridge on this computer, with a printer in software behind it. A real shop does not need this file.
import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { VirtualPrinter, virtualTransport } from 'thermal-receipt/testing';

const device = await VirtualPrinter.create({ profile: 'epson-tm-t20' });
device.observe({
  change() {
    if (device.paper.events.some(({ type }) => type === 'cut'))
      console.log(`--- The kitchen's printer ---\n${device.tearOff().text}\n`);
  },
});

// This server acts as the port 9100 of a network printer.
const transport = virtualTransport(device);
const rawPort = createServer(async (socket) => {
  socket.on('error', () => socket.destroy());
  const link = await transport.open({ data: (bytes) => socket.write(bytes), lost: () => socket.destroy() });
  try {
    for await (const bytes of socket) await link.write(bytes);
  } catch (error) {
    console.error(`The bridge's connection to the printer broke: ${error.message}`);
  }
  await link.close();
});
await once(rawPort.listen(0, '127.0.0.1'), 'listening');

async function startBridge() {
  const program = fileURLToPath(new URL('thermal-receipt.mjs', import.meta.resolve('thermal-receipt')));
  const printer = `kitchen=tcp://127.0.0.1:${rawPort.address().port}`;
  const bridge = spawn(
    process.execPath,
    [program, 'bridge', '--port', '0', '--data', 'bridge-data', '--printer', printer],
    {
      env: { ...process.env, THERMAL_RECEIPT_TOKEN: token },
      stdio: ['ignore', 'pipe', 'inherit'],
    },
  );
  process.on('exit', () => bridge.kill());
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit());
  for await (const line of createInterface(bridge.stdout)) {
    const address = /^Listening on ws:\/\/(\S+)/.exec(line)?.[1];
    if (address) return `http://${address}`;
  }
  throw new Error('The bridge did not start.');
}

export const token = randomUUID();
export const url = await startBridge();
