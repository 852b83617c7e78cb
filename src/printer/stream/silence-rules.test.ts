import { expect, test } from 'vitest';
import { contactIn, isPhaseValid, needsSecondPoll, phaseAfterSync, silentPollInterval } from './silence-rules.js';

const ANSWERS = { answeredPoll: true, markers: 'answered' };
const SILENT = { answeredPoll: false, markers: 'silent' };
const NO_MARKERS = { answeredPoll: true, markers: 'ignored', answeredSecondPoll: true, isRetry: true };

test.each([
  ['answers its markers', ANSWERS, 'counted'],
  ['leaves out a kind of marker that it has', { ...ANSWERS, lacksKnownMarker: true }, 'unsynced'],
  ['still does after all padding', { ...ANSWERS, lacksKnownMarker: true, isPaddingExhausted: true }, 'counted'],
  ['is silent, and has answered before', { ...SILENT, expectsReplies: true }, 'away'],
  ['has never answered, before padding', SILENT, 'unsynced'],
  ['has never answered, after padding', { ...SILENT, isRetry: true }, 'unheard'],
  ['gives its status, and ignores markers', NO_MARKERS, 'status-only'],
  ['does so before padding', { ...NO_MARKERS, isRetry: false }, 'unsynced'],
  ['does so while stopped', { ...NO_MARKERS, isStopped: true }, 'unsynced'],
  ['has had markers', { ...NO_MARKERS, hasAnsweredMarkers: true, isPaddingExhausted: true }, 'unsynced'],
  ['has answered some of the markers', { ...NO_MARKERS, hasMarkerRepliesOnLink: true }, 'unsynced'],
  ['may not have reached the markers', { ...NO_MARKERS, markers: 'silent' }, 'unsynced'],
  ['has not after all padding', { ...NO_MARKERS, markers: 'silent', isPaddingExhausted: true }, 'status-only'],
  ['falls silent between the two polls', { ...NO_MARKERS, answeredSecondPoll: false }, 'away'],
])('a printer that %s', (_, facts, phase) => {
  expect(phaseAfterSync(facts)).toBe(phase);
});

test.each([
  ['answered', true, false],
  ['ignored', false, true],
  ['silent', true, true],
  ['silent', false, false],
])('after %s markers and a poll answered %s, a second poll is %s', (markers, answeredPoll, isNeeded) => {
  expect(needsSecondPoll({ markers, answeredPoll })).toBe(isNeeded);
});

test.each([
  ['counted', { hasNewReplies: true, hasNewMarkerReplies: true }, true],
  ['counted', { isMarkerLost: true }, false],
  ['status-only', { hasNewReplies: true }, true],
  ['status-only', { hasNewMarkerReplies: true }, false],
  ['unheard', {}, true],
  ['unheard', { hasNewReplies: true }, false],
  ['one-way', { hasNewReplies: true }, true],
  ['unsynced', {}, false],
  ['away', {}, false],
])('whether a job may start in the phase %s with %j', (phase, facts, isValid) => {
  expect(isPhaseValid(phase, facts)).toBe(isValid);
});

test.each([
  ['one-way', { canAnswer: false, expectsReplies: true }, 'one-way'],
  ['away', { expectsReplies: true }, 'away'],
  ['unsynced', { expectsReplies: true }, 'answering'],
  ['unheard', {}, 'unheard'],
  ['unheard', { answersOption: false }, 'one-way'],
  ['counted', { answersOption: false, expectsReplies: true }, 'answering'],
])('the contact in the phase %s with %j is %s', (phase, facts, contact) => {
  expect(contactIn(phase, { canAnswer: true, ...facts })).toBe(contact);
});

test.each([
  ['away', 59_000, true, 1000],
  ['unheard', 59_000, true, 2000],
  ['away', 240_000, true, 240_000],
  ['unheard', 86_400_000, true, 3_600_000],
  ['away', 86_400_000, false, 1000],
])('%s for %i ms, with isSocket %s, the next poll comes after %i ms', (phase, silentFor, isSocket, interval) => {
  expect(silentPollInterval(phase, silentFor, isSocket)).toBe(interval);
});
