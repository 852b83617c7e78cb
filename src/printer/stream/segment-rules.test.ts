import { expect, test } from 'vitest';
import { planSegment, sendsPicturesUnbroken } from './segment-rules.js';

const LINE_OF_TEXT = {
  usesMarkers: true,
  trustsMarkers: true,
  allowsMarkersInsideJob: true,
  backPressure: true,
  fitsWindow: true,
  spoilsCount: false,
  place: 'outside-picture',
};

test.each([
  // What differs from a line of text for a printer with trusted markers; then waitFor, isMarked and isPaced.
  [{}, 'room', true, false],
  [{ trustsMarkers: false }, 'room', true, true],
  [{ usesMarkers: false, spoilsCount: true }, 'nothing', false, true],
  [{ fitsWindow: false }, 'empty', true, true],
  [{ spoilsCount: true, place: 'in-picture' }, 'empty', true, false],
  [{ place: 'starts-picture' }, 'picture', true, false],
  [{ place: 'in-picture' }, 'nothing', true, false],
  [{ allowsMarkersInsideJob: false }, 'nothing', false, true],
  [{ allowsMarkersInsideJob: false, place: 'starts-picture' }, 'picture', false, true],
  [{ allowsMarkersInsideJob: false, backPressure: false }, 'room', true, false],
])('a segment with %j waits for %s', (facts, waitFor, isMarked, isPaced) => {
  expect(planSegment({ ...LINE_OF_TEXT, ...facts })).toEqual({ waitFor, isMarked, isPaced });
});

const SERIAL = { backPressure: true, isSerialLine: true, usesMarkers: true, trustsMarkers: true };

test.each([
  ['USB', { ...SERIAL, isSerialLine: false }, true],
  ['a link without back-pressure', { backPressure: false }, false],
  ['a serial line that would hide a power cut', SERIAL, false],
  ['that line, to a printer that confirms nothing', { ...SERIAL, usesMarkers: false }, true],
  ['that line, with markers that show a restart', { ...SERIAL, markersDetectRestarts: true }, true],
  ['a handshake line that shows a restart', { ...SERIAL, lineDetectsRestarts: true }, true],
  ['that line, with untrusted markers', { ...SERIAL, lineDetectsRestarts: true, trustsMarkers: false }, false],
])('whether pictures go unbroken over %s', (_, facts, isUnbroken) => {
  expect(Boolean(sendsPicturesUnbroken(facts))).toBe(isUnbroken);
});
