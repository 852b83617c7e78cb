// Shops' receipt templates, and the files that they ask for.
import { createCanvas } from '@napi-rs/canvas';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compile } from 'tailwindcss';

const folder = new URL('../templates/', import.meta.url);
const packaged = (path) => readFileSync(createRequire(import.meta.url).resolve(path));

export const templates = Object.fromEntries(
  readdirSync(folder).map((name) => [name.replace('.html', ''), readFileSync(new URL(name, folder), 'utf8')]),
);

function png(width, height, draw) {
  const canvas = createCanvas(width, height);
  draw(canvas.getContext('2d'));
  return canvas.toBuffer('image/png');
}

const FILES = {
  'bootstrap.css': () => packaged('bootstrap/dist/css/bootstrap.css'),
  'tailwind.css': async () =>
    (await compile(String(packaged('tailwindcss/index.css')))).build(templates.cafe.split(/[\s"]+/)),
  'jsbarcode.js': () => packaged('jsbarcode/dist/JsBarcode.all.min.js'),
  'arabic.woff2': () => packaged('@fontsource/noto-sans-arabic/files/noto-sans-arabic-arabic-400-normal.woff2'),
  'logo.png': () =>
    png(300, 150, (context) => {
      context.lineWidth = 24;
      context.strokeRect(12, 12, 276, 126);
      context.fillRect(110, 50, 80, 50);
    }),
  'photo.png': () =>
    png(400, 100, (context) => {
      const shades = context.createLinearGradient(0, 0, 400, 0);
      shades.addColorStop(0, '#222');
      shades.addColorStop(1, '#ddd');
      context.fillStyle = shades;
      context.fillRect(0, 0, 400, 100);
    }),
};
const TYPES = { css: 'text/css', js: 'text/javascript', woff2: 'font/woff2', png: 'image/png' };

export async function serveFiles(page) {
  for (const [name, make] of Object.entries(FILES))
    await page.route(`**/${name}`, async (route) =>
      route.fulfill({ body: await make(), contentType: TYPES[name.split('.')[1]] }),
    );
}

/** Puts HTML on the page, runs its scripts and waits for its files. */
export function show(page, html) {
  return page.evaluate(async (html) => {
    window.ready = undefined;
    document.body.replaceChildren(document.createRange().createContextualFragment(html));
    const files = [...document.body.querySelectorAll('link, script[src], img')].filter((file) => !file.complete);
    await Promise.all(files.map((file) => new Promise((resolve) => (file.onload = file.onerror = resolve))));
    window.ready?.();
    await document.fonts.ready;
  }, html);
}
