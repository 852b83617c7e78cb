import DOMPurify from 'dompurify';

const SETTINGS = ['cut', 'copies', 'density', 'speed', 'font-family', 'draw', 'dir', 'align', 'style'];

/** Puts markup into a receipt, without anything that could run or restyle the page. It may be a whole document. */
export function fillReceipt(receipt: HTMLElement, markup: string): void {
  const page = DOMPurify.sanitize(markup, {
    RETURN_DOM: true,
    WHOLE_DOCUMENT: true,
    FORBID_TAGS: ['style', 'thermal-printer', 'form'],
    ADD_TAGS: ['use'],
    ADD_ATTR: ['leader', 'dither', 'value'],
    ADD_URI_SAFE_ATTR: ['font-family', 'hex'],
    CUSTOM_ELEMENT_HANDLING: { tagNameCheck: /./, attributeNameCheck: /^(?!on)[a-z-]+$/ },
  }) as HTMLElement;
  const body = page.querySelector('body') as HTMLElement;
  const root = body.querySelector('thermal-receipt') ?? body;
  for (const name of SETTINGS) {
    const value =
      root.getAttribute(name) ?? (name === 'dir' ? (body.getAttribute(name) ?? page.getAttribute(name)) : null);
    if (value === null) receipt.removeAttribute(name);
    else receipt.setAttribute(name, value);
  }
  receipt.replaceChildren(...root.childNodes);
}
