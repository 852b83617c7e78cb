import type { Printer } from 'thermal-receipt';

export type Lamp = [label: string, level: 'good' | 'poor' | 'bad' | 'unknown'];

const ERRORS = { cutter: 'Cutter jam', jam: 'Paper jam', overheated: 'Cooling down', unrecoverable: 'Printer fault' };

const SILENCES: Record<Exclude<Printer['contact'], 'answering'>, Lamp> = {
  away: ['Silent', 'bad'],
  unheard: ['Never answered', 'poor'],
  'one-way': ['Cannot answer', 'unknown'],
};

function sensorLamps({ coverOpen, paper, drawerOpen }: Printer['status']): Lamp[] {
  const door = (name: string, open: boolean | undefined, level: Lamp[1]): Lamp => {
    if (open === undefined) return [`${name} unknown`, 'unknown'];
    return open ? [`${name} open`, level] : [`${name} closed`, 'good'];
  };
  const paperLevel = ({ ok: 'good', low: 'poor', out: 'bad', unknown: 'unknown' } as const)[paper ?? 'unknown'];
  return [
    door('Cover', coverOpen, 'bad'),
    [`Paper ${paper ?? 'unknown'}`, paperLevel],
    door('Drawer', drawerOpen, 'poor'),
  ];
}

/**
 * Gives the lamps for a printer's status. A status from before the printer stopped answering is not shown as current.
 */
export function lampsOf({ state, contact, status }: Printer): Lamp[] {
  if (state !== 'connected') return [['Link lost', 'bad'], ...sensorLamps({})];
  if (contact !== 'answering') return [SILENCES[contact], ...sensorLamps({})];
  if (status.error) return [[ERRORS[status.error], 'bad'], ...sensorLamps(status)];
  if (status.online === undefined) return [['Answering', 'good'], ...sensorLamps(status)];
  return [status.online ? ['Online', 'good'] : ['Offline', 'bad'], ...sensorLamps(status)];
}
