// The files of pdfjs-dist that it would fetch by URL, as modules that load on demand.
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Plugin } from 'vite';

const PACKAGE = dirname(createRequire(import.meta.url).resolve('pdfjs-dist/package.json'));

/** A file goes to the first group that matches it. A PDF that needs one file of a group often needs another. */
const GROUPS: [name: string, folder: string, files: RegExp][] = [
  ['sans-italic', 'standard_fonts', /^Liberation.*Italic/],
  ['sans', 'standard_fonts', /^Liberation/],
  ['serif', 'standard_fonts', /^FoxitSerif/],
  ['mono', 'standard_fonts', /^FoxitFixed/],
  ['symbols', 'standard_fonts', /^Foxit/],
  ['simplified-chinese', 'cmaps', /GB/],
  ['traditional-chinese', 'cmaps', /CNS|B5/],
  ['korean', 'cmaps', /KS|Korea/],
  ['japanese', 'cmaps', /\.bcmap$/],
  // The decoders for fax and JBIG2 pictures need no wasm, because PDF.js also has them in JavaScript.
  ['jpeg-2000', 'wasm', /^openjpeg\.wasm$/],
];

function filesOf([name, folder]: (typeof GROUPS)[number]): string[] {
  const groupOf = (file: string): string | undefined =>
    GROUPS.find(([, other, pattern]) => other === folder && pattern.test(file))?.[0];
  return readdirSync(join(PACKAGE, folder)).filter((file) => groupOf(file) === name);
}

function index(): string {
  const entries = GROUPS.map(
    (group) => `{ files: ${JSON.stringify(filesOf(group))}, load: () => import('embedded:pdf-${group[0]}') }`,
  );
  return `export default [${entries.join()}];`;
}

function contents(group: (typeof GROUPS)[number]): string {
  const files = filesOf(group).map((file) => [file, readFileSync(join(PACKAGE, group[1], file), 'base64')]);
  return `export default ${JSON.stringify(Object.fromEntries(files))};`;
}

/** The licences that the files of each folder come with. */
function notices(): string {
  const folders = new Set(GROUPS.map(([, folder]) => folder));
  return [...folders]
    .flatMap((folder) => readdirSync(join(PACKAGE, folder)).map((file) => `${folder}/${file}`))
    .filter((path) => /LICENSE(?!.*(JBIG2|QCMS))/.test(path))
    .map((path) => `pdfjs-dist/${path}\n\n${readFileSync(join(PACKAGE, path), 'utf8')}`)
    .join('\n\n');
}

export function pdfAssets(): Plugin {
  const modules = new Map<string, () => string>([
    ['\0embedded:pdf-assets', index],
    ...GROUPS.map((group) => [`\0embedded:pdf-${group[0]}`, () => contents(group)] as const),
  ]);
  return {
    name: 'pdf-assets',
    resolveId: (id) => (modules.has(`\0${id}`) ? `\0${id}` : undefined),
    load: (id) => modules.get(id)?.(),
    generateBundle(): void {
      if (this.getModuleInfo('\0embedded:pdf-assets'))
        this.emitFile({ type: 'asset', fileName: 'NOTICES-pdf.txt', source: notices() });
    },
  };
}

/**
 * The library's `new Worker(new URL(…, import.meta.url))` is meant for the app's bundler. Vite would follow it now, and
 * copy PDF.js into dist/, so it is hidden during the build.
 */
export function keepWorkerUrl(): Plugin {
  const [written, hidden] = ['import.meta.url', '__IMPORT_META_URL__'];
  return {
    name: 'keep-worker-url',
    enforce: 'pre',
    transform: (code, id) => (id.endsWith('/start-worker.ts') ? code.replace(written, hidden) : undefined),
    renderChunk: (code) => (code.includes(hidden) ? code.replace(hidden, written) : undefined),
  };
}
