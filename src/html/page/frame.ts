import { PrintError } from '../../support/errors.js';
import type { Size } from '../css/syntax.js';

export type FrameWindow = Window & typeof globalThis;

/** A hidden `<iframe>` for the layout. No script can run in it. */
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
  // A closed shadow root hides the frame from the page's selectors and from `window.frames`.
  host.attachShadow({ mode: 'closed' }).append(frame);
  document.documentElement.append(host);
  // The thinnest border is one pixel of the screen, so its width gives the screen's scale. Undoing that scale gives the
  // same layout on every screen and at every zoom.
  frame.style.zoom = String(parseFloat(getComputedStyle(frame).borderTopWidth) || 1);
  frame.style.border = '0';
  frame.getBoundingClientRect();

  const window = frame.contentWindow as FrameWindow;
  try {
    // A blank frame is in quirks mode, and `open()` switches it to standards mode. Writing a doctype would too, but
    // Trusted Types could refuse that.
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
