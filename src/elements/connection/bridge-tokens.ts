// The tokens that a person has typed into the element's form, by the bridge's address. Format version 1.
import { defaultStore, readRecord, writeRecord } from '../../support/storage.js';

const PREFIX = 'thermal-receipt:bridge:';

export function loadToken(bridge: string): string | undefined {
  const { token } = readRecord(defaultStore(), PREFIX + bridge) ?? {};
  return typeof token === 'string' ? token : undefined;
}

export function saveToken(bridge: string, token: string): void {
  writeRecord(defaultStore(), PREFIX + bridge, { token });
}
