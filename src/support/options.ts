// Warnings for options that have no effect. They are never errors, because released programs may pass extra keys.
import { quote } from './errors.js';
import type { Warning } from './warnings.js';

/** Every key of a type of options, so that the compiler notices a new one. `false` keeps a key out of messages. */
export type OptionNames<Options> = Record<keyof Options, boolean>;

const logged = new Set<string>();

/** Makes the warning, and logs it to the console the first time, since not every call has a result that can carry it. */
export function ignoredOption(call: string, name: string, reason: string): Warning {
  const message = `${call} ignored ${quote(name)}. ${reason}.`;
  if (!logged.has(message)) console.warn(`thermal-receipt: ${message}`);
  logged.add(message);
  return { code: 'unsupported', message };
}

/** Gives a warning for each key that `call` does not know, or for a string that stands in place of the options. */
export function unknownOptions(call: string, options: unknown, known: Record<string, boolean>): Warning[] {
  const names = Object.keys(known).filter((name) => known[name]);
  return Object.entries(typeof options === 'string' ? { [options]: true } : (options ?? {}))
    .filter(([name, value]) => value !== undefined && !Object.hasOwn(known, name))
    .map(([name]) => ignoredOption(call, name, `Its options are { ${names.join(', ')} }`));
}

/** Adds warnings to a job, a transport or a result. */
export function withWarnings<T extends object>(subject: T & { warnings?: Warning[] }, warnings: Warning[]): T {
  return warnings.length ? Object.assign(subject, { warnings: [...(subject.warnings ?? []), ...warnings] }) : subject;
}
