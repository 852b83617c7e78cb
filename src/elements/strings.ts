const requiredStrings = {
  connectUsb: 'Connect USB',
  connectSerial: 'Connect serial',
  connectBluetooth: 'Connect Bluetooth',
  disconnect: 'Disconnect',
  recover: 'Continue',
  unsupported: 'This browser cannot reach a receipt printer. Use Chrome or Edge, or print through the system dialog.',
  notConnected: 'No printer connected',
  connecting: 'Connecting…',
  reconnecting: 'The printer is unplugged or switched off',
  needsClick: 'Choose the printer again',
  ready: 'Ready',
  printing: 'Printing…',
  offline: 'The printer is not ready. Check that it is switched on.',
  coverOpen: 'Close the printer’s cover',
  paperLow: 'The paper is running low',
  paperOut: 'Out of paper. Load a new roll.',
  cutterError: 'The cutter is jammed. Clear it.',
  jamError: 'The paper is jammed. Clear it.',
  overheatedError: 'The printer is cooling down',
  unrecoverableError: 'The printer has a fault. Switch it off and on.',
  genericProfile: 'Model not recognised: using safe settings',
  systemPrint: 'Print…',
  savePng: 'Save as PNG',
  /** Errors come with an English message that names the cause. Return your own for its `code`. */
  error: (error: { code: string; message: string }): string => error.message,
};

/** These are optional in `Strings`, so that a translation which was complete before they were added still compiles. */
const optionalStrings = {
  unheard: 'The printer has not answered. Check its power, its cable and, on a serial port, the baud rate.',
  remoteOnly: 'This browser cannot reach a receipt printer by cable or Bluetooth. Use the network or the bridge.',
  connectNetwork: 'Network printer…',
  connectBridge: 'Bridge…',
  address: 'Printer’s address',
  service: 'Service',
  model: 'Model',
  unknownModel: 'Not known',
  bridgeAddress: 'Bridge’s address, if on another computer',
  bridgeToken: 'Token',
  bridgePort: 'Bridge’s port',
  listPrinters: 'List printers',
  bridgePrinters: 'Connect to',
  connect: 'Connect',
  cancel: 'Cancel',
};

/** Every word that the elements show. Replace any of them through their `strings` property. */
export type Strings = typeof requiredStrings & Partial<typeof optionalStrings>;

export type AllStrings = Required<Strings>;

export function withDefaultStrings(strings: Partial<Strings> | undefined): AllStrings {
  return { ...requiredStrings, ...optionalStrings, ...strings };
}
