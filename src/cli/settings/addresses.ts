import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { PrintError, quote } from '../../support/errors.js';
import { deviceFileTarget } from '../targets/device-file.js';
import { queueTarget, shareTarget } from '../targets/queue.js';
import type { Target } from '../targets/target.js';
import { tcpTarget } from '../targets/tcp.js';

const RAW_PORT = 9100;

export function refuse(message: string): never {
  throw new PrintError('invalid-argument', message);
}

function parseTcp(address: string): Target {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.hostname || url.port === '0' || url.href.replace(/\/$/, '') !== `tcp://${url.host}`)
    refuse(`${quote(address)} must be tcp://HOST or tcp://HOST:PORT.`);
  return tcpTarget(url.hostname.replace(/^\[|\]$/g, ''), Number(url.port || RAW_PORT));
}

/** Returns the path of the device file that an address names, if it names one. */
function devicePath(address: string, isWindows: boolean): string | undefined {
  const comPort = /^(?:\\\\\.\\)?(COM[1-9]\d*):?$/i.exec(address)?.[1].toUpperCase();
  if (comPort && !isWindows) refuse(`${comPort} is a port of Windows. Here, give a path such as /dev/ttyUSB0.`);
  if (comPort) return `\\\\.\\${comPort}`;
  if (address.startsWith('file:///')) return fileURLToPath(address);
  return isAbsolute(address) ? address : undefined;
}

export function parseAddress(address: string, baudRate?: number): Target {
  const isWindows = process.platform === 'win32';
  const isShare = isWindows && /^\\\\[^.?]/.test(address);
  const path = isShare ? undefined : devicePath(address, isWindows);
  if (path) return deviceFileTarget(path, baudRate);
  if (baudRate) refuse(`${quote(address)} is not a serial port, so it takes no baud rate.`);
  if (isShare) return shareTarget(address);
  if (/^tcp:/i.test(address)) return parseTcp(address);
  if (/^queue:./i.test(address)) return queueTarget(address.slice('queue:'.length));
  return refuse(
    `${quote(address)} is not a printer's address. Use tcp://HOST, the whole path of a device file, COM3 or queue:QUEUE.`,
  );
}
