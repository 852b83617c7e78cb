/** The words of the form for network printers and the bridge. They load with the form. */
export const formStrings = {
  /** The label of the field for a network printer's address. */
  address: 'Printer’s address',
  /** The label of the choice between ePOS-Print and WebPRNT. */
  service: 'Service',
  /** The label of the list of models. */
  model: 'Model',
  /** The entry in that list for a person who does not know the model. */
  unknownModel: 'Not known',
  /** The label of the field for the bridge's address. */
  bridgeAddress: 'Bridge’s address, if on another computer',
  /** The label of the field for the bridge's token. */
  bridgeToken: 'Token',
  /** The label of the field for the bridge's port. */
  bridgePort: 'Bridge’s port',
  /** The button that asks the bridge for its printers. */
  listPrinters: 'List printers',
  /** The label of the bridge's list of printers. */
  bridgePrinters: 'Connect to',
  /** The button that submits a form. */
  connect: 'Connect',
  /** The button that closes a form. */
  cancel: 'Cancel',
};
