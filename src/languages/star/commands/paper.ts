import { command, type Traits } from '../../table/command.js';
import { choice, counted, decimal, i16, u16, u8, until } from '../../table/fields.js';

const page: Traits = { feature: 'ESC GS P' };

/** Feeding, cutting and StarPRNT's page mode. */
export const paperCommands = {
  lineFeed: command('LF', 'Print and feed a line'),
  carriageReturn: command('CR', 'Carriage return'),
  feedLines: command('ESC a', 'Print and feed lines', { lines: u8([1, 127]) }),
  lineSpacing: command('ESC z', 'Lines of 3 mm (0) or 4 mm (1)', { spacing: choice([0, 1]) }),
  narrowLineSpacing: command('ESC 0', 'Lines of 3 mm'),
  feedQuarters: command('ESC J', 'Print and feed, in quarter millimetres', { units: u8([1, 255]) }),
  feed: command('ESC I', 'Print and feed, in dots', { dots: u8([1, 255]) }),
  formFeed: command('FF', 'Feed to the next page or black mark'),
  pageLines: command('ESC C', 'Page length in lines', { lines: u8([1, 127]) }),
  pageLength: command('ESC C NUL', 'Page length in units of 24 mm', { units: u8([1, 22]) }),
  verticalTab: command('VT', 'Feed to the next vertical tab stop'),
  verticalTabStops: command('ESC B', 'Set or clear vertical tab stops', { lines: until(0, 0, 16) }),
  cut: command('ESC d', 'Cut fully (0) or partly (1), or feed to the blade first (2, 3)', { mode: choice([0, 3]) }),

  pageMode: command('ESC GS P 0', 'Enter page mode', {}, page),
  standardMode: command('ESC GS P 1', 'Leave page mode', {}, page),
  pageDirection: command('ESC GS P 2', 'Direction of text in page mode', { direction: choice([0, 3]) }, page),
  pageArea: command(
    'ESC GS P 3',
    'Print area in page mode',
    { x: u16(), y: u16(), width: u16([1, 65535]), height: u16([1, 65535]) },
    page,
  ),
  verticalPosition: command('ESC GS P 4', 'Move to a baseline in page mode', { dots: u16() }, page),
  verticalMove: command('ESC GS P 5', 'Move the baseline in page mode', { dots: i16 }, page),
  printPage: command('ESC GS P 6', 'Print the page and keep it', {}, page),
  finishPage: command('ESC GS P 7', 'Print the page and leave page mode', {}, page),
  clearArea: command('ESC GS P 8', 'Erase the print area', {}, page),
};

const ending = decimal([0, 3], 8, 9, 12, 13, 36, 37);
const amount = decimal([0, 65535]);
const row = { data: counted(2, 1, 65535) };

/** Raster mode, the only one that a TSP100 has. Its endings are 1 (none), 3 (tear bar), 9 (full cut) and 13 (partial cut). */
export const rasterCommands = {
  rasterInitialize: command('ESC * r R', 'Reset raster settings'),
  rasterEnter: command('ESC * r A', 'Enter raster mode', {}, { rasterAfter: true }),
  rasterQuit: command('ESC * r B', 'Leave raster mode', {}, { rasterAfter: false }),
  rasterClear: command('ESC * r C', 'Drop rows that are not printed yet'),
  rasterDrawer: command('ESC * r D', 'Open drawer 1, 2 or both (3)', { drawers: decimal([0, 3]) }),
  rasterEndMode: command('ESC * r E', 'What ESC FF EOT does', { mode: ending }),
  rasterFeedMode: command('ESC * r F', 'What ESC FF NUL does', { mode: ending }),
  rasterPageLength: command('ESC * r P', 'Page length in dots, or 0 for none', { dots: amount }),
  rasterQuality: command('ESC * r Q', 'Fast (0), normal (1) or fine (2)', { quality: decimal([0, 2]) }),
  rasterLeftMargin: command('ESC * r m l', 'Left margin in bytes', { bytes: amount }),
  rasterRightMargin: command('ESC * r m r', 'Right margin in bytes', { bytes: amount }),
  rasterTopMargin: command('ESC * r T', 'Top margin', { margin: decimal([0, 2]) }),
  rasterColor: command('ESC * r K', 'Colour', { color: decimal([0, 3]) }),
  rasterRow: command('b', 'A row of dots, then a feed', row, { rasterOnly: true }),
  rasterOverlay: command('k', 'A row of dots, without a feed', row, { rasterOnly: true }),
  rasterFeed: command('ESC * r Y', 'Feed', { dots: amount }),
  rasterFormFeed: command('ESC FF NUL', 'End the page'),
  rasterEnd: command('ESC FF EOT', 'End the document'),
};
