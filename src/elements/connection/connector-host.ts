import type { Printer } from '../../printer/printer.js';
import type { ProfileInput } from '../../profiles/types.js';
import type { Spool } from '../../spool/spool.js';
import type { LinkSettings } from './links.js';

/** What a `Connector` needs of its `<thermal-printer>`. The element documents each property. */
export interface ConnectorHost extends HTMLElement, Pick<LinkSettings, 'baudRate' | 'flowControl'> {
  readonly profile: ProfileInput | undefined;
  readonly device: string | undefined;
  readonly token: string | undefined;
  readonly answers: boolean | undefined;
  readonly spool: Spool | undefined;
  printer: Printer | undefined;
  requestUpdate(): void;
}
