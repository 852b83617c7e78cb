import { constants, write } from 'node:fs';
import { type FileHandle, open, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { ignore, messageOf, PrintError } from '../../support/errors.js';
import { ProgramError, runProgram } from './program.js';
import { codeOf, type Outlet, type OutletListener, type Target } from './target.js';

/** The pause after a read or write that would block. It delays a printer's answer by this much at most. */
const POLL_MS = 10;
const NOTHING = new Uint8Array(0);
/** `FileHandle.write` would skip an empty write. */
const writeTo = promisify(write);

function openError(path: string, cause: unknown): PrintError {
  if (cause instanceof ProgramError)
    return new PrintError(
      'disconnected',
      `The bridge cannot set up ${path} (${cause.message}). Check its baud rate, and that it is plugged in and free.`,
      { cause },
    );
  const code = codeOf(cause);
  if (code === 'EACCES' || code === 'EPERM')
    return new PrintError(
      'access-denied',
      `The bridge may not open ${path}. Add its user to the group that owns the file, usually lp or dialout, and log in again.`,
      { cause },
    );
  const remedy =
    code === 'EBUSY' ? 'Another program holds it.' : 'Check the path, and that the printer is plugged in and on.';
  return new PrintError('disconnected', `The bridge cannot open ${path} (${code ?? messageOf(cause)}). ${remedy}`, {
    cause,
  });
}

/** Only a device is read. A pipe or a plain file would return our own bytes, and on Windows every read blocks. */
async function canAnswer(path: string): Promise<boolean> {
  return process.platform !== 'win32' && (await stat(path)).isCharacterDevice();
}

const COM_PORT = /^\\\\\.\\(COM\d+)$/i;

/** Decides by the file's name, because opening a port could disturb a job that is printing on it. */
async function isSerial(path: string): Promise<boolean> {
  return COM_PORT.test(path) || /^\/dev\/(tty|cu\.|pts\/|rfcomm)/.test(await realpath(path).catch(() => path));
}

/**
 * Sets raw mode. A terminal would otherwise echo the answers back to the printer, and add a CR to every LF inside a
 * picture. It is done each time, and while the port is open, because macOS resets a port to 9,600 baud when it closes.
 */
async function setUpTerminal(path: string, baudRate: number | undefined): Promise<void> {
  const speed = baudRate ? [String(baudRate)] : [];
  await runProgram('stty', [process.platform === 'linux' ? '-F' : '-f', path, ...speed, 'raw', '-echo', '-iexten']);
}

/** It is done before the port is opened, because Windows lets only one program have a port at a time. */
async function setUpComPort(port: string, baudRate: number): Promise<void> {
  const mode = join(process.env.SystemRoot ?? 'C:\\Windows', 'System32/mode.com');
  await runProgram(mode, [`${port}:`, `baud=${baudRate}`, 'parity=n', 'data=8', 'stop=1']);
}

/** An open device file. It is polled, since a call that blocks would hold one of Node's few threads and could not be ended. */
class DeviceOutlet implements Outlet {
  readonly #file: FileHandle;
  readonly #reading: Promise<void> | undefined;
  #writing: Promise<void> | undefined;
  #open = true;

  constructor(file: FileHandle, listener: OutletListener | undefined) {
    this.#file = file;
    this.#reading = listener && this.#read(listener);
  }

  write(bytes: Uint8Array): Promise<void> {
    return (this.#writing = this.#writeAll(bytes));
  }

  finish(): Promise<void> {
    return this.drop();
  }

  async drop(): Promise<void> {
    this.#open = false;
    await Promise.allSettled([this.#reading, this.#writing]);
    await this.#file.close().catch(ignore);
  }

  async #writeAll(bytes: Uint8Array): Promise<void> {
    for (let at = 0; at < bytes.length;) at += await this.#writeSome(bytes.subarray(at));
    // Linux's usblp returns with its last block under way, and cancels it on closing. An empty write waits for it.
    if (process.platform === 'linux') await this.#writeSome(NOTHING);
  }

  async #writeSome(bytes: Uint8Array): Promise<number> {
    while (this.#open) {
      try {
        return (await writeTo(this.#file.fd, bytes)).bytesWritten;
      } catch (error) {
        // usblp says ENOSPC while the paper is out.
        const waits = codeOf(error) === 'EAGAIN' || (codeOf(error) === 'ENOSPC' && this.#reading);
        if (!waits) throw error;
        await sleep(POLL_MS);
      }
    }
    throw new Error('the device was closed');
  }

  async #read(listener: OutletListener): Promise<void> {
    const buffer = new Uint8Array(1024);
    while (this.#open) {
      let count = 0;
      try {
        count = (await this.#file.read(buffer, 0, buffer.length, null)).bytesRead;
      } catch (error) {
        // EINVAL is how a one-way printer answers.
        if (codeOf(error) === 'EINVAL') return;
        if (codeOf(error) !== 'EAGAIN') return listener.lost(error);
      }
      if (count) listener.data(buffer.slice(0, count));
      else await sleep(POLL_MS);
    }
  }
}

/** A file such as /dev/usb/lp0, which is never created. Without `baudRate`, a serial port keeps the speed that it has. */
export function deviceFileTarget(path: string, baudRate?: number): Target {
  const refuse = (cause: unknown): never => {
    throw openError(path, cause);
  };
  return {
    address: path,
    queued: false,
    inspect: async () => ({ twoWay: await canAnswer(path).catch(refuse), serial: await isSerial(path) }),
    async connect(listener): Promise<Outlet> {
      const { O_RDWR, O_WRONLY, O_APPEND, O_NONBLOCK = 0, O_NOCTTY = 0 } = constants;
      const twoWay = await canAnswer(path).catch(refuse);
      const comPort = COM_PORT.exec(path)?.[1];
      if (comPort && baudRate) await setUpComPort(comPort, baudRate).catch(refuse);
      const append = !comPort && (await stat(path).catch(ignore))?.isFile() ? O_APPEND : 0;
      // Given a string, Node 20 adds a backslash to \\.\COM3, and Windows then finds no such port.
      const file = await open(Buffer.from(path), (twoWay ? O_RDWR : O_WRONLY) | append | O_NONBLOCK | O_NOCTTY).catch(
        refuse,
      );
      try {
        if (twoWay && isatty(file.fd)) await setUpTerminal(path, baudRate);
      } catch (cause) {
        await file.close();
        refuse(cause);
      }
      return new DeviceOutlet(file, twoWay ? listener : undefined);
    },
  };
}
