// Serves the API reference at /api/ under `npm start`. Generating it takes seconds, so that waits for the first request.
import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { Plugin } from 'vite';

const GENERATOR = fileURLToPath(new URL('api-reference.mjs', import.meta.url));

const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.svg': 'image/svg+xml',
};

export function serveApiReference(): Plugin {
  return {
    name: 'serve-api-reference',
    configureServer({ config, middlewares }) {
      const folder = join(config.cacheDir, 'api-reference');
      let generated: Promise<unknown> | undefined;
      middlewares.use('/api', async (request, response, next) => {
        try {
          // Another process does the work, so that the demo keeps answering meanwhile.
          await (generated ??= promisify(execFile)(process.execPath, [GENERATOR, folder]));
        } catch (error) {
          generated = undefined;
          return next(error);
        }
        // Parsing the URL resolves every "..", so the path stays inside the folder.
        const path = new URL(`http://localhost${request.url}`).pathname.replace(/\/$/, '/index.html');
        const body = await readFile(join(folder, path)).catch(() => undefined);
        if (!body) return void response.writeHead(404).end('The API reference has no such page.');
        response.writeHead(200, { 'content-type': CONTENT_TYPES[extname(path)] ?? 'text/plain' }).end(body);
      });
    },
  };
}
