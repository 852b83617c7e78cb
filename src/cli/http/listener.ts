// The bridge's listening sockets. With a certificate, one port takes both TLS and plain connections, because pages on
// this computer go on using ws://127.0.0.1 while tablets use wss:.
import { X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { type AddressInfo, createServer, type Server, type Socket } from 'node:net';
import { createSecureContext, createServer as createTlsServer } from 'node:tls';
import { BRIDGE_HOST } from '../../bridge/messages.js';
import { ignore, messageOf, PrintError } from '../../support/errors.js';
import type { BridgeSettings } from '../settings/settings.js';
import { codeOf } from '../targets/target.js';
import { isLoopback } from './guards.js';

export interface Credentials {
  cert: Buffer;
  key: Buffer;
  certificate: X509Certificate;
}

export interface Listener {
  port: number;
  /** Stops listening. Open connections stay. */
  stop(): void;
  destroyConnections(): void;
}

/** Other computers get only a part of the connections, so that they can never lock out the pages on this one. */
const MAX_CONNECTIONS = { all: 1024, remote: 768, perRemoteAddress: 256 };
/** A connection that sends nothing, or does not finish the TLS handshake, is closed after this long. */
const HANDSHAKE_MS = 10_000;
/** The first byte of a TLS connection. No HTTP request starts with it. */
const TLS_HANDSHAKE = 0x16;
const COVER_LOOPBACK = [BRIDGE_HOST, '0.0.0.0', '::'];

export async function readCredentials(paths: { cert: string; key: string }): Promise<Credentials> {
  try {
    const [cert, key] = await Promise.all([readFile(paths.cert), readFile(paths.key)]);
    createSecureContext({ cert, key });
    return { cert, key, certificate: new X509Certificate(cert) };
  } catch (cause) {
    throw new PrintError(
      'invalid-argument',
      `The certificate ${paths.cert} and the key ${paths.key} cannot be used (${messageOf(cause)}). Both must be PEM files that belong together, and the key must have no password.`,
    );
  }
}

function withTls({ cert, key }: Credentials, serve: (socket: Socket) => void): (socket: Socket) => void {
  const tls = createTlsServer({ cert, key, handshakeTimeout: HANDSHAKE_MS }, serve);
  tls.on('tlsClientError', (_, socket) => socket.destroy());
  return (socket) => {
    const timer = setTimeout(() => socket.destroy(), HANDSHAKE_MS).unref();
    socket.once('readable', () => {
      clearTimeout(timer);
      const start = socket.read() as Buffer | null;
      if (!start) return void socket.destroy();
      socket.unshift(start);
      if (start[0] === TLS_HANDSHAKE) tls.emit('connection', socket);
      else serve(socket);
    });
  };
}

function listenError(address: string, port: number, cause: unknown): PrintError {
  const reason = codeOf(cause) === 'EADDRINUSE' ? 'it is in use, perhaps by another bridge' : messageOf(cause);
  return new PrintError(
    'access-denied',
    codeOf(cause) === 'EADDRNOTAVAIL'
      ? `This computer does not have the address ${address}. Give --listen one that it has, or 0.0.0.0 for all.`
      : `Cannot listen on port ${port}: ${reason}. Choose another with --port, and give the page the same one.`,
  );
}

function hasRoomFor({ remoteAddress }: Socket, open: Set<Socket>): boolean {
  if (open.size >= MAX_CONNECTIONS.all) return false;
  if (isLoopback(remoteAddress)) return true;
  const same = [...open].filter((other) => other.remoteAddress === remoteAddress);
  return open.size < MAX_CONNECTIONS.remote && same.length < MAX_CONNECTIONS.perRemoteAddress;
}

/** Listens on 127.0.0.1, and also on the address of `--listen`. `serve` gets each connection, already decrypted. */
export async function listen(
  { listen: address = BRIDGE_HOST, port }: Pick<BridgeSettings, 'listen' | 'port'>,
  credentials: Credentials | undefined,
  serve: (socket: Socket) => void,
): Promise<Listener> {
  const accept = credentials ? withTls(credentials, serve) : serve;
  const open = new Set<Socket>();
  const servers: Server[] = [];
  const stop = (): void => servers.forEach((server) => server.close());
  for (const host of COVER_LOOPBACK.includes(address) ? [address] : [address, BRIDGE_HOST]) {
    const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
      socket.on('error', ignore).on('close', () => open.delete(socket));
      if (!hasRoomFor(socket, open)) return void socket.destroy();
      open.add(socket);
      accept(socket);
    });
    await once(server.listen(port, host), 'listening').catch((cause: unknown) => {
      stop();
      throw listenError(host, port, cause);
    });
    // A failure to accept one connection, as when the system has no file handles left, must not end the bridge.
    servers.push(server.on('error', ignore));
    ({ port } = server.address() as AddressInfo);
  }
  return { port, stop, destroyConnections: () => open.forEach((socket) => socket.destroy()) };
}
