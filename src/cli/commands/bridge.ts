import { isIPv6 } from 'node:net';
import { BRIDGE_HOST } from '../../bridge/messages.js';
import { messageOf } from '../../support/errors.js';
import { VERSION } from '../../support/version.js';
import { timedLog } from '../log.js';
import { startBridge } from '../server.js';
import type { BridgeSettings } from '../settings/settings.js';

/** Resolves once the bridge listens. It then runs until the process is told to stop. */
export async function runBridge(settings: BridgeSettings): Promise<void> {
  const { origins, printers, token, listen, tls, dataFolder, logFile } = settings;
  const log = timedLog(logFile);
  const { port, close } = await startBridge(settings, log).catch((error: unknown) => {
    // A service with a log file has no terminal on which the error could be seen.
    if (logFile) log(messageOf(error));
    throw error;
  });
  for (const signal of ['SIGINT', 'SIGTERM'])
    process.once(signal, () => {
      log('Stopping.');
      void close().finally(() => process.exit());
    });
  // Scripts wait for this line and read the port from it, so its form must stay.
  const clients = [...origins].join(', ') || 'orders';
  console.log(`Listening on ws://${BRIDGE_HOST}:${port} for ${clients}, with ${[...printers.keys()].join(', ')}.`);
  log(`Version ${VERSION} has started on port ${port}.`);
  if (token) log(`The status page is at http://${BRIDGE_HOST}:${port}/, and orders are kept in ${dataFolder}.`);
  if (listen)
    log(
      `Other computers are served on ${tls ? 'https' : 'http'}://${isIPv6(listen) ? `[${listen}]` : listen}:${port}.`,
    );
  // A printer may be plugged in later, so this only warns.
  for (const [name, { target }] of printers)
    await target.inspect().catch((error: unknown) => log(`${name}: ${messageOf(error)}`));
}
