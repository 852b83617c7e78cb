import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { checked, oneOf } from '../../support/checks.js';
import { messageOf, quote } from '../../support/errors.js';
import { refuse } from './addresses.js';
import { baudRate, type Config, type PrinterConfig, readConfig } from './config-file.js';
import {
  type BridgeSettings,
  bridgeSettings,
  dataFolderOf,
  type PrinterSettings,
  printerSettings,
} from './settings.js';

export type ServiceKind = 'systemd' | 'launchd' | 'windows';

export interface PrintCommand extends PrinterSettings {
  name: 'print';
  /** Without it, the test page is printed. */
  file?: string;
  printerName: string;
  dataFolder: string;
}

export interface ServiceCommand {
  name: 'service';
  kind: ServiceKind;
  configFile: string;
  settings: BridgeSettings;
  out?: string;
}

export type Command =
  { name: 'help' | 'version' | 'printers' } | ({ name: 'bridge' } & BridgeSettings) | PrintCommand | ServiceCommand;

const OPTIONS = {
  config: { type: 'string' },
  allow: { type: 'string', multiple: true },
  printer: { type: 'string', multiple: true },
  port: { type: 'string' },
  listen: { type: 'string' },
  hostname: { type: 'string', multiple: true },
  cert: { type: 'string' },
  key: { type: 'string' },
  data: { type: 'string' },
  log: { type: 'string' },
  profile: { type: 'string' },
  'baud-rate': { type: 'string' },
  out: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

type Parsed = ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>>;
type Flags = Parsed['values'];

const BRIDGE_FLAGS = ['config', 'allow', 'printer', 'port', 'listen', 'hostname', 'cert', 'key', 'data', 'log'];
const PRINT_FLAGS = ['config', 'printer', 'profile', 'baud-rate', 'data'];

/** The flags that each command takes, and how many words may follow it. */
const COMMANDS: Record<string, { flags: string[]; words: number }> = {
  bridge: { flags: BRIDGE_FLAGS, words: 0 },
  // It has always ignored the bridge's flags.
  printers: { flags: BRIDGE_FLAGS, words: 0 },
  print: { flags: PRINT_FLAGS, words: 1 },
  test: { flags: PRINT_FLAGS, words: 0 },
  service: { flags: ['config', 'out'], words: 1 },
};

function split(args: string[]): Parsed {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    return refuse(`${messageOf(error).split(/\.\s/)[0]}.`);
  }
}

function namedPrinter(entry: string): PrinterConfig | undefined {
  const [, name, address] = /^([^=:]+)=(.+)$/.exec(entry) ?? [];
  return name ? { name, address } : undefined;
}

function parsePort(port: string): number {
  if (!/^\d+$/.test(port) || Number(port) > 65_535) refuse(`--port takes a number up to 65535, not ${quote(port)}.`);
  return Number(port);
}

/** A flag replaces the config file's value, but adds to its lists. */
function bridgeCommand(flags: Flags, config: Config, token: string | undefined): Command {
  const { allow = [], hostname = [], printer = [], port } = flags;
  const { listen = config.listen, cert = config.cert, key = config.key, data = config.data, log = config.log } = flags;
  const printers = printer.map(
    (entry) =>
      namedPrinter(entry) ?? refuse(`--printer takes NAME=ADDRESS, with no colon in the name, not ${quote(entry)}.`),
  );
  const settings = bridgeSettings({
    allow: [...(config.allow ?? []), ...allow],
    printers: [...(config.printers ?? []), ...printers],
    hostnames: [...(config.hostnames ?? []), ...hostname],
    port: port === undefined ? config.port : parsePort(port),
    token: token ?? config.token,
    listen,
    cert,
    key,
    data,
    log,
  });
  return { name: 'bridge', ...settings };
}

function chosenPrinter([entry, another]: string[], configured: PrinterConfig[]): PrinterConfig {
  if (another !== undefined) refuse('Give --printer only once.');
  if (entry === undefined && configured.length === 1) return configured[0];
  const choices = configured.map(({ name }) => name).join(', ') || 'an address such as tcp://192.0.2.10';
  if (entry === undefined) refuse(`Choose the printer with --printer: ${choices}.`);
  return configured.find(({ name }) => name === entry) ?? namedPrinter(entry) ?? { name: entry, address: entry };
}

function printCommand(flags: Flags, config: Config, file?: string): PrintCommand {
  const printer = { ...chosenPrinter(flags.printer ?? [], config.printers ?? []) };
  const { profile = printer.profile, 'baud-rate': rate, data = config.data } = flags;
  if (rate !== undefined) printer.baudRate = checked(baudRate, Number(rate) || rate, '--baud-rate', 'invalid-argument');
  const settings = printerSettings({ ...printer, profile });
  return { name: 'print', file, printerName: printer.name, dataFolder: dataFolderOf({ data }), ...settings };
}

function serviceCommand(flags: Flags, config: Config, word: string | undefined, token?: string): ServiceCommand {
  const native = process.platform === 'win32' ? 'windows' : process.platform === 'darwin' ? 'launchd' : 'systemd';
  const kind = checked(
    oneOf('systemd', 'launchd', 'windows'),
    word ?? native,
    'The kind of service',
    'invalid-argument',
  );
  if (!flags.config) refuse('A service reads its options from a config file. Name that with --config.');
  if (token && token !== config.token)
    refuse('A service does not get THERMAL_RECEIPT_TOKEN from this shell. Put it in the config file as "token".');
  return { name: 'service', kind, configFile: resolve(flags.config), settings: bridgeSettings(config), out: flags.out };
}

/** It reads the config file, if one is named. Every mistake is thrown as `invalid-argument`. */
export function parseCommand(args: string[], env: NodeJS.ProcessEnv = process.env): Command {
  const { values: flags, positionals } = split(args);
  const [name = 'help', ...words] = positionals;
  if (flags.version) return { name: 'version' };
  if (flags.help || (name === 'help' && !Object.keys(flags).length)) return { name: 'help' };
  if (!Object.hasOwn(COMMANDS, name)) refuse(`The first word must be a command: ${Object.keys(COMMANDS).join(', ')}.`);
  const extra = words[COMMANDS[name].words];
  if (extra !== undefined)
    refuse(
      `${quote(extra)} belongs to no option. Put quotes around a value with spaces, and repeat an option for more.`,
    );
  for (const flag of Object.keys(flags))
    if (!COMMANDS[name].flags.includes(flag))
      refuse(`The command ${name} does not take --${flag}. The bridge's options can go in the config file.`);
  if (name === 'printers') return { name };
  const config = flags.config === undefined ? {} : readConfig(flags.config);
  const token = env.THERMAL_RECEIPT_TOKEN || undefined;
  if (name === 'bridge') return bridgeCommand(flags, config, token);
  if (name === 'service') return serviceCommand(flags, config, words[0], token);
  if (name === 'print' && !words.length) refuse('Name the file to print, for example: print receipt.json');
  return printCommand(flags, config, words[0]);
}
