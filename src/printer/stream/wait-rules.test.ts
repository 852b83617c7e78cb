import { expect, test } from 'vitest';
import { deadlineWhileStopped, endOfWait, isPollDue, patienceFor, pollIntervalFor } from './wait-rules.js';

test.each([
  ['an idle printer gets `timeout`', { timeout: 2000, headTime: 0, mayHideStop: false }, 2000],
  ['a busy one gets three times its printing time more', { timeout: 2000, headTime: 500, mayHideStop: false }, 3500],
  ['one that may be out of paper unseen gets ten minutes', { timeout: 2000, headTime: 0, mayHideStop: true }, 600_000],
  ['a longer `timeout` still counts then', { timeout: 900_000, headTime: 0, mayHideStop: true }, 900_000],
])('patience: %s', (_, facts, patience) => {
  expect(patienceFor(facts)).toBe(patience);
});

test.each([
  ['that answers polls keeps its whole patience', { now: 900_000, statusAt: 899_900, answersPolls: true }, 902_000],
  ['loses it from the poll that is overdue', { now: 11_000, statusAt: 10_000, answersPolls: true }, 12_250],
  ['that cannot answer keeps it at first', { now: 500_000, statusAt: 10_000, answersPolls: false }, 502_000],
  ['that cannot answer loses it after ten minutes', { now: 611_000, statusAt: 10_000, answersPolls: false }, 612_000],
])('a stopped printer %s', (_, facts, deadline) => {
  expect(deadlineWhileStopped({ patience: 2000, pollInterval: 250, ...facts })).toBe(deadline);
});

test.each([
  ['often, if polls are the only source of status', false, 40, 0, 250],
  ['seldom, if the printer reports by itself', true, 0, 0, 2000],
  ["seldom, once polls fill a stopped printer's buffer", false, 41, 0, 2000],
  ['soon after a first miss, which may be a power cut', true, 0, 1, 250],
  ['seldom again, once the outage is known', true, 0, 2, 2000],
])('a wait polls %s', (_, reportsChanges, pollsWhileStopped, missedPolls, interval) => {
  expect(pollIntervalFor({ reportsChanges, pollsWhileStopped, missedPolls, slowInterval: 2000 })).toBe(interval);
});

test.each([
  ['after the interval', {}, true],
  ['before the interval', { quietFor: 249 }, false],
  ['while it cannot be sent', { canPoll: false }, false],
  ['for a printer that has never given a status', { hasGivenStatus: false }, false],
  ['for a running printer without real-time status', { hasRealTimeStatus: false }, false],
  ['for a stopped printer without real-time status', { hasRealTimeStatus: false, isStopped: true }, true],
])('whether a poll is due %s', (_, facts, isDue) => {
  const usual = { canPoll: true, hasRealTimeStatus: true, hasGivenStatus: true, isStopped: false };
  expect(isPollDue({ ...usual, quietFor: 250, pollInterval: 250, ...facts })).toBe(isDue);
});

test.each([
  [{}, undefined],
  [{ isMarkerLost: true, isDone: true }, 'data-lost'],
  [{ isDone: true, hasLinkFailed: true, isAborted: true, isPastDeadline: true }, 'done'],
  [{ hasLinkFailed: true, isAborted: true }, 'link-failed'],
  [{ isAborted: true, isPastDeadline: true }, 'aborted'],
  [{ isPastDeadline: true, isBroken: true }, 'timeout'],
  [{ isBroken: true }, 'printer-error'],
])('a wait with %j ends as %s', (facts, end) => {
  expect(endOfWait(facts)).toBe(end);
});
