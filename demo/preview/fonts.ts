/** A look sees only the document's own sheets, so it is given those of the demo's fonts that it names. */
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
