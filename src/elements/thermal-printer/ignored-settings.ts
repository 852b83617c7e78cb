import { warnOfUnknownAttributes } from '../../markup/own-attributes.js';
import { ignoredOption } from '../../support/options.js';
import { type Warning, Warnings } from '../../support/warnings.js';
import type { ConnectorHost } from '../connection/connector-host.js';

/** Warns of the attributes that a `<thermal-printer>` does not have, and of those that its spool overrules. */
export function ignoredSettings(host: ConnectorHost): Warning[] {
  const warnings = new Warnings();
  warnOfUnknownAttributes(host, 'thermal-printer', host.getAttributeNames(), warnings);
  const overruled = (['profile', 'answers'] as const).filter((name) => host.spool && host[name]);
  return [
    ...warnings.list,
    ...overruled.map((name) => ignoredOption('<thermal-printer>', name, "Set it in the spool's connect()")),
  ];
}
