import '@fontsource/noto-emoji/400.css';
import '@fontsource/noto-sans-arabic/arabic-400.css';
import '@fontsource/noto-sans-devanagari/devanagari-400.css';
import '@fontsource/noto-sans-hebrew/hebrew-400.css';
import '@fontsource/noto-sans-sc/chinese-simplified-400.css';
import '@fontsource/noto-sans-thai/thai-400.css';
import * as core from 'thermal-receipt';
import { bluetooth } from 'thermal-receipt/bluetooth';
import 'thermal-receipt/elements';
import { fromHtml } from 'thermal-receipt/html';
import { Spool } from 'thermal-receipt/spool';
import * as testing from 'thermal-receipt/testing';
import { usb } from 'thermal-receipt/usb';
import { render } from 'thermal-receipt/virtual';

/** Puts markup on the page, and returns its receipt. */
function mount(markup) {
  const main = document.querySelector('main');
  main.setHTMLUnsafe(
    /<thermal-receipt/.test(markup) ? markup : `<thermal-receipt no-preview>${markup}</thermal-receipt>`,
  );
  return main.querySelector('thermal-receipt');
}

/** What a receipt or some markup prints: its lines, the box around its ink, and its warnings. */
async function paperOf(content, profile = 'volcora-80') {
  const job = await (typeof content === 'string' ? mount(content) : content).encode({ profile });
  const { text, image, events, unknown, unsupported } = await render(job);
  const box = { left: Infinity, top: Infinity, right: 0, bottom: 0 };
  let dots = 0;
  let digest = 0;
  for (let i = 0; i < image.width * image.height; i++) {
    if (image.data[i * 4 + 1] > 127) continue;
    const [x, y] = [i % image.width, Math.floor(i / image.width)];
    [box.left, box.top] = [Math.min(box.left, x), Math.min(box.top, y)];
    [box.right, box.bottom] = [Math.max(box.right, x + 1), y + 1];
    digest = (Math.imul(digest, 31) + i) | 0;
    dots++;
  }
  return {
    lines: text ? text.split('\n') : [],
    ink: { ...box, width: box.right - box.left, height: box.bottom - box.top, dots, digest },
    events: events.map(({ type, detail }) => `${type} ${detail}`.trim()),
    warnings: job.warnings,
    problems: [...unknown, ...unsupported],
  };
}

const errorOf = (promise) =>
  promise.then(
    () => undefined,
    ({ code, delivery, message }) => ({ code, delivery, message }),
  );

window.lab = { ...core, ...testing, usb, bluetooth, Spool, fromHtml, render, mount, paperOf, errorOf };
