import { expect, test } from 'vitest';
import { expired } from './retention.js';

const DAY = 86_400_000;
const job = (id, day, more) => ({ id, state: 'printed', submittedAt: day * DAY, updatedAt: day * DAY, ...more });
const daily = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => job(from + i, from + i));
const forgotten = (records, day, keepDays = 30) =>
  expired(records, day * DAY, keepDays)
    .map(({ id }) => id)
    .reverse();

test('a shop that prints every day forgets ids a day after their time', () => {
  expect(forgotten(daily(100, 133), 133.5)).toEqual([100, 101, 102]);
  expect(forgotten(daily(100, 103), 103.5, 1)).toEqual([100, 101]);
});

test.each([
  ['a year ahead', daily(100, 129), 129.9 + 365],
  ['ahead, after more jobs', [...daily(100, 129), job('after', 500)], 500],
  ['from 1970', [job('boot', 0)], 20_000],
  ['to 1970 and back', [job('before', 20_000), job('boot', 0), job('after', 20_000)], 20_001],
  ['back', daily(100, 129), 0],
])('no id is forgotten early when the clock jumps %s', (_, records, day) => {
  expect(forgotten(records, day)).toEqual([]);
});

test('a spool that is seldom used counts the time that it has run', () => {
  expect(forgotten([job('a', 100, { newestFor: 32 * DAY })], 132)).toEqual(['a']);
  expect(forgotten([job('a', 100, { newestFor: 3 * DAY })], 132)).toEqual([]);
});

test('the days count from the end of a job, and only a finished one is forgotten', () => {
  const late = job('late', 60, { updatedAt: 129 * DAY });
  const open = ['queued', 'printing', 'unsure', 'failed'].map((state) => job(state, 60, { state }));
  const records = [late, ...open, job('given up', 60, { state: 'discarded' }), ...daily(61, 129)];
  expect(forgotten(records, 500).filter((id) => typeof id === 'string')).toEqual(['given up']);
});
