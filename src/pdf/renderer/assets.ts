// The fonts, character maps and decoders that PDF.js asks for. They are modules, so no bundler has to copy a folder.
import groups from 'embedded:pdf-assets';
import { fromBase64 } from '../../support/bytes.js';
import { lazy } from '../../support/lazy.js';

const loaders = new Map(
  groups.flatMap(({ files, load }) => {
    const loadGroup = lazy('the fonts and decoders for PDF', load);
    return files.map((file) => [file, loadGroup] as const);
  }),
);

/**
 * Makes the class through which PDF.js fetches its files. PDF.js goes on without one that fails to load, and would leave
 * text out, so each such failure is also passed to `onFailure`.
 */
export function assetFactory(onFailure: (error: unknown) => void): object {
  return class {
    async fetch({ filename }: { filename: string }): Promise<Uint8Array> {
      const loading = loaders.get(filename)?.();
      if (!loading) throw new Error(`${filename} is not supplied.`);
      loading.catch(onFailure);
      return fromBase64((await loading).default[filename]);
    }
  };
}
