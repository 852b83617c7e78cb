// Every connection here is on loopback. A `Host` that is not loopback's makes it count as one from another computer.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import * as http from 'node:http';
import * as https from 'node:https';
import { join } from 'node:path';
import { Printer } from 'thermal-receipt';
import { bridge } from 'thermal-receipt/bridge';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { resultOf, ticket } from '../../testing/rig.fixture.js';
import { bridgeTo, networkPrinter, PROFILE, scratchFolder, TOKEN } from '../bridge.fixture.js';
import { ORIGIN, PageSocket } from '../harness.fixture.mjs';
import { selfSigned } from './certificate.fixture.js';

afterEach(() => void vi.unstubAllGlobals());

const LISTEN = ['--listen', '127.0.0.1'];
const authorization = `Bearer ${TOKEN}`;
const start = async (options) => bridgeTo((await networkPrinter()).address, { token: TOKEN, ...options });

async function ask(port, headers, { path = '/printers/kitchen/jobs', ...options } = {}) {
  const client = options.ca ? https : http;
  const [response] = await once(
    client.request({ host: '127.0.0.1', port, path, headers, ...options }).end(),
    'response',
  );
  return {
    status: response.statusCode,
    headers: response.headers,
    text: Buffer.concat(await response.toArray()).toString(),
  };
}

function pagesUse(options) {
  vi.stubGlobal(
    'WebSocket',
    class extends PageSocket {
      constructor(url) {
        super(url, options);
      }
    },
  );
}

test('a route needs the token, the right host, and no foreign origin', async () => {
  const { port, log } = await start();
  for (const [headers, status] of [
    [{ authorization }, 200],
    [{ authorization, origin: `http://127.0.0.1:${port}` }, 200],
    [{ authorization, origin: ORIGIN }, 200],
    [{}, 401],
    [{ origin: ORIGIN }, 401],
    [{ authorization: TOKEN }, 401],
    [{ authorization: `${authorization}x` }, 401],
    [{ authorization, origin: 'https://other.example' }, 403],
    [{ authorization, origin: 'null' }, 403],
    [{ authorization, host: `other.example:${port}`, origin: `http://other.example:${port}` }, 403],
    [{ authorization, host: `192.0.2.5:${port}` }, 403],
  ])
    for (const path of ['/printers/kitchen/jobs', '/']) {
      const answer = await ask(port, headers, { path });
      expect([path, headers, answer.status]).toEqual([path, headers, status]);
      expect(answer.text).not.toContain('kitchen');
    }
  expect(log.join()).not.toContain(TOKEN);
});

test('only an allowed site may call the routes from a browser', async () => {
  const { port } = await start();
  const allowed = async (origin) =>
    (await ask(port, { origin }, { method: 'OPTIONS' })).headers['access-control-allow-origin'];
  expect([await allowed(ORIGIN), await allowed('https://other.example')]).toEqual([ORIGIN, undefined]);
});

test('without a token there are no routes and no status page', async () => {
  const { port } = await start({ token: '' });
  for (const path of ['/printers', '/'])
    expect(await ask(port, { authorization: 'Bearer undefined' }, { path })).toMatchObject({
      status: 401,
      text: expect.stringContaining('THERMAL_RECEIPT_TOKEN'),
    });
});

test('with --listen, the host may be an IP address or a name that was given', async () => {
  const { port } = await start({ flags: [...LISTEN, '--hostname', 'till.example'] });
  const hosts = ['192.0.2.5:9180', '[2001:db8::1]:9180', 'TILL.example', 'other.example', '192.0.2.5.example'];
  const answers = await Promise.all(hosts.map((host) => ask(port, { authorization, host })));
  expect(answers.map(({ status }) => status)).toEqual([200, 200, 200, 403, 403]);
});

test('a page on another computer needs the token and an allowed origin, and one on this computer no token', async () => {
  const { port } = await start({ flags: LISTEN });
  const result = (token) =>
    bridge.granted({ port, token }).then(
      () => 'admitted',
      ({ code }) => code,
    );
  expect(await result()).toBe('admitted');
  const headers = { host: `192.0.2.5:${port}` };
  pagesUse({ headers });
  expect([await result(), await result('wrong'), await result(TOKEN)]).toEqual([
    'access-denied',
    'access-denied',
    'admitted',
  ]);
  pagesUse({ headers, origin: 'https://other.example' });
  expect(await result(TOKEN)).toBe('access-denied');
});

test('with a certificate, other computers must use TLS, and pages on this one need not', async () => {
  const folder = scratchFolder();
  const { cert, key } = selfSigned('till.example');
  for (const [name, pem] of Object.entries({ cert, key, other: selfSigned('till.example').key }))
    writeFileSync(join(folder, name), pem);
  const flagsWith = (name) => [...LISTEN, '--cert', join(folder, 'cert'), '--key', join(folder, name)];
  await expect(start({ flags: flagsWith('other') })).rejects.toThrow('belong together');
  const { port } = await start({ flags: flagsWith('key') });
  const tls = { ca: cert, servername: 'till.example' };
  const headers = { host: `till.example:${port}` };
  expect((await ask(port, { authorization, ...headers }, tls)).status).toBe(200);
  expect(await ask(port, { authorization, ...headers })).toMatchObject({
    status: 403,
    text: expect.stringContaining('https:'),
  });
  expect(await bridge.granted({ port })).toHaveLength(1);
  pagesUse({ headers, ...tls });
  const [transport] = await bridge.granted({ address: `https://127.0.0.1:${port}`, token: TOKEN });
  const printer = await Printer.connect(transport, { profile: PROFILE });
  onTestFinished(() => printer.close());
  expect(await resultOf(printer.print(ticket('Soup')))).toBe('confirmed');
});
