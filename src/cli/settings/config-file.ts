// The bridge's config file. Format version 1.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { ProfileInput } from '../../profiles/types.js';
import {
  type Check,
  checked,
  integer,
  CheckError,
  isRecord,
  list,
  object,
  refuse,
  string,
} from '../../support/checks.js';
import { messageOf, PrintError } from '../../support/errors.js';
import { decodeText } from '../orders/documents.js';

export interface PrinterConfig {
  name: string;
  address: string;
  profile?: ProfileInput;
  baudRate?: number;
}

/** The fields have the names of the flags. */
export interface Config {
  version?: 1;
  allow?: string[];
  printers?: PrinterConfig[];
  port?: number;
  token?: string;
  listen?: string;
  hostnames?: string[];
  cert?: string;
  key?: string;
  data?: string;
  log?: string;
}

export const baudRate = integer(50, 4_000_000);

const version: Check<1> = (value) => (value === 1 ? 1 : refuse('1, the only version that this bridge reads', value));

/** Its failure does not quote the value, which would put the token into a log. */
const secret: Check<string> = (value) => {
  if (typeof value !== 'string') throw new CheckError('must be a string');
  return value;
};

/** A profile is checked later, by `resolveProfile`. */
const printer = object<PrinterConfig>(
  { name: string, address: string, profile: (value) => value as ProfileInput, baudRate },
  'name',
  'address',
);

function parse(file: string): unknown {
  try {
    return JSON.parse(decodeText(readFileSync(file)));
  } catch (cause) {
    // Node's message for a syntax error may quote the text around it, and so the token.
    const reason = messageOf(cause).replace(/, (\.\.\.)?".* is not valid JSON$/s, '');
    throw new PrintError('invalid-argument', `The config file ${file} cannot be read as JSON (${reason}).`);
  }
}

/** The paths in the result are absolute. In the file they may be relative to its own folder. */
export function readConfig(file: string): Config {
  const path: Check<string> = (value) => resolve(dirname(file), string(value));
  const config = object<Config>({
    version,
    allow: list(string),
    printers: list(printer),
    port: integer(0, 65_535),
    token: secret,
    listen: string,
    hostnames: list(string),
    cert: path,
    key: path,
    data: path,
    log: path,
  });
  const value = parse(file);
  // The version is checked first, since a newer file would otherwise be refused for a field that is not known.
  if (isRecord(value)) checked(version, value.version, `In ${file}, config.version`, 'invalid-argument');
  return checked(config, value, `In ${file}, config`, 'invalid-argument');
}
