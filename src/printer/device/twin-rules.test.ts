import { expect, test } from 'vitest';
import { judgeCandidate, twinCount } from './twin-rules.js';

const ONE_OF_TWO = {
  origin: 'new',
  count: 2,
  ruledOut: 0,
  isRemembered: false,
  knowsSerialNumber: false,
  serialNumbersSeen: 0,
};

test.each([
  ['a new device that may be either twin', {}, 'needs-click'],
  ['a device without twins', { count: 1 }, 'ours'],
  ['the device that a person chose', { origin: 'chosen' }, 'ours'],
  ['the same device object as before', { origin: 'same' }, 'ours'],
  ['a new device whose twin has stayed plugged in', { ruledOut: 1 }, 'ours'],
  ['one of three, with one ruled out', { count: 3, ruledOut: 1 }, 'needs-click'],
  ["a new page's guess among twins", { isRemembered: true, origin: 'same', ruledOut: 1 }, 'needs-click'],
  ["a new page's guess without twins", { isRemembered: true, count: 1 }, 'ours'],
  ["a person's choice on a new page", { isRemembered: true, origin: 'chosen' }, 'ours'],
  ['twins with different serial numbers', { knowsSerialNumber: true, serialNumbersSeen: 2 }, 'ask-serial-number'],
  ['clones that give the same serial number', { knowsSerialNumber: true, serialNumbersSeen: 1 }, 'needs-click'],
  ['twins whose numbers differ, when ours is not known', { serialNumbersSeen: 2 }, 'needs-click'],
])('%s', (_, facts, verdict) => {
  expect(judgeCandidate({ ...ONE_OF_TWO, ...facts })).toBe(verdict);
});

test.each([
  ['a twin that is off still counts', 'new', 1, 2, 2],
  ['a further twin raises the count', 'same', 3, 2, 3],
  ["a person's choice starts the count again", 'chosen', 1, 2, 1],
])('%s', (_, origin, count, stored, expected) => {
  expect(twinCount({ origin, count }, stored)).toBe(expected);
});
