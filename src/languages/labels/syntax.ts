// What the readers of the label languages share. Their commands are text, so they need no table of bytes.
import type { Command } from '../table/command.js';

/** The entry for a command, for listings. */
export function textCommand(mnemonic: string, title: string): Command<object> {
  return { mnemonic, feature: mnemonic, title, prefix: [], fields: [] };
}

/** Line ends and spaces between commands. */
export const WHITE_SPACE = {
  kind: 'command',
  name: 'nothing',
  command: textCommand('CR LF', 'Nothing'),
  args: {},
} as const;

/** The parameters of a command that its reader has left as text. */
export function valuesOf(args: Record<string, unknown>): string[] {
  return String(args.values ?? '').split(',');
}

/** The height assumed for a label where neither the job nor the profile gives one: that of a shipping label. */
export const TYPICAL_HEIGHT = '6in';
