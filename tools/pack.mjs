import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Writes the package, with dist/ as it is now, to this file. */
export function pack(tarball) {
  // npm would run "prepare" and build again, so it packs a copy that has no scripts.
  const copy = mkdtempSync(join(tmpdir(), 'thermal-receipt-pack-'));
  try {
    const manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
    writeFileSync(join(copy, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }, null, 2));
    for (const name of [...manifest.files, 'README.md', 'LICENSE'])
      cpSync(join(ROOT, name), join(copy, name), { recursive: true });
    const options = { cwd: copy, encoding: 'utf8', shell: process.platform === 'win32' };
    cpSync(join(copy, execFileSync('npm', ['pack', '--silent'], options).trim()), tarball);
  } finally {
    rmSync(copy, { recursive: true });
  }
}
