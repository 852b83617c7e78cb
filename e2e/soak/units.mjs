// The printers of the soak. `profile` is what the driver is told, and the rest is what the unit really does.

/** As recorded on a common 58 mm clone. */
const CLONE_QUIRKS = [
  'ignores-position-in-line',
  'ignores-move-left',
  'ignores-feed',
  'ignores-feed-and-cut',
  'swallows-line-feed',
  'flat-8-dot-pictures',
  'forgets-barcode-settings',
];

const LABEL = { width: '48mm', height: '40mm' };

/**
 * `confirms`: it answers a marker in turn. `noiseProof`: no stray byte can pass for its last answer.
 * `hidesStops`: when it stops it falls silent, just as with its power off. An answer may then say that the roll ended
 * somewhere in the job. `label` is its stock. Its status proves a label printed only if no fault has come between.
 */
function unit(model, { label, ...more } = {}) {
  const profile = label ? { extends: model, label } : model;
  return { name: model, model, label, profile, confirms: true, noiseProof: true, quirks: [], ...more };
}

export const units = [
  unit('volcora-80'),
  unit('epson-tm-t20'),
  unit('citizen-cbm-262ii'),
  unit('pos-58', { confirms: false }),
  unit('codesoft-tp-290xiii', { noiseProof: false, hidesStops: true }),
  unit('star-tsp650'),
  unit('star-mc-print3'),
  unit('star-tsp100'),
  unit('pos-58', { name: 'clone', confirms: false, quirks: CLONE_QUIRKS }),
  unit('generic-58', { name: 'clone with three statuses', quirks: CLONE_QUIRKS, firmware: { unansweredStatus: [3] } }),
  unit('generic-80', { name: 'clone that answers early', firmware: { answersOnArrival: true } }),
  unit('generic-tspl', { label: LABEL, noiseProof: false }),
  // Its status has 160 bytes, so when replies are split they must come faster than another printer's single byte.
  unit('generic-zpl', { label: LABEL, msPerReplyByte: 0.5 }),
];
