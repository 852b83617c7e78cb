import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { anchorOf, systemOf, TOPICS } from './links.js';

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
const sections = [...read('../../docs/troubleshooting.md').matchAll(/^#+ (.*)/gm)].map(([, title]) => anchorOf(title));

test.each([
  ['Mozilla/5.0 (Windows NT 10.0; Win64; x64)', 10, 'Windows'],
  ['Mozilla/5.0 (X11; Linux x86_64)', 0, 'Linux'],
  ['Mozilla/5.0 (Linux; Android 10; K)', 5, 'Android'],
  ['Mozilla/5.0 (X11; CrOS x86_64 14541.0.0)', 0, 'ChromeOS'],
  ['Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7)', 0, 'macOS'],
  ['Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7)', 5, 'iPad and iPhone'],
  ['Mozilla/5.0 (iPhone; CPU iPhone OS 17_0 like Mac OS X)', 5, 'iPad and iPhone'],
])('%s with %i touch points is %s, which has a section', (userAgent, maxTouchPoints, system) => {
  expect(systemOf({ userAgent, maxTouchPoints })).toBe(system);
  expect(sections).toContain(anchorOf(system));
});

test('every topic that the panels link to has a section', () => {
  expect(sections).toEqual(expect.arrayContaining(TOPICS.map(anchorOf)));
});
