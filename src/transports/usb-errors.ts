import { ignore, messageOf, PrintError } from '../support/errors.js';
import { lazy } from '../support/lazy.js';
import { currentPlatform, type Platform } from './errors.js';

const loadRemedies = lazy('the advice on USB devices', () => import('./usb-remedies.js'));

/** The error, with this system's remedy, for a device that cannot be opened or whose interface cannot be claimed. */
export async function usbAccessError(
  step: 'open' | 'claim',
  device: USBDevice,
  cause: unknown,
  platform: Platform = currentPlatform(),
): Promise<PrintError> {
  // The error must keep its code offline, where the remedies may fail to load.
  const remedy = (await loadRemedies().catch(ignore))?.usbRemedy(step, device, platform) ?? '';
  const what = step === 'open' ? 'The system refused to open' : 'Something else holds';
  return new PrintError('access-denied', `${what} the USB printer (${messageOf(cause)}). ${remedy}`.trimEnd(), {
    cause,
  });
}
