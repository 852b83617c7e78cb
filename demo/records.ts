// What the demo keeps in localStorage. Every record has format version 1.

const PREFIX = 'thermal-receipt-demo:';

/** A record that is damaged, or of another version, counts as absent. */
export function readRecord(name: string): Record<string, unknown> | undefined {
  try {
    const record = JSON.parse(localStorage.getItem(PREFIX + name) ?? 'null') as Record<string, unknown> | null;
    return record?.version === 1 ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Removes the record if there are no fields. Returns false where the store is full or forbidden. */
export function writeRecord(name: string, fields: object | undefined): boolean {
  try {
    if (fields) localStorage.setItem(PREFIX + name, JSON.stringify({ ...fields, version: 1 }));
    else localStorage.removeItem(PREFIX + name);
    return true;
  } catch {
    return false;
  }
}
