/**
 * Copies the demo's `@font-face` rules that the receipt names into its page, because `fromHtml` sees only that page's
 * sheets.
 */
export function copyFontFaces(page: Document): void {
  const names = page.querySelector('thermal-receipt')?.getAttribute('font-family');
  if (!names) return;
  const faces = [...document.styleSheets].flatMap(({ cssRules, href }) =>
    [...cssRules]
      .filter((rule) => rule instanceof CSSFontFaceRule)
      .filter(({ style }) => names.includes(style.getPropertyValue('font-family').replaceAll('"', '')))
      .map(({ cssText }) =>
        cssText.replace(
          /url\("([^"]*)"\)/g,
          (_, address: string) => `url("${new URL(address, href ?? location.href)}")`,
        ),
      ),
  );
  if (faces.length) page.head.appendChild(page.createElement('style')).textContent = faces.join('\n');
}
