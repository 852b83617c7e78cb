import DOMPurify from 'dompurify';
import type { ThermalReceipt } from 'thermal-receipt/elements';
import { PLACE_MARK } from './places.js';

const SETTINGS = [
  'cut',
  'copies',
  'density',
  'speed',
  'font-family',
  'draw',
  'dir',
  'align',
  'style',
  'lang',
  PLACE_MARK,
];
const INHERITED = ['dir', 'lang'];

/** Makes a receipt of markup, without anything that could run. It may be a whole document. It stays off the page. */
export function receiptOf(markup: string): ThermalReceipt {
  const receipt = document.createElement('thermal-receipt');
  const page = DOMPurify.sanitize(markup, {
    RETURN_DOM: true,
    WHOLE_DOCUMENT: true,
    FORBID_TAGS: ['style', 'thermal-printer', 'form'],
    // For the blob: addresses of opened pictures. Those that run script are still refused.
    ALLOW_UNKNOWN_PROTOCOLS: true,
    ADD_TAGS: ['use'],
    ADD_ATTR: ['leader', 'dither', 'value'],
    ADD_URI_SAFE_ATTR: ['font-family', 'hex'],
    CUSTOM_ELEMENT_HANDLING: { tagNameCheck: /./, attributeNameCheck: /^(?!on)[a-z-]+$/ },
  }) as HTMLElement;
  const body = page.querySelector('body') as HTMLElement;
  const root = body.querySelector('thermal-receipt') ?? body;
  for (const name of SETTINGS) {
    const value =
      root.getAttribute(name) ??
      (INHERITED.includes(name) ? (body.getAttribute(name) ?? page.getAttribute(name)) : null);
    if (value !== null) receipt.setAttribute(name, value);
  }
  receipt.replaceChildren(...root.childNodes);
  return receipt;
}
