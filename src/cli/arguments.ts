import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { DEFAULT_PORT } from '../bridge/messages.js';
import { messageOf, PrintError, quote } from '../support/errors.js';
import type { BridgeSettings } from './server.js';
import { SharedPrinter } from './shared-printer.js';
import { deviceFileTarget } from './targets/device-file.js';
import { queueTarget, shareTarget } from './targets/queue.js';
import type { Target } from './targets/target.js';
import { tcpTarget } from './targets/tcp.js';

export const HELP = `Lets web pages on this computer print to receipt printers that a browser cannot reach.

Usage:
  thermal-receipt bridge --allow ORIGIN --printer NAME=ADDRESS [--port PORT]
  thermal-receipt printers        Lists the system's queues, as addresses

Options of bridge:
  --allow ORIGIN           A site that may print, such as https://pos.example. Repeat it for more.
  --printer NAME=ADDRESS   A printer to offer under that name. Repeat it for more.
  --port PORT              The port on 127.0.0.1. Default: ${DEFAULT_PORT}.
  -h, --help               Shows this text.

Addresses:
  tcp://HOST[:PORT]        A network printer. The port is 9100 unless given.
  /dev/usb/lp0             A device file.
  queue:QUEUE              A queue of CUPS or Windows. It cannot report status.
  \\\\HOST\\SHARE             A shared queue, on Windows.

Example:
  thermal-receipt bridge --allow https://pos.example --printer "till=queue:EPSON TM-T20"`;

export type Command = { name: 'help' | 'printers' } | ({ name: 'bridge' } & BridgeSettings);

const RAW_PORT = 9100;

function refuse(message: string): never {
  throw new PrintError('invalid-argument', message);
}

function parseOrigin(text: string): string {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url?.host || text.includes('*'))
    refuse(
      `--allow takes the origin of one site, such as https://pos.example or http://localhost:5173, not ${quote(text)}.`,
    );
  // `url.origin` is "null" for the schemes of extensions and installed apps.
  const origin = `${url.protocol}//${url.host}`;
  if (url.href.replace(/\/$/, '') !== origin) refuse(`--allow admits a whole site, so write it as ${origin}`);
  return origin;
}

function parseTcp(address: string): Target {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.hostname || url.port === '0' || url.href.replace(/\/$/, '') !== `tcp://${url.host}`)
    refuse(`${quote(address)} must be tcp://HOST or tcp://HOST:PORT.`);
  return tcpTarget(url.hostname.replace(/^\[|\]$/g, ''), Number(url.port || RAW_PORT));
}

function parseAddress(address: string): Target {
  if (/^tcp:/i.test(address)) return parseTcp(address);
  if (/^queue:./i.test(address)) return queueTarget(address.slice('queue:'.length));
  if (process.platform === 'win32' && /^\\\\[^.?]/.test(address)) return shareTarget(address);
  if (address.startsWith('file:///')) return deviceFileTarget(fileURLToPath(address));
  if (isAbsolute(address)) return deviceFileTarget(address);
  return refuse(
    `${quote(address)} is not a printer's address. Use tcp://HOST, the whole path of a device file, or queue:QUEUE.`,
  );
}

function parsePrinters(entries: string[]): Map<string, SharedPrinter> {
  const printers = new Map<string, SharedPrinter>();
  /** Two names for one address share its turns, or their jobs could mix. */
  const byAddress = new Map<string, SharedPrinter>();
  for (const entry of entries) {
    const [, name, address] =
      /^([^=:\s][^=:\p{Cc}]{0,63})=(.+)$/u.exec(entry) ??
      refuse(`--printer takes NAME=ADDRESS, with a name of up to 64 characters and no colon, not ${quote(entry)}.`);
    if ([...printers.keys()].some((other) => other.toLowerCase() === name.toLowerCase()))
      refuse(`Two printers are named ${quote(name)}. Give each a name of its own.`);
    const target = parseAddress(address);
    const printer = byAddress.get(target.address) ?? new SharedPrinter(target);
    byAddress.set(target.address, printer);
    printers.set(name, printer);
  }
  return printers;
}

const OPTIONS = {
  allow: { type: 'string', multiple: true },
  printer: { type: 'string', multiple: true },
  port: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
} as const;

function split(args: string[]): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    return refuse(`${messageOf(error).split(/\.\s/)[0]}.`);
  }
}

export function parseCommand(args: string[]): Command {
  const { values, positionals } = split(args);
  const [name = 'help', extra] = positionals;
  if (values.help || (name === 'help' && !Object.keys(values).length)) return { name: 'help' };
  if (name !== 'bridge' && name !== 'printers') refuse('The first word must be a command: bridge or printers.');
  if (extra !== undefined)
    refuse(
      `${quote(extra)} belongs to no option. Put quotes around a value with spaces, and repeat an option for more.`,
    );
  if (name === 'printers') return { name };
  const { allow = [], printer = [], port = String(DEFAULT_PORT) } = values;
  if (!allow.length) refuse('Name the site that may print, for example: --allow https://pos.example');
  if (!printer.length) refuse('Name a printer, for example: --printer till=/dev/usb/lp0');
  if (!/^\d+$/.test(port) || Number(port) > 65_535) refuse(`--port takes a number up to 65535, not ${quote(port)}.`);
  return { name, port: Number(port), origins: new Set(allow.map(parseOrigin)), printers: parsePrinters(printer) };
}
