import { expect, test } from 'vitest';
import { linkDeadline } from './connection-rules.js';

const USUAL = { now: 5000, timeout: 2000, askedAt: 4000, lostAt: 1000, needsClick: false, neededClickAt: -Infinity };

test.each([
  ['that was asked for while the link was down waits for `timeout`', {}, 6000],
  ['that was waiting when the link went down waits from then on', { lostAt: 4500 }, 6500],
  ['waits ten minutes for a click', { needsClick: true }, 604_000],
  ['does so too if a click was needed a moment ago', { neededClickAt: 3001 }, 604_000],
  ['does not if that was `timeout` ago', { neededClickAt: 3000 }, 6000],
])('a job %s', (_, facts, deadline) => {
  expect(linkDeadline({ ...USUAL, ...facts })).toBe(deadline);
});
