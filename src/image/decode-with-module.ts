// Decodes an image with the app's canvas module. A page needs none of this, so it loads on demand.
import type { CanvasModule } from '../support/canvas.js';
import { imageFailure } from './failure.js';

/** Canvas modules take a file's path and not its URL. Node's own converter is not imported, since bundlers would trip over it. */
function pathOf(fileUrl: string): string {
  const { host, pathname } = new URL(fileUrl);
  return (host && `//${host}`) + decodeURIComponent(pathname).replace(/^\/(?=\w:)/, '');
}

/** `isSimulatedPage` is true under jsdom, where an address such as "/logo.png" leads nowhere. */
export async function decodeWithModule(
  src: string,
  load: Required<CanvasModule>['loadImage'],
  isSimulatedPage: boolean,
): ReturnType<typeof load> {
  try {
    return await load(src.startsWith('file:') ? pathOf(src) : src);
  } catch (cause) {
    if (!isSimulatedPage || src.startsWith('data:')) throw cause;
    const remedy = 'No server stands behind a simulated page: let loadImage in the "canvas" option read its file.';
    throw imageFailure(src, cause, remedy);
  }
}
