// Two bridges on one data folder would both print its jobs. The lock is a local socket that the bridge listens on,
// because the system closes it however the bridge ends. A process id in a file could be reused after a restart.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdtemp, readdir, realpath, rm, symlink } from 'node:fs/promises';
import { connect, createServer, type Server } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ignore, PrintError } from '../../support/errors.js';
import { codeOf } from '../targets/target.js';
import { fileNameFor, makeFolder } from './files.js';

export type Unlock = () => Promise<void>;

/** A socket's path may have 103 bytes on macOS, and Node silently cuts a longer one. */
const MAX_SOCKET_PATH = 103;

function inUse(folder: string): PrintError {
  return new PrintError(
    'access-denied',
    `Another bridge keeps its data in ${folder}. Stop it, or give this one a folder of its own with --data.`,
  );
}

async function listenOn(path: string): Promise<Server> {
  const server = createServer((socket) => socket.destroy()).unref();
  await once(server.listen(path), 'listening');
  return server;
}

async function isListening(path: string): Promise<boolean> {
  const socket = connect(path);
  try {
    await once(socket, 'connect');
    return true;
  } catch (error) {
    return codeOf(error) !== 'ECONNREFUSED' && codeOf(error) !== 'ENOENT';
  } finally {
    socket.on('error', ignore).destroy();
  }
}

/** Calls `use` with a path to the folder that is short enough for a socket named `name`. */
async function withShortPath<T>(folder: string, name: string, use: (path: string) => Promise<T>): Promise<T> {
  if (Buffer.byteLength(join(folder, name)) <= MAX_SOCKET_PATH) return use(folder);
  const temporary = await mkdtemp(join(tmpdir(), 'receipt-'));
  try {
    await symlink(folder, join(temporary, 'lock'));
    return await use(join(temporary, 'lock'));
  } finally {
    await rm(temporary, { recursive: true, force: true });
  }
}

/** Each bridge listens first and looks for others afterwards. So of two that start together, at least one sees the other. */
async function lockWithSocket(folder: string): Promise<Unlock> {
  const sockets = join(folder, 'lock');
  const own = randomBytes(6).toString('hex');
  await makeFolder(sockets);
  return withShortPath(sockets, own, async (path) => {
    const server = await listenOn(join(path, own));
    const unlock = async (): Promise<void> => {
      server.close();
      await rm(join(sockets, own), { force: true }).catch(ignore);
    };
    try {
      for (const other of await readdir(sockets)) {
        if (other === own) continue;
        if (await isListening(join(path, other))) throw inUse(folder);
        await rm(join(sockets, other), { force: true });
      }
    } catch (error) {
      await unlock();
      throw error;
    }
    return unlock;
  });
}

/** Windows has named pipes instead of socket files. Only one process can listen under a name. */
async function lockWithPipe(folder: string): Promise<Unlock> {
  await makeFolder(folder);
  const pipe = `\\\\.\\pipe\\thermal-receipt-${fileNameFor((await realpath(folder)).toLowerCase())}`;
  // Wine lets a second process listen under the same name, so the pipe is also tried first.
  if (await isListening(pipe)) throw inUse(folder);
  const server = await listenOn(pipe).catch((error: unknown) => {
    throw codeOf(error) === 'EADDRINUSE' ? inUse(folder) : error;
  });
  return async () => void server.close();
}

/** Makes the folder if need be. It rejects with `access-denied` if another bridge has the lock. */
export const lockFolder = process.platform === 'win32' ? lockWithPipe : lockWithSocket;
