// Loads the style sheets, fonts and pictures of a receipt. An SVG image cannot load files itself, so each becomes text
// or a data URL.
import { decode } from '../../image/decode.js';
import { isCrossOrigin } from '../../image/failure.js';
import { systemClock, withDeadline } from '../../support/clock.js';
import { messageOf, quote } from '../../support/errors.js';
import type { Warnings } from '../../support/warnings.js';
import type { HtmlCopy, Images } from '../copy/types.js';
import { DEADLINE_MS, Downloads, noAnswer } from './downloads.js';

/** No paper has more dots across than this, so a wider picture is reduced to this width. */
const WIDEST = 1024;

const downloads = new Downloads(systemClock);

export function resolveAddress(address: string, base: string): string {
  return address.startsWith('data:') || !URL.canParse(address, base) ? address : new URL(address, base).href;
}

async function fetchOk(address: string, signal?: AbortSignal): Promise<Response> {
  const response = await fetch(address, { signal });
  if (!response.ok) throw new Error(`HTTP ${response.status}`);
  return response;
}

async function fetchSheet(address: string, signal: AbortSignal): Promise<string> {
  const response = await fetchOk(address, signal);
  // The server of a single-page app answers any address with its page.
  if (response.headers.get('content-type')?.includes('html')) throw new Error('it is a web page');
  return response.text();
}

async function fetchAsData(address: string, signal?: AbortSignal): Promise<string> {
  const blob = await (await fetchOk(address, signal)).blob();
  const reader = new FileReader();
  return new Promise((resolve, reject) => {
    reader.onload = (): void => resolve(reader.result as string);
    reader.onerror = (): void => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

/**
 * Resolves to whether the image has loaded. It uses both events and `decode()`: `decode()` can wait for a paint that a
 * hidden tab never makes, and WebKit calls no listener in a frame where scripts are off.
 */
export function whenLoaded(image: HTMLImageElement): Promise<boolean> {
  return new Promise((resolve) => {
    image.addEventListener('load', () => resolve(true));
    image.addEventListener('error', () => resolve(false));
    // The event gets a task's time to come first. Chromium keeps more memory for a frame that closes before it.
    image
      .decode()
      .then(
        () => true,
        () => image.naturalWidth > 0,
      )
      .then((isLoaded) => setTimeout(resolve, 0, isLoaded));
  });
}

/** Turns a picture into a data URL. If its resolution is changed, an SVG around it keeps its size in the layout. */
function drawnAsData(image: HTMLImageElement, isVector: boolean): string {
  const { naturalWidth: width, naturalHeight: height } = image;
  const canvas = document.createElement('canvas');
  canvas.width = isVector ? WIDEST : Math.min(width, WIDEST);
  canvas.height = Math.max(1, Math.round((height * canvas.width) / width));
  const context = canvas.getContext('2d', { willReadFrequently: true }) as CanvasRenderingContext2D;
  context.imageSmoothingQuality = 'high';
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  const data = canvas.toDataURL();
  if (canvas.width === width) return data;
  const size = `width="${width}" height="${height}" preserveAspectRatio="none"`;
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" ${size}><image ${size} href="${data}"/></svg>`;
  return `data:image/svg+xml;base64,${btoa(svg)}`;
}

/** Each method gives undefined, and a warning, for a file that cannot be read. */
export class Resources {
  readonly #kept: HtmlCopy['files'];
  readonly #images: Images;
  readonly #warnings: Warnings;
  readonly #loads = new Map<string, Promise<string>>();
  readonly #downloadSheet = downloads.withSharedDeadline(fetchSheet);
  readonly #downloadFont = downloads.withSharedDeadline(fetchAsData);

  constructor(kept: HtmlCopy['files'], images: Images, warnings: Warnings) {
    this.#kept = kept;
    this.#images = images;
    this.#warnings = warnings;
  }

  async sheet(address: string, fallback?: string): Promise<string | undefined> {
    return this.#load(address, this.#downloadSheet).catch(
      (cause) => fallback ?? this.warn('style sheet', address, cause, 'its rules were left out'),
    );
  }

  /**
   * Unlike the other methods, this one rejects and gives no warning, because the font may have other addresses to try.
   */
  async font(address: string): Promise<string> {
    return address.startsWith('data:') ? address : this.#load(address, this.#downloadFont);
  }

  async picture(address: string): Promise<string | undefined> {
    if (address.startsWith('data:')) return address;
    const read = (): Promise<string> => withDeadline(systemClock, DEADLINE_MS, this.#readPicture(address), noAnswer);
    return this.#load(address, read).catch((cause) => this.warn('picture', address, cause, 'it was left out'));
  }

  warn(kind: string, address: string, cause: unknown, consequence: string): undefined {
    const remedy = isCrossOrigin(address)
      ? 'It is on another origin, which must allow it with a CORS header; or serve it from this one.'
      : "Check its address, and the page's Content Security Policy.";
    this.#warnings.add(
      'unreadable',
      `The ${kind} ${quote(address)} could not be read (${messageOf(cause)}), so ${consequence}. ${remedy}`,
    );
    return undefined;
  }

  async #load(address: string, read: (address: string) => Promise<string>): Promise<string> {
    if (Object.hasOwn(this.#kept, address)) return this.#kept[address];
    const load = this.#loads.get(address) ?? read(address);
    this.#loads.set(address, load);
    return (this.#kept[address] = await load);
  }

  async #readPicture(address: string): Promise<string> {
    const isVector = /\.svg(?:$|[?#])/i.test(address);
    const held = this.#images.get(address) ?? [];
    // An SVG is fetched as a file, because drawing it would blur it and give it a fixed size. An address without a
    // picture's extension may be an SVG too.
    const mayBeVector = isVector || (!held.length && !/\.(png|jpe?g|gif|webp|avif|bmp)(?:$|[?#])/i.test(address));
    const file = mayBeVector ? await fetchAsData(address).catch(() => '') : '';
    if (file.startsWith('data:image/svg')) return file;
    for (const image of held) {
      const isReadable = image.crossOrigin !== null || !isCrossOrigin(address);
      if (!image.complete && address.startsWith('blob:') && !image.isConnected) await whenLoaded(image);
      if (isReadable && image.complete && image.naturalWidth && image.currentSrc === address && !image.srcset)
        return drawnAsData(image, isVector);
    }
    return drawnAsData((await decode(address, undefined)) as HTMLImageElement, isVector);
  }
}
