import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { ViteUserConfig } from 'vitest/config';
import { embeddedAssets } from './tools/embedded-assets.ts';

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

const library: ViteUserConfig = {
  build: {
    lib: { entry: [...modules.map(({ source }) => source), here('src/cli/main.ts')], formats: ['es'] },
    target: 'es2022',
    minify: false,
    rolldownOptions: {
      external: (id) => id.startsWith('node:') || packages.some((name) => id === name || id.startsWith(`${name}/`)),
      output: {
        preserveModules: true,
        preserveModulesRoot: 'src',
        entryFileNames: ({ name, facadeModuleId }) =>
          `${facadeModuleId?.startsWith('\0') ? `embedded/${facadeModuleId.split(':').pop()}` : name}.js`,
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
    chunkSizeWarningLimit: 1000,
    rolldownOptions: {
      input: { 'thermal-receipt': 'src/bundle.ts' },
      preserveEntrySignatures: 'strict',
      // The elements load transports on demand, but this entry exports them anyway.
      checks: { ineffectiveDynamicImport: false },
      output: { entryFileNames: '[name].js', chunkFileNames: 'parts/[name]-[hash].js' },
    },
  },
};

/** The demo and the unit tests use the package by its name, straight from the source. */
const development: ViteUserConfig = {
  root: 'demo',
  base: './',
  resolve: { alias: modules.map(({ name, source }) => ({ find: new RegExp(`^${name}$`), replacement: source })) },
  build: { chunkSizeWarningLimit: 1000 },
  test: { root: here('.'), include: ['{src,demo,tools}/**/*.test.ts'], testTimeout: 60_000 },
};

const modes: Record<string, ViteUserConfig> = { library, bundle };

export default ({ mode }: { mode: string }): ViteUserConfig => ({
  plugins: [embeddedAssets()],
  ...(modes[mode] ?? development),
});
