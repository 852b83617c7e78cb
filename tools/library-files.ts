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
 * What a first receipt loads on demand. With all that it imports, it goes into two files: `parts/layout` and
 * `parts/escpos`. A bundler would otherwise cut it into a dozen chunks, wherever another part shares a module.
 */
const FIRST_RECEIPT = ['job/compile', 'languages/escpos/language'];

function importsOf(roots: string[], graph: Graph): Set<string> {
  const found = new Set(roots.map((root) => `${SOURCE}${root}.ts`));
  for (const id of found) for (const imported of graph.getModuleInfo(id)?.importedIds ?? []) found.add(imported);
  return found;
}

/** A module's path in src/, without its extension. */
export const nameOf = (id: string): string => normalizePath(id).slice(SOURCE.length, -'.ts'.length);

export function libraryFiles(): (id: string, graph: Graph) => string | undefined {
  let eager: Set<string> | undefined;
  let onDemand: Set<string> | undefined;
  return (id, graph) => {
    eager ??= importsOf(EAGER, graph);
    onDemand ??= importsOf(FIRST_RECEIPT, graph);
    // The one side effect needs a file of a known name, for "sideEffects" in package.json.
    if (nameOf(id) === 'elements/index') return 'elements/register';
    if (graph.getModuleInfo(id)?.isEntry) return undefined;
    if (onDemand.has(id) && !eager.has(id)) return id.includes('/languages/escpos/') ? 'parts/escpos' : 'parts/layout';
    if (id.includes('/node_modules/pako/')) return 'embedded/pako';
    if (id.startsWith('\0embedded:')) return `embedded/${id.split(':').pop()}`;
    return id.startsWith(SOURCE) ? nameOf(id) : undefined;
  };
}
