import { command, type Traits } from '../../table/command.js';
import { choice, counted, digits, u8 } from '../../table/fields.js';

/** Status and everything else that is answered. */
export const queryCommands = {
  autoStatus: command('ESC RS a', 'Automatic status', { mode: choice([0, 3]) }),
  statusFrame: command('ESC ACK SOH', 'Status frame, at once'),
  shortStatus: command('ENQ', 'Status byte 1, at once'),
  paperStatus: command('EOT', 'Status byte 2, at once'),
  checkpoint: command('ETB', 'Count up the ETB counter, in turn'),
  clearCheckpoints: command('ESC RS E', 'Clear the ETB counter', { reserved: choice(0) }),
  version: command('ESC # * LF NUL', 'Model and firmware version'),
};

const presenter: Traits = { feature: 'ESC SYN' };
const autoLogo: Traits = { feature: 'ESC GS /' };
const trigger: Traits = { feature: 'ESC GS g', selector: [0] };
const macro = { data: counted(2, 1, 64) };

/** Settings of the mechanism, and peripherals. */
export const deviceCommands = {
  nothing: command('NUL', 'Nothing'),
  initialize: command('ESC @', 'Reset all modes'),
  cancel: command('CAN', 'Drop what is not printed, and reset all modes'),
  restart: command('ESC ? LF NUL', 'Restart and print the self-test'),
  memorySwitch: command(
    'ESC GS #',
    'Set memory switches; action is the code of W, T, ",", +, -, @ or *',
    { action: u8(87, 84, 44, 43, 45, 64, 42), number: digits(1, 0, 15, 16), value: digits(4, 0, 65535, 16) },
    { suffix: [10, 0] },
  ),
  pulseWidth: command('ESC BEL', 'Pulse of drawer 1, in 10 ms', { on: u8([1, 127]), off: u8([1, 127]) }),
  drawer1: command('BEL', 'Open drawer 1'),
  drawer1Alternative: command('FS', 'Open drawer 1'),
  drawer2: command('SUB', 'Open drawer 2'),
  drawer2Alternative: command('EM', 'Open drawer 2'),
  buzzer: command('ESC GS BEL', 'Sound the buzzer, in 20 ms; this can damage a drawer on that terminal', {
    terminal: choice([1, 2]),
    on: u8([1, 255]),
    off: u8([1, 255]),
  }),
  density: command('ESC RS d', 'Density, from dark to light', { level: choice([0, 6]) }),
  speed: command('ESC RS r', 'Speed, from fast to slow', { level: choice([0, 3]) }),
  documentControl: command('ESC GS ETX', 'Print-end counter and document marks', {
    action: u8([0, 5]),
    high: u8(),
    low: u8(),
  }),
  startPrinting: command('ESC GS g 0', 'Print what is buffered', { reserved: u8(0) }, trigger),
  startTimer: command('ESC GS g 1', 'Wait before printing, in 10 ms', { time: u8() }, trigger),

  retract: command('ESC SYN 0', 'Pull the presented paper back', { reserved: choice(0) }, presenter),
  retractTime: command('ESC SYN 1', 'Pull it back after some half seconds, or never (0)', { time: u8() }, presenter),
  presenterMode: command('ESC SYN 2', 'Presenter mode', { mode: choice([0, 4]) }, presenter),
  presenterCounter: command('ESC SYN 3', 'Ask for a presenter counter', { counter: choice([0, 1]) }, presenter),
  resetPresenterCounters: command('ESC SYN 4', 'Reset the presenter counters', { reserved: choice(0) }, presenter),

  saveAutoLogo: command('ESC GS / W', 'Save the Auto Logo settings', {}, autoLogo),
  resetAutoLogo: command('ESC GS / C', 'Reset the saved Auto Logo settings', {}, autoLogo),
  autoLogo: command('ESC GS / 1', 'Auto Logo off (0), standard (1) or simple (2)', { mode: u8([0, 2]) }, autoLogo),
  autoLogoCharacter: command('ESC GS / 2', 'Command character of Auto Logo', { code: u8(0, [32, 127]) }, autoLogo),
  autoLogoMacro1: command('ESC GS / 3', 'First macro of Auto Logo', macro, autoLogo),
  autoLogoMacro2: command('ESC GS / 4', 'Second macro of Auto Logo', macro, autoLogo),
  autoLogoSwitching: command('ESC GS / 5', 'How the command character is replaced', { mode: u8(0, 1) }, autoLogo),
  autoLogoCut: command('ESC GS / 6', 'Cut partly before Auto Logo', { mode: u8(0, 1) }, autoLogo),

  emulatorWidth: command('ESC US A', 'Width of the print area in millimetres (emulator)', { millimetres: u8() }),
  emulatorCountry: command('ESC US f', 'Single-byte, Japan, China, Taiwan or Korea (emulator)', {
    country: choice([0, 4]),
  }),
  emulatorDelimiter: command('ESC US p', 'Top or bottom of a page or document (emulator)', {
    delimiter: choice([0, 3]),
  }),
};
