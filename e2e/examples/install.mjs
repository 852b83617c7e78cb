// Copies the examples out of the checkout, and installs the packed package for all of them with one run of npm.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { ROOT } from '../../tools/docs/examples.mjs';
import { pack } from '../../tools/pack.mjs';

/** What running an example in the checkout leaves behind. */
const LEFT_OVERS = ['node_modules', 'dist', 'bridge-data', 'paper.png'];
/** What the code of docs/migrating.md imports, beside the examples' own packages. */
const FOR_MIGRATING = { '@point-of-sale/receipt-printer-encoder': '4', 'pdfjs-dist': '5.6', 'react-to-print': '3' };

export default function install() {
  const folder = (process.env.EXAMPLES = mkdtempSync(join(tmpdir(), 'thermal-receipt-examples-')));
  cpSync(join(ROOT, 'examples'), folder, { recursive: true, filter: (path) => !LEFT_OVERS.includes(basename(path)) });
  pack(join(folder, 'thermal-receipt.tgz'));
  const manifest = { private: true, type: 'module', workspaces: ['*'], dependencies: FOR_MIGRATING };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  const options = { cwd: folder, stdio: 'pipe', shell: process.platform === 'win32' };
  execFileSync('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund'], options);
  return () => rmSync(folder, { recursive: true });
}
