// The page's rules for `@media print`, which no computed style shows.

export interface PrintRule {
  selector: string;
  style: CSSStyleDeclaration;
}

const forPrintOnly = (media: MediaList | undefined): boolean =>
  media !== undefined &&
  /print|not screen/.test(media.mediaText) &&
  !/not print|(^|, ?)(only )?(screen|all)/.test(media.mediaText);

/** A CSS rule of any type. Each field exists only on some types. */
type AnyRule = Partial<CSSStyleRule & CSSMediaRule & CSSImportRule>;

function collect(rules: CSSRuleList, isPrint: boolean, outer: string | undefined, found: PrintRule[]): void {
  for (const rule of rules as Iterable<AnyRule>) {
    const { cssRules, styleSheet, media } = rule;
    if (styleSheet) found.push(...rulesOf(styleSheet, isPrint || forPrintOnly(media)));
    if (!isPrint && !cssRules?.length) continue;
    const own = rule.selectorText;
    const selector = own && outer ? own.replaceAll('&', `:is(${outer})`) : (own ?? outer);
    if (isPrint && selector && rule.style) found.push({ selector, style: rule.style });
    if (cssRules) collect(cssRules, isPrint || forPrintOnly(media), selector, found);
  }
}

/** A framework's sheet has thousands of rules, so it is searched again only when their number has changed. */
const known = new WeakMap<CSSStyleSheet, { count: number; rules: PrintRule[] }>();

function rulesOf(sheet: CSSStyleSheet, isPrint: boolean): PrintRule[] {
  let cssRules: CSSRuleList;
  try {
    cssRules = sheet.cssRules;
  } catch {
    // A sheet from another origin cannot be read. Its screen rules still show in computed styles.
    return [];
  }
  let entry = known.get(sheet);
  if (entry?.count !== cssRules.length) {
    known.set(sheet, (entry = { count: cssRules.length, rules: [] }));
    collect(cssRules, isPrint, undefined, entry.rules);
  }
  return entry.rules;
}

export function sheetsOf(tree: Node): CSSStyleSheet[] {
  const { styleSheets = [], adoptedStyleSheets = [] } = tree as Partial<DocumentOrShadowRoot>;
  return [...styleSheets, ...adoptedStyleSheets].filter((sheet) => !sheet.disabled);
}

export function printRulesOf(tree: Node): PrintRule[] {
  return sheetsOf(tree).flatMap((sheet) => rulesOf(sheet, forPrintOnly(sheet.media)));
}
