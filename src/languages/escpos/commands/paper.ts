import { command } from '../../table/command.js';
import { choice, flag, i16, key, u16, u8 } from '../../table/fields.js';

/** Feeding, cutting, page mode and stations. */
export const paperCommands = {
  lineFeed: command('LF', 'Print and feed a line'),
  carriageReturn: command('CR', 'Carriage return'),
  feed: command('ESC J', 'Print and feed', { units: u8() }),
  feedLines: command('ESC d', 'Print and feed lines', { lines: u8() }),
  reverseLines: command('ESC e', 'Print and feed lines backwards', { lines: u8() }),
  defaultLineSpacing: command('ESC 2', 'Default line spacing'),
  lineSpacing: command('ESC 3', 'Line spacing', { units: u8() }),
  feedToMark: command('GS FF', 'Feed to the black mark'),
  cut: command('GS V', 'Cut fully (0) or partly (1)', { mode: key(choice([0, 1])) }),
  feedAndCut: command('GS V', 'Feed to the blade and further, then cut fully (65) or partly (66)', {
    mode: key(u8(65, 66, 97, 98, 103, 104)),
    units: u8(),
  }),
  fullCut: command('ESC i', 'Cut (old form)'),
  partialCut: command('ESC m', 'Cut partly (old form)'),

  pageMode: command('ESC L', 'Enter page mode'),
  standardMode: command('ESC S', 'Leave page mode and drop the page'),
  formFeed: command('FF', 'Print the page and leave page mode'),
  printPage: command('ESC FF', 'Print the page and keep it'),
  clearArea: command('CAN', 'Erase the print area'),
  pageDirection: command('ESC T', 'Direction of text in page mode', { direction: choice([0, 3]) }),
  pageArea: command('ESC W', 'Print area in page mode', {
    x: u16(),
    y: u16(),
    width: u16([1, 65535]),
    height: u16([1, 65535]),
  }),
  verticalPosition: command('GS $', 'Move to a baseline in page mode', { units: u16() }),
  verticalMove: command('GS \\', 'Move the baseline in page mode', { units: i16 }),

  journalTab: command('RS', 'Move to the start of the journal'),
  station: command('ESC c 0', 'Print on the journal (1), the receipt (2) or both (3)', { stations: u8([1, 3]) }),
  settingStation: command('ESC c 1', 'Station that spacing and margins are set for', { stations: u8([1, 3]) }),
  sameOnBoth: command('ESC z', 'Print the same on both stations', { on: flag }),
};
