import { hex } from '../support/bytes.js';
import type { Platform } from './errors.js';

const OTHER_TAB = 'Close any other tab or program that uses the printer.';

/** Says what to do on this system about a device that cannot be opened, or whose interface cannot be claimed. */
export function usbRemedy(step: 'open' | 'claim', device: USBDevice, platform: Platform): string {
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
  return remedies[platform];
}
