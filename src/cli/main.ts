#!/usr/bin/env node
import { BRIDGE_HOST } from '../bridge/messages.js';
import { ignore, messageOf, PrintError } from '../support/errors.js';
import { HELP, parseCommand } from './arguments.js';
import { type BridgeSettings, startBridge } from './server.js';
import { spooler } from './targets/queue.js';

async function listQueues(): Promise<void> {
  const queues = await spooler.list().catch((cause: unknown) => {
    throw new Error(`The queues cannot be listed (${messageOf(cause)}). ${spooler.remedy}`);
  });
  for (const queue of queues) console.log(`queue:${queue}`);
  if (!queues.length) console.error(`No queue was found. Add the printer in the system's settings. ${spooler.remedy}`);
}

async function runBridge(settings: BridgeSettings): Promise<void> {
  const { origins, printers } = settings;
  const bridge = await startBridge(settings, console.error);
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => void bridge.close().finally(() => process.exit()));
  console.log(
    `Listening on ws://${BRIDGE_HOST}:${bridge.port} for ${[...origins].join(', ')}, with ${[...printers.keys()].join(', ')}.`,
  );
  // A printer may be plugged in later, so this only warns.
  for (const [name, { target }] of printers)
    await target.inspect().catch((error: unknown) => console.error(`${name}: ${messageOf(error)}`));
}

// A closed terminal or log must not stop the printing.
for (const output of [process.stdout, process.stderr]) output.on('error', ignore);

try {
  const command = parseCommand(process.argv.slice(2));
  if (command.name === 'bridge') await runBridge(command);
  else if (command.name === 'printers') await listQueues();
  else console.log(HELP);
} catch (error) {
  const misused = error instanceof PrintError && error.code === 'invalid-argument';
  console.error(messageOf(error) + (misused ? '\nSee: npx thermal-receipt --help' : ''));
  process.exitCode = misused ? 2 : 1;
}
