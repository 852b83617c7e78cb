import { type Clock, openWithin, systemClock, withDeadline } from '../support/clock.js';
import { ignore, messageOf, nameOf, PrintError } from '../support/errors.js';
import { type OptionNames, unknownOptions } from '../support/options.js';
import { SILENCE_ADVICE_BY_LINK } from './advice.js';
import type { Link, LinkListener, Transport } from './transport.js';

/** The two directions of a connection to a printer. */
export interface StreamPair {
  /** The printer's replies. Without it, the printer counts as one that cannot answer. */
  readable?: ReadableStream<Uint8Array>;
  /** Takes the commands for the printer. */
  writable: WritableStream<Uint8Array>;
}

/** The options of `stream.from()`. */
export interface StreamOptions {
  /** A name for the printer, which also helps to detect its model. */
  name?: string;
  /**
   * Whether writes wait while the printer is full, as on TCP.
   * @default true
   */
  backPressure?: boolean;
  /** Replaces the system's timers, for tests. */
  clock?: Clock;
}

/** The system would try to reach a dead host for minutes. A printer on the LAN accepts within seconds. */
const OPEN_MS = 15_000;
/** Closing waits this long for unsent bytes, which a stopped printer would never take. */
const DRAIN_MS = 3000;

function linkOf(
  { readable, writable }: StreamPair,
  listener: LinkListener,
  { backPressure = true, clock = systemClock }: StreamOptions,
  opensOnce: boolean,
): Link {
  const [reader, writer] = [readable?.getReader(), writable.getWriter()];
  let closed = false;
  const lost = (cause: unknown): void => void (closed || listener.lost(cause));
  const read = async (): Promise<void> => {
    if (!reader) return;
    for (let result = await reader.read(); !result.done; result = await reader.read()) listener.data(result.value);
    lost('it closed the connection');
  };
  read().catch(lost);
  writer.closed.catch(lost);
  return {
    twoWay: reader !== undefined,
    backPressure,
    opensOnce,
    // Streams without back-pressure stand for a serial line, such as one that Node has opened.
    isSocket: backPressure,
    silenceAdvice: SILENCE_ADVICE_BY_LINK[backPressure ? 'socket' : 'serial'],
    write: (bytes) => writer.write(bytes),
    async close(): Promise<void> {
      closed = true;
      await withDeadline(clock, DRAIN_MS, writer.close(), () => new Error()).catch(
        () => void writer.abort().catch(ignore),
      );
      void reader?.cancel().catch(ignore);
    },
  };
}

/** Closes a connection that opened after the deadline. Many printers take only one, so it would block the next. */
function discard({ readable, writable }: StreamPair): Promise<unknown> {
  return Promise.allSettled([writable.close(), readable?.cancel()]);
}

const OPTIONS: OptionNames<StreamOptions> = { name: true, backPressure: true, clock: true };

/** Printers behind any pair of web streams, such as a `TCPSocket` or a socket in Node. */
export const stream = {
  /**
   * Makes a transport from streams. It opens nothing and throws nothing: `Printer.connect()` rejects with
   * `disconnected` if the streams cannot be opened.
   *
   * @param source A pair of streams can be opened only once. Pass a function that makes a new pair, so that the printer
   * can reconnect.
   * @example
   * ```ts
   * import { once } from 'node:events';
   * import { connect } from 'node:net';
   * import { Duplex } from 'node:stream';
   * import { Printer } from 'thermal-receipt';
   * import { stream, type StreamPair } from 'thermal-receipt/stream';
   *
   * const transport = stream.from(async () => {
   *   const socket = connect(9100, '192.0.2.10');
   *   await once(socket, 'connect');
   *   return Duplex.toWeb(socket) as StreamPair;
   * });
   * const printer = await Printer.connect(transport);
   * ```
   */
  from(source: StreamPair | (() => StreamPair | Promise<StreamPair>), options: StreamOptions = {}): Transport {
    let used = false;
    return {
      info: { link: 'stream', name: options.name },
      warnings: unknownOptions('stream.from()', options, OPTIONS),
      async open(listener): Promise<Link> {
        if (typeof source !== 'function' && used)
          throw new PrintError(
            'needs-click',
            'The streams are closed. Pass a function that opens new ones, or give reconnect() a new transport.',
          );
        used = true;
        try {
          const opening = Promise.resolve(typeof source === 'function' ? source() : source);
          const late = (): Error => new Error(`no answer in ${OPEN_MS / 1000} s`);
          const pair = await openWithin(options.clock ?? systemClock, OPEN_MS, opening, late, discard);
          return linkOf(pair, listener, options, typeof source !== 'function');
        } catch (cause) {
          if (nameOf(cause) === 'NotAllowedError')
            throw new PrintError(
              'access-denied',
              `The socket is not allowed (${messageOf(cause)}). Check the app's direct-sockets permissions.`,
              { cause },
            );
          throw new PrintError(
            'disconnected',
            `The printer could not be reached (${messageOf(cause)}). Check its address, cable and power.`,
            { cause },
          );
        }
      },
    };
  },
};
