import { readFileSync } from 'node:fs';

/** Gives the service worker the names of all built files. They include the library's parts that load on demand. */
const serviceWorker = {
  name: 'service-worker',
  generateBundle(options, bundle) {
    const files = ['/', ...Object.keys(bundle).map((name) => `/${name}`)];
    const code = readFileSync(new URL('service-worker.js', import.meta.url), 'utf8');
    const source = `const FILES = ${JSON.stringify(files)};\nconst VERSION = ${Date.now()};\n${code}`;
    this.emitFile({ type: 'asset', fileName: 'service-worker.js', source });
  },
};

export default { plugins: [serviceWorker], build: { chunkSizeWarningLimit: 1500 } };
