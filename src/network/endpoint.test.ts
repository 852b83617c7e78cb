// Addresses, and what a failure says in each browser. Every `fetch` here is a stand-in: nothing is sent.
import fc from 'fast-check';
import { Printer } from 'thermal-receipt';
import { network } from 'thermal-receipt/network';
import { afterEach, expect, test, vi } from 'vitest';
import { SEEDED } from '../testing/paper.fixture.js';
import { answering, eposAnswer } from './network.fixture.js';
import { webPrnt } from './webprnt.js';
import { escapeXml } from '../support/xml.js';
import { elementsOf } from './xml.js';

afterEach(() => vi.unstubAllGlobals());

const CHROME = 'Mozilla/5.0 AppleWebKit/537.36 Chrome/150.0.0.0 Safari/537.36';
const OLD_CHROME = CHROME.replace('150', '130');
const SAFARI = 'Mozilla/5.0 (iPad) AppleWebKit/605.1.15 Version/18.0 Safari/605.1.15';
const FIREFOX = 'Mozilla/5.0 Gecko/20100101 Firefox/150.0';

const unreachable = () => Promise.reject(new TypeError('Failed to fetch'));
const connect = (address, fetch) => Printer.connect(network.epson(address, { fetch }), { profile: 'epson-tm-m30ii' });

function actAs(userAgent, permission, page = 'https://pos.example') {
  const query = async () => ({ state: permission ?? (await Promise.reject(new TypeError('unknown name'))) });
  vi.stubGlobal('navigator', { userAgent, permissions: { query } });
  vi.stubGlobal('location', new URL(page));
  vi.stubGlobal('isSecureContext', page.startsWith('https'));
}

test.each([
  ['127.0.0.1', 'http://127.0.0.1'],
  [' LocalHost:8080/ ', 'http://localhost:8080'],
  ['https://[::1]/cgi-bin/epos/service.cgi?devid=Bar#top', 'https://[::1]?devid=Bar'],
  ['localhost/p/A1/cgi-bin/epos/service.cgi', 'http://localhost/p/A1/cgi-bin/epos/service.cgi'],
  ['abc.omnilinkcert.epson.biz', 'https://abc.omnilinkcert.epson.biz'],
])('the address %j is named %s, which gives the same printer again', (address, name) => {
  const nameOf = (given) => network.epson(given, { fetch: unreachable }).info.name;
  expect([nameOf(address), nameOf(name)]).toEqual([name, name]);
});

test.each([
  ['', 'IP address'],
  [undefined, 'IP address'],
  ['/printer', 'IP address'],
  ['my printer', 'IP address'],
  ['ws://localhost', 'http or https'],
  ['localhost:9100', 'use the bridge'],
  ['http://me:secret@localhost', /^"localhost" .* password out/],
])('the address %j is refused', (address, remedy) => {
  expect(() => network.star(address, { fetch: unreachable })).toThrow(remedy);
});

test.each([
  [SAFARI, undefined, 'printer.local', 'access-denied', /mixed content.*omnilinkcert/],
  [SAFARI, undefined, '127.0.0.1', 'access-denied', /mixed content/],
  [FIREFOX, 'granted', 'printer.local', 'access-denied', /mixed content/],
  [FIREFOX, undefined, '127.0.0.1', 'disconnected', /service is switched on/],
  [OLD_CHROME, undefined, 'printer.local', 'access-denied', /mixed content/],
  [CHROME, 'denied', 'printer.local', 'access-denied', /local network permission is denied/],
  [CHROME, 'prompt', 'printer.local', 'disconnected', /asks for the local network permission/],
  [CHROME, 'granted', 'printer.local', 'disconnected', /switched on in its web settings\.$/],
  [SAFARI, undefined, 'https://printer.local', 'disconnected', /trust its certificate/],
  [SAFARI, undefined, 'abc.omnilinkcert.epson.biz', 'disconnected', /Automatic Certificate Update/],
])(
  'on an HTTPS page in %s, with the permission %s, %s fails with its cause',
  async (agent, state, address, code, words) => {
    actAs(agent, state);
    await expect(connect(address, unreachable)).rejects.toMatchObject({ code, message: expect.stringMatching(words) });
  },
);

test('a public page without HTTPS is told so, and one on the LAN is not', async () => {
  actAs(CHROME, 'denied', 'http://pos.example');
  await expect(connect('printer.local', unreachable)).rejects.toThrow('Serve the page over HTTPS');
  actAs(CHROME, 'denied', 'http://till.local');
  await expect(connect('printer.local', unreachable)).rejects.toThrow('Check its address');
});

test('a web server without the service, and a wrong device id, are told from a dead host', async () => {
  await expect(connect('127.0.0.1', answering('Not found', 404))).rejects.toThrow('the service may be off');
  await expect(connect('127.0.0.1', eposAnswer('success="false" code="DeviceNotFound"'))).rejects.toThrow('?devid=');
  actAs(CHROME, 'granted');
  const withoutCors = async (_, { mode }) => (mode === 'no-cors' ? { type: 'opaque' } : unreachable());
  await expect(connect('127.0.0.1', withoutCors)).rejects.toThrow('the service may be off');
});

test('only a name that Chrome cannot place is declared local', async () => {
  actAs(CHROME, 'granted');
  const spaceOf = async (address) => {
    const fetch = vi.fn(eposAnswer('success="true"'));
    await (await connect(address, fetch)).close();
    return fetch.mock.calls[0][1].targetAddressSpace;
  };
  const addresses = ['printer.test', 'printer.local', '127.0.0.1', 'https://printer.test'];
  expect(await Promise.all(addresses.map(spaceOf))).toEqual(['local', undefined, undefined, undefined]);
});

test("WebPRNT's answer is read however it is escaped", () => {
  const root = '<root><success>false</success><code>1100</code><status>23862c00000c0000000000</status></root>';
  for (const inner of [escapeXml(root), `<![CDATA[${root}]]>`, root.replaceAll('<', '&#x3C;').replaceAll('>', '&#62;')])
    expect(
      webPrnt.parseAnswer(`<?xml version="1.0"?>\n<a:StarWebPrint><a:Response>${inner}</a:Response></a:StarWebPrint>`, {
        language: 'star-prnt',
      }),
    ).toEqual({
      kind: 'stopped',
      code: '1100',
      status: { online: false, coverOpen: true, paper: 'out', drawerOpen: true, error: null },
    });
});

test('escaped text comes back unchanged, and no text makes the reader throw', () => {
  const tricky = fc.string({ unit: fc.constantFrom(...'<>&;#x/"\'= a9', '&amp;', '&#', '<![CDATA[', ']]>', '<!--') });
  const property = fc.property(tricky, (text) => {
    expect(elementsOf(`<a>${escapeXml(text)}</a>`)).toEqual([{ name: 'a', attributes: {}, text }]);
    expect(elementsOf(`<a>${text}`)[0].name).toBe('a');
  });
  fc.assert(property, SEEDED);
});
