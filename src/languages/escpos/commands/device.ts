import { command } from '../../table/command.js';
import { bytes, choice, counted, flag, key, rest, u16, u32, u8, where } from '../../table/fields.js';

const address = u32([0, 1023]);
const inMemory = 'ending within 1,024 bytes';

/** Status, identity and everything else that is answered. */
export const queryCommands = {
  realTimeStatus: command('DLE EOT', 'Status, at once', { kind: u8([1, 4]) }),
  recover: command('DLE ENQ', 'Recover from a cutter error and go on (1) or drop the buffer (2)', { mode: u8([0, 2]) }),
  realTimePulse: command(
    'DLE DC4',
    'Drawer pulse, at once, in 100 ms',
    { pin: u8(0, 1), time: u8([1, 8]) },
    { selector: [1] },
  ),
  powerOff: command('DLE DC4', 'Power off', {}, { selector: [2, 1, 8], feature: 'DLE DC4 2' }),
  clearBuffers: command(
    'DLE DC4',
    'Clear the buffers',
    {},
    { selector: [8, 1, 3, 20, 1, 6, 2, 8], feature: 'DLE DC4 8' },
  ),
  allowRealTime: command(
    'GS ( D',
    'Allow or forbid DLE DC4, as pairs of function and switch',
    { pairs: rest(2, 4) },
    { frame: 2, selector: [20] },
  ),
  autoStatus: command('GS a', 'Automatic status', { bits: u8() }),
  status: command('GS r', 'Paper (1) or drawer (2) status, in turn', { kind: choice([1, 2]) }),
  drawerStatus: command('ESC u', 'Drawer status, in turn', { pin: choice([0, 1]) }),
  paperStatus: command('ESC v', 'Paper status, in turn'),
  identify: command('GS I', 'Identity', { kind: u8([1, 3], [49, 51], [65, 69]) }),
  processId: command(
    'GS ( H',
    'Answer with this id when all before it is printed',
    {
      id: where(
        bytes(() => 4),
        'printable',
        (id) => id.every((byte) => byte >= 32 && byte <= 126),
      ),
    },
    { frame: 2, selector: [48, 48] },
  ),
  resetCounter: command('GS g 0', 'Reset a maintenance counter', { counter: u16(20, 21, 50, 70) }, { selector: [0] }),
  readCounter: command(
    'GS g 2',
    'Read a maintenance counter',
    { counter: u16(20, 21, 50, 70, 148, 149, 178, 198) },
    { selector: [0] },
  ),
  writeMemory: command(
    'FS g 1',
    'Write user memory',
    {
      address,
      data: where(
        counted(2, 1, 1024),
        `each 32 or more, ${inMemory}`,
        (data, values) => values.address + data.length <= 1024 && data.every((byte) => byte >= 32),
      ),
    },
    { selector: [0] },
  ),
  readMemory: command(
    'FS g 2',
    'Read user memory',
    { address, length: where(u16([1, 80]), inMemory, (length, values) => values.address + length <= 1024) },
    { selector: [0] },
  ),
};

/** Settings of the mechanism, macros and peripherals. */
export const deviceCommands = {
  nothing: command('NUL', 'Nothing'),
  initialize: command('ESC @', 'Reset all modes'),
  select: command('ESC =', 'Take data (odd) or ignore it (even)', { devices: u8() }),
  pulse: command('ESC p', 'Drawer pulse, in 2 ms', { pin: choice([0, 1]), on: u8(), off: u8() }),
  buzzer: command('ESC B', 'Sound the buzzer, in 50 ms', { times: u8([1, 9]), time: u8([1, 9]) }),
  beep: command('ESC ( A', 'Sound the buzzer in a pattern', { data: rest(3, 6) }, { frame: 2 }),
  paperEndSignal: command('ESC c 3', 'Sensors that signal the end of the paper', { sensors: u8() }),
  paperEndStop: command('ESC c 4', 'Sensors that stop printing', { sensors: u8() }),
  lockButtons: command('ESC c 5', 'Lock the panel buttons', { on: flag }),
  unidirectional: command('ESC U', 'Print in one direction', { on: flag }),
  headMode: command('ESC s', 'Head drive and speed', { bits: u8() }),
  heating: command('ESC 7', 'Heating dots, time and interval', { dots: u8(), time: u8(), interval: u8() }),
  panelDensity: command('DC2 #', 'Density in the low five bits, as 5% steps from 50%; pause in the high three', {
    bits: u8(),
  }),
  density: command('FS I', 'Density, from light to dark', { level: choice([0, 6]) }),
  stationDensity: command('ESC ~', 'Density of a station, in percent (maintenance)', {
    station: key(u8(0, 1)),
    percent: u8([0, 140]),
  }),
  menuSetting: command('ESC DEL', 'Power-on setting (maintenance)', { item: u8([0, 11]), value: u8() }),
  headDensity: command(
    'GS ( K',
    'Density: 250 to 255 lighter, 1 to 6 darker',
    { level: u8([0, 8], [250, 255]) },
    { frame: 2, selector: [49] },
  ),
  speed: command('GS ( K', 'Speed, from slow to fast', { level: choice([0, 14]) }, { frame: 2, selector: [50] }),
  selfTest: command(
    'GS ( A',
    'Test print: hex dump (1), status (2) or pattern (3)',
    { paper: choice([0, 2]), pattern: choice([1, 3]) },
    { frame: 2 },
  ),
  macro: command('GS :', 'Start or end the macro'),
  runMacro: command('GS ^', 'Run the macro', { times: u8(), wait: u8(), mode: u8(0, 1) }),
};
