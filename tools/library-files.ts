// Which file of dist/ each module goes to. Most get their own, so that an app's bundler can leave out what is unused.
import { fileURLToPath } from 'node:url';
import { normalizePath } from 'vite';

interface Graph {
  getModuleInfo(id: string): { importedIds: readonly string[]; isEntry: boolean } | null;
}

const SOURCE = normalizePath(fileURLToPath(new URL('../src/', import.meta.url)));

/** What a till has before it prints. None of it may pull a part in early. */
const EAGER = ['index', 'elements/index', 'spool/index'];

/**
 * The files for what common receipts load on demand, and the module that each starts from. A module goes into the first
 * file that imports it. A bundler would otherwise cut this code into a dozen chunks, wherever parts share a module.
 */
const PARTS = {
  'parts/layout': 'job/compile',
  'parts/escpos': 'languages/escpos/encoding',
  'parts/escpos-protocol': 'languages/escpos/language',
  'parts/pictures': 'layout/blocks/pictures',
  'parts/barcodes': 'barcode/symbols',
  'parts/warm-up': 'elements/thermal-receipt/warm-up',
};

function importsOf(roots: string[], graph: Graph): Set<string> {
  const found = new Set(roots.map((root) => `${SOURCE}${root}.ts`));
  for (const id of found) for (const imported of graph.getModuleInfo(id)?.importedIds ?? []) found.add(imported);
  return found;
}

/** A module's path in src/, without its extension. */
export const nameOf = (id: string): string => normalizePath(id).slice(SOURCE.length, -'.ts'.length);

export function libraryFiles(): (id: string, graph: Graph) => string | undefined {
  let eager: Set<string> | undefined;
  let parts: [file: string, modules: Set<string>][] | undefined;
  return (id, graph) => {
    eager ??= importsOf(EAGER, graph);
    parts ??= Object.entries(PARTS).map(([file, root]) => [file, importsOf([root], graph)]);
    // The one side effect needs a file of a known name, for "sideEffects" in package.json.
    if (nameOf(id) === 'elements/index') return 'elements/register';
    if (graph.getModuleInfo(id)?.isEntry) return undefined;
    const [part] = (!eager.has(id) && parts.find(([, modules]) => modules.has(id))) || [];
    // The code that all languages share must not make the others fetch ESC/POS.
    if (part?.includes('escpos') && !id.includes('/escpos/'))
      return part === 'parts/escpos' ? 'parts/layout' : 'parts/protocol';
    if (part) return part;
    if (id.includes('/node_modules/pako/')) return 'embedded/pako';
    if (id.startsWith('\0embedded:')) return `embedded/${id.split(':').pop()}`;
    return id.startsWith(SOURCE) ? nameOf(id) : undefined;
  };
}
