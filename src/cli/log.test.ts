import { readFileSync, statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { scratchFolder } from './bridge.fixture.js';
import { timedLog, withoutRepeats } from './log.js';

afterEach(() => void vi.useRealTimers().unstubAllEnvs());

test('a line has the local time, stays one line, and a full file is set aside', () => {
  vi.stubEnv('TZ', 'America/St_Johns').useFakeTimers({ now: Date.UTC(2026, 0, 15, 12) });
  const file = join(scratchFolder(), 'logs/bridge.log');
  const log = timedLog(file);
  log('first');
  truncateSync(file, 5 * 2 ** 20);
  log('one\ntwo\x1b[2J');
  expect(readFileSync(file, 'utf8')).toBe('2026-01-15T08:30:00-03:30 one two [2J\n');
  expect(statSync(`${file}.old`).size).toBe(5 * 2 ** 20);
});

test('a line is repeated only after a minute, and a flood is cut off', () => {
  vi.useFakeTimers();
  const lines = [];
  const log = withoutRepeats((line) => lines.push(line), { most: 2 });
  for (const line of 'aabc') log(line);
  vi.advanceTimersByTime(60_000);
  log('a');
  expect(lines).toEqual(['a', 'b', 'a']);
});
