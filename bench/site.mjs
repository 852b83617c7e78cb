// Builds pages as an app would, and serves them gzipped on loopback.
import { createServer } from 'node:http';
import { extname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'vite';

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.ttf': 'font/ttf',
  '.png': 'image/png',
};

/** Isolation gives a page a precise clock. */
const ISOLATED = { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' };

/** The files of Vite's production build of a page in this folder, by path. `READABLE=1` keeps names for a profiler. */
export async function buildPage(page) {
  const { output } = await build({
    configFile: false,
    logLevel: 'error',
    root: import.meta.dirname,
    build: {
      write: false,
      minify: !process.env.READABLE,
      rolldownOptions: { input: fileURLToPath(new URL(page, import.meta.url)) },
    },
  });
  return Object.fromEntries(output.map((file) => [`/${file.fileName}`, file.code ?? file.source]));
}

/** `sent` gets the path and the gzipped size of each answer. */
export async function serve(files) {
  const zipped = new Map(Object.entries(files).map(([path, body]) => [path, gzipSync(body)]));
  const sent = [];
  const server = createServer(({ url }, response) => {
    const [path] = url.split('?');
    const body = zipped.get(path);
    if (!body) return response.writeHead(404).end();
    sent.push({ path, size: body.length });
    const headers = {
      'content-type': TYPES[extname(path)],
      'content-encoding': 'gzip',
      'cache-control': 'max-age=600',
    };
    response.writeHead(200, { ...headers, ...ISOLATED }).end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return { origin: `http://127.0.0.1:${server.address().port}`, sent, close };
}
