// `npm run test:bridge` also gives the unit to systemd-analyze.
import { JSDOM } from 'jsdom';
import { expect, test } from 'vitest';
import { MANAGERS } from './service.js';

const service = { command: ['/opt/node', '/srv/R&D 100%/$HOME/bridge.mjs', 'bridge'], user: 'till' };
const textsIn = (xml, selector) =>
  [...new JSDOM(xml, { contentType: 'text/xml' }).window.document.querySelectorAll(selector)].map(
    ({ textContent }) => textContent,
  );

test('the systemd unit takes its paths literally', () => {
  expect(String(MANAGERS.systemd.content(service))).toContain(
    '\nExecStart="/opt/node" "/srv/R&D 100%%/$$HOME/bridge.mjs" "bridge"\nUser=till\n',
  );
});

test('the launchd file is XML with each argument on its own', () => {
  expect(textsIn(String(MANAGERS.launchd.content(service)), 'array string')).toEqual(service.command);
});

test('the Windows task is XML in UTF-16, with quoted arguments and no time limit', () => {
  const file = MANAGERS.windows.content({ command: ['C:\\Program Files\\node.exe', 'C:\\R&D\\a.mjs'], user: 'Zoë' });
  expect([...file.subarray(0, 2)]).toEqual([0xff, 0xfe]);
  expect(textsIn(file.subarray(2).toString('utf16le'), 'UserId, ExecutionTimeLimit, Exec > *')).toEqual([
    'Zoë',
    'PT0S',
    '"C:\\Program Files\\node.exe"',
    '"C:\\R&D\\a.mjs"',
  ]);
});
