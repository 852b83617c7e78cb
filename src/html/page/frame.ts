import { PrintError } from '../../support/errors.js';
import type { Size } from '../css/syntax.js';

export type FrameWindow = Window & typeof globalThis;

/** A document of its own that nobody sees, and in which no script can run. */
export interface Frame {
  window: FrameWindow;
  close(): void;
}

export function openFrame({ width, height }: Size): Frame {
  const host = document.createElement('div');
  host.inert = true;
  host.style.cssText = ['all:initial', 'position:fixed', 'top:0', 'left:0', 'contain:strict', 'visibility:hidden']
    .map((declaration) => `${declaration}!important`)
    .join(';');
  const frame = document.createElement('iframe');
  frame.sandbox.add('allow-same-origin');
  frame.style.cssText = `width:${width}px;height:${height}px;border:0.01px solid`;
  // In a closed shadow root, neither the page's selectors nor its list of frames know of it.
  host.attachShadow({ mode: 'closed' }).append(frame);
  document.documentElement.append(host);
  // The thinnest border is one pixel of the screen. Undoing that scale makes every screen and zoom lay out alike.
  frame.style.zoom = String(parseFloat(getComputedStyle(frame).borderTopWidth) || 1);
  frame.style.border = '0';
  frame.getBoundingClientRect();

  const window = frame.contentWindow as FrameWindow;
  try {
    // A blank frame is in quirks mode. Opening it ends that, and writes nothing that Trusted Types could refuse.
    window.document.open();
    window.stop();
    // In WebKit, a document without a root matches no media query.
    window.document.replaceChildren(window.document.createElement('html'));
  } catch (cause) {
    host.remove();
    throw new PrintError('unsupported', 'HTML cannot be laid out in a sandboxed page without allow-same-origin.', {
      cause,
    });
  }
  return { window, close: () => host.remove() };
}
