import type { Paper } from '../../job/snapshot.js';
import { checkLimit } from '../../receipt/limits.js';
import { runInSlices } from '../../support/slices.js';
import type { Warnings } from '../../support/warnings.js';
import type { HtmlCopy, Images, Look } from '../copy/types.js';
import { buildTree } from './build.js';
import type { Size } from '../css/syntax.js';
import { Resources } from '../resources/resources.js';
import { type FitInput, geometryOf, type Layout, placeOnPaper } from '../fit/layout.js';
import { LabelRoom } from '../fit/label.js';
import { fitToPaper } from '../fit/search.js';
import { pixelsAcross, type View } from '../fit/view.js';
import { loadFonts, type WebFont } from '../resources/fonts.js';
import type { FrameWindow } from './frame.js';
import { generateContent } from '../css/generated-content.js';
import { recolorLayout } from '../color/ink.js';
import { warnOfMissingGlyphs, warnOfScriptFonts, warnOfUnprintable } from './warnings.js';
import { paintsOf } from '../color/paints.js';
import { showPictures } from '../resources/pictures.js';
import { PrintCss } from '../css/print-css.js';
import { isolateReceipt, expandScrollAreas } from './isolate.js';
import { FrameStyles } from '../css/frame-styles.js';
import type { Geometry } from '../geometry/measure.js';
import { trimTypedRules } from '../fit/typed-rules.js';
import { withSymbolRows } from '../symbol-rows.js';
import { widenSqueezedBoxes } from '../text/squeezed.js';
import { heightOf } from './tree.js';

/** A receipt that the browser has laid out, in black and white. */
export interface Page {
  root: Element;
  styles: FrameStyles;
  fonts: WebFont[];
  hasShadows: boolean;
  geometry: Geometry;
  view: View;
  paper: Paper;
  warnings: Warnings;
}

export interface PageInput {
  copy: HtmlCopy;
  images: Images;
  paper: Paper;
  window: FrameWindow;
  viewport: Size;
  warnings: Warnings;
  /** Awaited between the stages. The warm-up uses it to give way to the page, and to stop. */
  pause?(): Promise<void>;
}

/** Printer commands take no room in the layout. They are inserted later, between the rows above and below them. */
const COMMANDS = 'qrcode barcode logo feed cut drawer buzzer presenter raw page'.replace(/\w+/g, 'thermal-$&');
const COMMAND_RULES = `${COMMANDS.replaceAll(' ', ',')} { display: block; height: 0 !important; overflow: hidden }`;
/** With a trace of width, two symbols in a flex row have different positions, which tells them from two in a column. */
const SYMBOL_RULES = 'thermal-qrcode, thermal-barcode { min-width: 0.1px }';

/** The text look sets the text anew, so only the exact look searches for a better layout than the template's own. */
async function fit(input: FitInput, look: Look, pause: PageInput['pause']): Promise<Layout> {
  const { styles, paper } = input;
  let geometry = await runInSlices(geometryOf(input));
  await pause?.();
  const measureAgain = async (): Promise<void> => {
    styles.apply();
    geometry = await runInSlices(geometryOf(input));
  };
  if (trimTypedRules(geometry.runs, pixelsAcross(paper), styles)) await measureAgain();
  if (look === 'text') {
    if (widenSqueezedBoxes(input.paints, styles)) await measureAgain();
    return runInSlices(placeOnPaper(input, geometry, styles));
  }
  const withLabel = { ...input, label: await LabelRoom.of(paper, geometry) };
  return runInSlices(fitToPaper(withLabel, await runInSlices(placeOnPaper(withLabel, geometry, styles))));
}

export async function layOutPage(input: PageInput): Promise<Page> {
  const { copy, paper, window, viewport, warnings, pause } = input;
  const { document } = window;
  const files = new Resources(copy.files, input.images, warnings);
  const styles = new FrameStyles(window);
  const css = new PrintCss({
    files,
    viewport,
    names: new Set(copy.names),
    matches: (query) => window.matchMedia(query).matches,
    generates: copy.look === 'text',
  });
  styles.addRules(COMMAND_RULES + SYMBOL_RULES);
  const built = await runInSlices(buildTree(copy.tree, { document, base: copy.base, css, styles, warnings }));
  styles.adopt(document, await css.ofSheets(copy.sheets, built.root));
  await Promise.all(built.loads);
  const { root, hasShadows } = built;
  await pause?.();
  isolateReceipt(built, styles, viewport);
  await pause?.();

  const mayGenerate = hasShadows || /[{;]\s*content\s*:/i.test(styles.pageCss) || root.querySelector('q') !== null;
  const [fonts] = await Promise.all([
    loadFonts(window, css.fontRules, files),
    showPictures(built, copy.base, files, styles),
  ]);
  if (mayGenerate && copy.look === 'text') await runInSlices(generateContent(root, styles));
  const paints = await runInSlices(paintsOf(root, mayGenerate && copy.look === 'exact'));
  const inks = await runInSlices(recolorLayout(paints, styles, warnings));
  const isExpanded = expandScrollAreas(
    paints.filter(({ pseudo }) => !pseudo),
    root,
    styles,
  );
  // New colours make the browser lay the page out again. The text look needs them only if it comes to draw a picture.
  if (isExpanded || copy.look === 'exact') styles.apply();
  await pause?.();

  const fitInput = { tree: built, paints, inks, styles, paper, warnings };
  const { geometry, view } = await fit(fitInput, copy.look, pause);
  await pause?.();
  geometry.inserts = await withSymbolRows(geometry.inserts, paper.width);
  warnOfUnprintable(built.unprintable, warnings);
  if (copy.look === 'exact') {
    checkLimit('dots', Math.ceil(heightOf(view) * view.scale));
    warnOfScriptFonts(geometry.runs, copy.pageFonts, css.fontRules, warnings);
    warnOfMissingGlyphs(geometry.runs, window, paper, warnings);
  }
  return { root, styles, fonts, hasShadows, geometry, view, paper, warnings };
}
