import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { ViteUserConfig } from 'vitest/config';
import { compactCss } from './tools/compact-css.ts';
import { serveApiReference } from './tools/docs/serve-api-reference.ts';
import { embeddedAssets } from './tools/embedded-assets.ts';
import { libraryFiles, nameOf } from './tools/library-files.ts';
import { keepWorkerUrl, pdfAssets } from './tools/pdf-assets.ts';
import { woff2WithoutEval } from './tools/woff2-without-eval.ts';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const manifest = JSON.parse(readFileSync(here('package.json'), 'utf8')) as {
  exports: Record<string, unknown>;
  dependencies: object;
  peerDependencies: object;
};
const packages = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });

/** Each public module and its source, as package.json lists them. */
const modules = Object.entries(manifest.exports).flatMap(([subpath, target]) =>
  typeof target === 'string' && /^\.\/dist\/(?!bundle\/).*\.js$/.test(target)
    ? [{ name: `thermal-receipt${subpath.slice(1)}`, source: here(target.replace('dist', 'src').replace(/js$/, 'ts')) }]
    : [],
);

const entries = [...modules.map(({ source }) => source), here('src/cli/main.ts'), here('src/pdf/renderer/worker.ts')];

const library: ViteUserConfig = {
  build: {
    lib: { entry: Object.fromEntries(entries.map((source) => [nameOf(source), source])), formats: ['es'] },
    target: 'es2022',
    minify: false,
    rolldownOptions: {
      external: (id) => id.startsWith('node:') || packages.some((name) => id === name || id.startsWith(`${name}/`)),
      preserveEntrySignatures: 'allow-extension',
      // React's 'use client' is kept, which a test checks.
      checks: { moduleLevelDirective: false },
      output: {
        codeSplitting: {
          includeDependenciesRecursively: false,
          groups: [{ name: libraryFiles(), debugName: 'files' }],
        },
        minifyInternalExports: false,
        entryFileNames: '[name].js',
        chunkFileNames: ({ isDynamicEntry }) => (isDynamicEntry ? 'on-demand/[name].js' : '[name].js'),
      },
    },
  },
};

const bundle: ViteUserConfig = {
  base: './',
  build: {
    outDir: 'dist/bundle',
    modulePreload: false,
    license: { fileName: 'LICENSES.md' },
    chunkSizeWarningLimit: 1500,
    rolldownOptions: {
      input: { 'thermal-receipt': 'src/bundle.ts' },
      preserveEntrySignatures: 'strict',
      // The elements load transports on demand, but this entry exports them anyway.
      checks: { ineffectiveDynamicImport: false },
      output: { entryFileNames: '[name].js', chunkFileNames: 'parts/[name]-[hash].js' },
    },
  },
};

/** The bridge as one file, for a computer that has only Node. Optional peers are used if they are installed beside it. */
const program: ViteUserConfig = {
  ssr: { noExternal: true, external: Object.keys(manifest.peerDependencies) },
  build: {
    ssr: 'src/cli/main.ts',
    emptyOutDir: false,
    target: 'node20',
    license: { fileName: 'program-licenses.md' },
    rolldownOptions: { output: { entryFileNames: 'thermal-receipt.mjs', codeSplitting: false } },
  },
};

/** The demo and the unit tests use the package by its name, straight from the source. */
const development: ViteUserConfig = {
  root: 'demo',
  base: './',
  resolve: { alias: modules.map(({ name, source }) => ({ find: new RegExp(`^${name}$`), replacement: source })) },
  build: { chunkSizeWarningLimit: 1500 },
  // By default, Vitest leaves one core free, which is half of a small machine.
  test: { root: here('.'), include: ['{src,demo,tools}/**/*.test.ts'], testTimeout: 60_000, maxWorkers: '100%' },
};

const modes: Record<string, ViteUserConfig> = { library, bundle, program };

export default ({ mode }: { mode: string }): ViteUserConfig => ({
  plugins: [
    pdfAssets(),
    embeddedAssets(),
    compactCss(),
    woff2WithoutEval(),
    serveApiReference(),
    mode === 'library' && keepWorkerUrl(),
  ],
  ...(modes[mode] ?? development),
});
