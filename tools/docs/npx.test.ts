import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from './examples.mjs';

const GENERATED = ['.git', 'node_modules', 'dist', 'test-results'];
/** `npx --no` refuses to download, so it is the one safe form. */
const FETCHES_BY_NAME = /\b(npx|bunx|npm exec|(pnpm|yarn) dlx)\s+(?!--no\b)(-\S+\s+)*thermal-receipt\b/;

function textFilesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (GENERATED.includes(entry.name)) return [];
    if (entry.isDirectory()) return textFilesIn(path);
    return /\.(md|[cm]?[jt]sx?|json|html|vue|php|sh|ya?ml|txt)$/.test(path) ? [path] : [];
  });
}

// The name is not published. Outside a project that has the package, such a command would run a stranger's code.
test('no doc or message tells anyone to fetch the program by its name', () => {
  const files = textFilesIn(ROOT);
  expect(files).toContain(join(ROOT, 'docs/bridge.md'));
  expect(['npx', '-y', 'thermal-receipt'].join(' ')).toMatch(FETCHES_BY_NAME);
  const offenders = files.filter((path) => FETCHES_BY_NAME.test(readFileSync(path, 'utf8')));
  expect(offenders.map((path) => relative(ROOT, path))).toEqual([]);
});
