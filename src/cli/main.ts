#!/usr/bin/env node
import { ignore, messageOf, toPrintError } from '../support/errors.js';
import { VERSION } from '../support/version.js';
import { messageForBridge } from './canvas.js';
import { runBridge } from './commands/bridge.js';
import { print } from './commands/print.js';
import { writeService } from './commands/service.js';
import { parseCommand } from './settings/arguments.js';
import { HELP } from './settings/help.js';
import { spooler } from './targets/queue.js';

async function listQueues(): Promise<void> {
  const queues = await spooler.list().catch((cause: unknown) => {
    throw new Error(`The queues cannot be listed (${messageOf(cause)}). ${spooler.remedy}`);
  });
  for (const queue of queues) console.log(`queue:${queue}`);
  if (!queues.length) console.error(`No queue was found. Add the printer in the system's settings. ${spooler.remedy}`);
}

async function main(): Promise<void> {
  const command = parseCommand(process.argv.slice(2));
  if (command.name === 'bridge') await runBridge(command);
  else if (command.name === 'printers') await listQueues();
  else if (command.name === 'print') await print(command);
  else if (command.name === 'service') await writeService(command);
  else console.log(command.name === 'version' ? VERSION : HELP);
}

// A closed terminal or log must not stop the printing.
for (const output of [process.stdout, process.stderr]) output.on('error', ignore);

main().catch((cause: unknown) => {
  const error = toPrintError(cause, 'printer-error');
  const isMisuse = error.code === 'invalid-argument';
  console.error(messageForBridge(error));
  if (isMisuse) console.error('The option --help lists the commands and their options.');
  if (error.delivery === 'partial') console.error('Some or all of the job may be on paper.');
  process.exitCode = isMisuse ? 2 : 1;
});
