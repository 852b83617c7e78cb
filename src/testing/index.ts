export { VirtualPrinter, type VirtualPrinterOptions } from '../virtual/virtual-printer.js';
export { type BluetoothPlugOptions, FakeBluetooth } from './bluetooth.js';
export { SimulatedClock } from './clock.js';
export { FakeEposPrint, type FakeEposPrintOptions } from './network/epos-print.js';
export { virtualTransport } from './virtual-transport.js';
export { FakeSerial, type SerialPlug, type SerialPlugOptions } from './serial.js';
export { FakeUsb, type Plug, type UsbPlug, type UsbPlugOptions } from './usb.js';
export { FakeWebPrnt } from './network/webprnt.js';
