// Stands in for the web server that you already have. It serves the page, and the package's dist/bundle/ as /vendor/.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname } from 'node:path';

const PORT = process.env.PORT ?? 8081;
const TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.wasm': 'application/wasm' };
const bundle = new URL('.', import.meta.resolve('thermal-receipt/bundle'));

function fileOf(path) {
  if (path.startsWith('/vendor/')) return new URL(path.replace('/vendor/', './'), bundle);
  return new URL(path === '/' ? './index.html' : `.${path}`, import.meta.url);
}

createServer(async (request, response) => {
  try {
    const file = fileOf(new URL(request.url, 'http://127.0.0.1').pathname);
    const content = await readFile(file);
    response.writeHead(200, { 'Content-Type': TYPES[extname(file.pathname)] ?? 'application/octet-stream' });
    response.end(content);
  } catch {
    response.writeHead(404).end('Not found');
  }
}).listen(PORT, '127.0.0.1', () => console.log(`Open http://127.0.0.1:${PORT}/`));
