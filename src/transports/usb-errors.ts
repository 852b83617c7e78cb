import { hex } from '../support/bytes.js';
import { messageOf, PrintError } from '../support/errors.js';
import { currentPlatform, type Platform } from './errors.js';

const OTHER_TAB = 'Close any other tab or program that uses the printer.';

/** The error, with this system's remedy, for a device that cannot be opened or whose interface cannot be claimed. */
export function usbAccessError(
  step: 'open' | 'claim',
  device: USBDevice,
  cause: unknown,
  platform: Platform = currentPlatform(),
): PrintError {
  const rule = `SUBSYSTEM=="usb", ATTR{idVendor}=="${hex(device.vendorId, 4)}", ATTR{idProduct}=="${hex(device.productId, 4)}", MODE="0660", TAG+="uaccess"`;
  const remedies: Record<Platform, string> = {
    linux:
      step === 'open'
        ? `Put this udev rule in /etc/udev/rules.d/70-receipt-printer.rules and plug the printer in again: ${rule}`
        : `${OTHER_TAB} If there is none, the usblp driver holds it: unbind it with "sudo modprobe -r usblp".`,
    windows: `Windows' print driver owns the device. Bind it to WinUSB (for example with Zadig), or use the vendor's virtual COM port with Web Serial. ${OTHER_TAB}`,
    macos: `${OTHER_TAB} If there is none, remove the printer from Printers & Scanners, whose driver holds it.`,
    chromeos: `${OTHER_TAB} On a managed device, allow it with the WebUsbAllowDevicesForUrls policy.`,
    android: `${OTHER_TAB} Then plug it in again, and allow the browser to use it when Android asks.`,
  };
  const what = step === 'open' ? 'The system refused to open' : 'Something else holds';
  return new PrintError('access-denied', `${what} the USB printer (${messageOf(cause)}). ${remedies[platform]}`, {
    cause,
  });
}
