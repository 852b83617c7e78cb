import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** The README and the manual. */
export const pages = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)]
  .filter((path) => path.endsWith('.md'))
  .map((path) => ({ path, text: readFileSync(join(ROOT, path), 'utf8') }));

/** Their code blocks in some languages. A block that opens with "ts run" is run as well as compiled. */
export function examples(...languages) {
  return pages.flatMap(({ path, text }) =>
    [...text.matchAll(/^```(\w+)( run)?\n([^]*?)^```/gm)]
      .map(([, language, run, code], i) => ({ name: `${path}, block ${i + 1}`, language, run: Boolean(run), code }))
      .filter(({ language }) => languages.includes(language)),
  );
}

/** The TypeScript code blocks in the doc comments of src/. */
export function commentExamples() {
  const paths = readdirSync(join(ROOT, 'src'), { recursive: true }).filter((path) => path.endsWith('.ts'));
  return paths.flatMap((path) =>
    [...readFileSync(join(ROOT, 'src', path), 'utf8').matchAll(/^ +\* ```(tsx?)\n([^]*?)^ +\* ```/gm)].map(
      ([, language, code], i) => ({
        name: `src/${path}, example ${i + 1}`,
        language,
        code: code.replace(/^ +\*/gm, ''),
      }),
    ),
  );
}
