// Checks the options of the config file and of the command line, which have been merged into one `Config`.
import { isIP } from 'node:net';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { DEFAULT_PORT } from '../../bridge/messages.js';
import { resolveProfile } from '../../profiles/resolve.js';
import type { Profile } from '../../profiles/types.js';
import { messageOf, quote } from '../../support/errors.js';
import type { Target } from '../targets/target.js';
import { parseAddress, refuse } from './addresses.js';
import type { Config, PrinterConfig } from './config-file.js';

export interface PrinterSettings {
  target: Target;
  profile?: Profile;
}

export interface BridgeSettings {
  port: number;
  origins: ReadonlySet<string>;
  printers: ReadonlyMap<string, PrinterSettings>;
  /** Without it, the bridge has no HTTP routes and takes no orders. */
  token?: string;
  listen?: string;
  /** More names by which other computers may call this one. */
  hostnames: string[];
  tls?: { cert: string; key: string };
  dataFolder: string;
  logFile?: string;
}

/** The bridge does not slow down wrong guesses, so on a network the token's length is all that protects it. */
const MIN_NETWORK_TOKEN_LENGTH = 16;
const SET_A_TOKEN = 'Set THERMAL_RECEIPT_TOKEN, or "token" in the config file, to a long random text.';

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

function parseHostname(text: string): string {
  if (!/^[\w.-]+$/.test(text)) refuse(`--hostname takes a name such as till.example, not ${quote(text)}.`);
  return text.toLowerCase();
}

export function printerSettings({ name, address, profile, baudRate }: PrinterConfig): PrinterSettings {
  const target = parseAddress(address, baudRate);
  try {
    return { target, profile: profile === undefined ? undefined : resolveProfile(profile) };
  } catch (error) {
    return refuse(`The profile of ${quote(name)} cannot be used. ${messageOf(error)}`);
  }
}

function parsePrinters(configs: PrinterConfig[]): Map<string, PrinterSettings> {
  const printers = new Map<string, PrinterSettings>();
  const optionsByAddress = new Map<string, string>();
  for (const config of configs) {
    const { name, profile, baudRate } = config;
    if (!/^[^=:\s][^=:\p{Cc}]{0,63}$/u.test(name))
      refuse(`A printer's name has up to 64 characters, and no colon or equals sign. ${quote(name)} does not fit.`);
    if ([...printers.keys()].some((other) => other.toLowerCase() === name.toLowerCase()))
      refuse(`Two printers are named ${quote(name)}. Give each a name of its own.`);
    const settings = printerSettings(config);
    const { address } = settings.target;
    const options = JSON.stringify([profile, baudRate]);
    if ((optionsByAddress.get(address) ?? options) !== options)
      refuse(`${quote(name)} has the address of another printer, so give both the same profile and baud rate.`);
    optionsByAddress.set(address, options);
    printers.set(name, settings);
  }
  return printers;
}

function checkNetwork({ listen, token, hostnames }: Config): void {
  if (token !== undefined && !/^[!-~]+$/.test(token))
    refuse('The token must consist of ASCII letters, digits and signs, without spaces.');
  if (listen === undefined) return void (hostnames?.length && refuse('--hostname is of use only with --listen.'));
  if (!isIP(listen)) refuse(`--listen takes an IP address of this computer, or 0.0.0.0 for all, not ${quote(listen)}.`);
  if (!token) refuse(`--listen offers the printers to other computers, so it needs a token. ${SET_A_TOKEN}`);
  if (token.length < MIN_NETWORK_TOKEN_LENGTH)
    refuse(`With --listen, the token must have at least ${MIN_NETWORK_TOKEN_LENGTH} characters. ${SET_A_TOKEN}`);
}

export function dataFolderOf({ data }: Config): string {
  if (data) return resolve(data);
  try {
    return join(homedir(), '.thermal-receipt');
  } catch {
    // A user in a container may have no home folder.
    return resolve('.thermal-receipt');
  }
}

export function bridgeSettings(config: Config): BridgeSettings {
  const { allow = [], printers = [], port = DEFAULT_PORT, token, listen, hostnames = [], cert, key } = config;
  checkNetwork(config);
  if (!allow.length && !token) refuse('Name the site that may print, for example: --allow https://pos.example');
  if (!printers.length) refuse('Name a printer, for example: --printer till=/dev/usb/lp0');
  if (!cert !== !key) refuse('HTTPS needs both --cert and --key.');
  return {
    port,
    origins: new Set(allow.map(parseOrigin)),
    printers: parsePrinters(printers),
    token,
    listen,
    hostnames: hostnames.map(parseHostname),
    tls: cert && key ? { cert, key } : undefined,
    dataFolder: dataFolderOf(config),
    logFile: config.log,
  };
}
