import type { formStrings } from './thermal-printer/form-strings.js';

const requiredStrings = {
  /** The button that opens the USB chooser. */
  connectUsb: 'Connect USB',
  /** The button that opens the serial chooser. */
  connectSerial: 'Connect serial',
  /** The button that opens the Bluetooth chooser. */
  connectBluetooth: 'Connect Bluetooth',
  /** The button that closes and forgets the printer. */
  disconnect: 'Disconnect',
  /** The button that goes on after a jam has been cleared. */
  recover: 'Continue',
  /** Shown if the browser has none of the offered links. */
  unsupported: 'This browser cannot reach a receipt printer. Use Chrome or Edge, or print through the system dialog.',
  /** Shown while there is no printer. */
  notConnected: 'No printer connected',
  /** Shown while a connection is being made. */
  connecting: 'Connecting…',
  /** Shown while the link is lost. */
  reconnecting: 'The printer is unplugged or switched off',
  /** Shown if a person must choose the printer again. */
  needsClick: 'Choose the printer again',
  /** Shown while the printer is ready. */
  ready: 'Ready',
  /** Shown while a job is being sent. */
  printing: 'Printing…',
  /** Shown if the printer is not ready and gives no reason. */
  offline: 'The printer is not ready. Check that it is switched on.',
  /** Shown while the cover is open. */
  coverOpen: 'Close the printer’s cover',
  /** Shown if the roll is near its end. */
  paperLow: 'The paper is running low',
  /** Shown if the roll is empty. */
  paperOut: 'Out of paper. Load a new roll.',
  /** Shown if the cutter is jammed. */
  cutterError: 'The cutter is jammed. Clear it.',
  /** Shown if the paper is jammed. */
  jamError: 'The paper is jammed. Clear it.',
  /** Shown for a fault that clears by itself. */
  overheatedError: 'The printer is cooling down',
  /** Shown for a fault that needs a restart. */
  unrecoverableError: 'The printer has a fault. Switch it off and on.',
  /** Shown in place of the name of a model that was not recognised. */
  genericProfile: 'Model not recognised: using safe settings',
  /** The button that opens the system's print dialog. */
  systemPrint: 'Print…',
  /** The button that saves the receipt as a picture. */
  savePng: 'Save as PNG',
  /** Errors come with an English message that names the cause. Return your own for its `code`. */
  error: (error: { code: string; message: string }): string => error.message,
};

/** These are optional in `Strings`, so that a translation which was complete before they were added still compiles. */
const optionalStrings = {
  /** Shown if the printer has never answered. */
  unheard: 'The printer has not answered. Check its power, its cable and, on a serial port, the baud rate.',
  /** Shown if the browser can reach only network printers and the bridge. */
  remoteOnly: 'This browser cannot reach a receipt printer by cable or Bluetooth. Use the network or the bridge.',
  /** The button that opens the form for a network printer. */
  connectNetwork: 'Network printer…',
  /** The button that opens the form for the bridge. */
  connectBridge: 'Bridge…',
};

/**
 * Every word that the elements show. Replace any of them through their `strings` property.
 * @interface
 * @example
 * ```ts
 * document.querySelector('thermal-printer')!.strings = { paperOut: 'Kein Papier. Legen Sie eine Rolle ein.' };
 * ```
 */
export type Strings = typeof requiredStrings & Partial<typeof optionalStrings & typeof formStrings>;

/** The form's words are missing here unless the app has given them. */
export type AllStrings = Strings & typeof optionalStrings;

export function withDefaultStrings(strings: Partial<Strings> | undefined): AllStrings {
  return { ...requiredStrings, ...optionalStrings, ...strings };
}
