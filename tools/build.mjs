// Builds dist/: the modules, their types, the program, the self-hosted bundle, the elements' manifest and the third-party notices.
import { appendFileSync, chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'vite';
import { runTool } from './run.mjs';

await build({ mode: 'library', logLevel: 'warn' });
await build({ mode: 'program', logLevel: 'warn' });
for (const program of ['dist/cli/main.js', 'dist/thermal-receipt.mjs']) chmodSync(program, 0o755);
await build({ mode: 'bundle', logLevel: 'warn' });
runTool('tsc');
runTool(
  'cem',
  'analyze',
  '--litelement',
  '--quiet',
  '--outdir',
  'dist',
  '--globs',
  'src/elements/{content-elements,thermal-paper,thermal-printer/element,thermal-receipt/element}.ts',
);

// The manifest must point at what is published, and list only what users may use.
const manifest = JSON.parse(
  readFileSync('dist/custom-elements.json', 'utf8').replace(/"\/?src\/([^"]*)\.[tj]s"/g, '"dist/$1.js"'),
);
for (const declaration of manifest.modules.flatMap((module) => module.declarations))
  declaration.members &&= declaration.members.filter(
    ({ name, privacy }) => !/^[#[]/.test(name) && (privacy ?? 'public') === 'public',
  );
writeFileSync('dist/custom-elements.json', JSON.stringify(manifest, null, 2));

const licenceOf = (folder) =>
  readFileSync(`${folder}/${readdirSync(folder).find((name) => /^license/i.test(name))}`, 'utf8');
const notices = [
  [
    'dist/parts/layout.js and dist/embedded/code-pages.js hold the tables of @point-of-sale/codepage-encoder.',
    '@point-of-sale/codepage-encoder',
  ],
  ['dist/parts/layout.js holds the wide characters of get-east-asian-width.', 'get-east-asian-width'],
  ['dist/embedded/pako.js is pako, a port of zlib (Zlib licence, by Jean-loup Gailly and Mark Adler).', 'pako'],
  ['dist/embedded/font-subsetter.js is the subsetter of harfbuzzjs, built from HarfBuzz (Old MIT).', 'harfbuzzjs'],
  [
    'dist/on-demand/decompress.js is the decoder of woff2-encoder, built from woff2 and Brotli (both MIT).',
    'woff2-encoder',
  ],
  ['dist/embedded/cell-font.js is DejaVu Sans Mono, rendered to dots.', 'dejavu-fonts-ttf'],
  [
    'dist/embedded/symbol-writer.js is the writer of zxing-wasm, built from zxing-cpp (Apache-2.0) and Zint (BSD-3-Clause).',
    'zxing-wasm',
  ],
];
writeFileSync(
  'dist/NOTICES.txt',
  notices.map(([what, name]) => `${what}\n\n${licenceOf(`node_modules/${name}`)}`).join('\n\n'),
);

// The program is copied on its own, so it carries the notices of all that is built into it.
const programNotices = ['dist/program-licenses.md', 'dist/NOTICES.txt'].map((file) => readFileSync(file, 'utf8'));
appendFileSync('dist/thermal-receipt.mjs', `\n${programNotices.join('\n').replace(/^/gm, '// ')}\n`);
rmSync('dist/program-licenses.md');
