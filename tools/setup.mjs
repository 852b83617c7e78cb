// Installs what is missing: the packages, and with --browser also Chromium. It needs nothing but Node.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { findChromium } from './chromium.mjs';
import { attempt, run, runTool } from './run.mjs';

const STAMP = 'node_modules/.installed-lock';
const lock = createHash('sha256').update(readFileSync('package-lock.json')).digest('hex');

if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== lock) {
  run('npm', 'ci', '--ignore-scripts', '--include=dev');
  writeFileSync(STAMP, lock);
}

if (process.argv.includes('--browser') && !(await findChromium())) {
  if (process.getuid?.() === 0 && attempt('apt-get', 'update', '-qq'))
    attempt('apt-get', 'install', '-y', '-qq', 'chromium');
  if (!(await findChromium())) runTool('playwright', 'install', '--with-deps', 'chromium');
}
