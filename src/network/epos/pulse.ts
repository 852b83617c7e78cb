import { xmlElement } from '../../support/xml.js';

/** The service has pulses of 100 to 500 ms, in steps of 100. The length is rounded up, so that the drawer still opens. */
export function pulseElement(drawer: number, milliseconds = 100): string {
  const steps = Math.min(5, Math.max(1, Math.ceil(milliseconds / 100)));
  return xmlElement('pulse', { drawer: `drawer_${drawer}`, time: `pulse_${steps}00` });
}
