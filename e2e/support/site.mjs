// Builds the demo and the test pages to static files, and serves them on a free port.
import { cpSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, preview } from 'vite';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

export default async function serve() {
  const outDir = mkdtempSync(join(tmpdir(), 'thermal-receipt-site-'));
  const root = join(ROOT, 'e2e/pages');
  const input = readdirSync(root).flatMap((name) => (name.endsWith('.html') ? [join(root, name)] : []));
  const pages = { root, configFile: false, logLevel: 'error', appType: 'mpa' };
  await build({ ...pages, build: { outDir, rolldownOptions: { input } } });
  await build({
    configFile: join(ROOT, 'vite.config.ts'),
    root: join(ROOT, 'demo'),
    logLevel: 'error',
    build: { outDir: join(outDir, 'demo') },
  });
  cpSync(join(ROOT, 'dist/bundle'), join(outDir, 'vendor'), { recursive: true });
  const server = await preview({ ...pages, build: { outDir }, preview: { host: '127.0.0.1', port: 0, cors: false } });
  process.env.SITE = server.resolvedUrls.local[0];
  return async () => {
    await server.close();
    rmSync(outDir, { recursive: true });
  };
}
