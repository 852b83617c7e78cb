import { REMOTE, type RemoteTransport } from '../printer/session.js';
import { checked, string } from '../support/checks.js';
import { type Clock, systemClock } from '../support/clock.js';
import { type OptionNames, unknownOptions, withWarnings } from '../support/options.js';
import { RunningClock } from '../support/running-clock.js';
import type { Transport } from '../transports/transport.js';
import { bridgeUrl } from './address.js';
import { openLink } from './link.js';
import { BRIDGE_HOST } from './messages.js';
import { BridgeSession } from './session.js';
import { BridgeSocket, type SocketOptions } from './socket.js';
import { SocketPrinter } from './socket-printer.js';

/** The options of `bridge.granted()`. */
export interface BridgeOptions {
  /**
   * The computer on which the bridge runs with `--listen`: a host such as `192.0.2.5`, or an origin such as
   * `https://till.example:9180`.
   * @default '127.0.0.1'
   */
  address?: string;
  /**
   * The bridge's `--port`, unless `address` has a port.
   * @default 9180
   */
  port?: number;
  /** The bridge's token. A page needs it when the bridge runs on another computer. */
  token?: string;
  /** In place of the system's timers, for tests. */
  clock?: Clock;
}

/** How long the bridge may stay silent where there is no `Printer` to give its `timeout`. */
const DEFAULT_TIMEOUT_MS = 15_000;

function transportOf(name: string, options: SocketOptions): RemoteTransport {
  const { hostname, host } = options.url;
  return {
    // Two bridges may each have a "kitchen", and what is stored of one must not apply to the other.
    info: { link: 'bridge', name, ...(hostname !== BRIDGE_HOST && { serialNumber: `${name}@${host}` }) },
    open: async (listener) => openLink(await BridgeSocket.connect(options), name, listener),
    async [REMOTE](device, sessionHost) {
      const { clock, timeout } = sessionHost;
      const socket = await BridgeSocket.connect({ ...options, clock, timeout });
      return BridgeSession.open(
        (settings, listener) => SocketPrinter.open(socket, name, settings, listener),
        device,
        sessionHost,
      );
    },
  };
}

const OPTIONS: OptionNames<BridgeOptions> = { address: true, port: true, token: true, clock: true };

/** Printers behind the bridge, a Node program that reaches raw network ports, device files and system queues. */
export const bridge = {
  /**
   * Lists the printers that the bridge offers, each with its `info.name`. It needs no click.
   *
   * @throws `disconnected` if no bridge runs, `access-denied` if the bridge or the browser refuses the page or the
   * token, and `unsupported` if the bridge is too old. The message gives the remedy.
   * @example
   * ```ts
   * import { Printer } from 'thermal-receipt';
   * import { bridge } from 'thermal-receipt/bridge';
   *
   * const printers = await bridge.granted();
   * const kitchen = await Printer.connect(printers.find(({ info }) => info.name === 'kitchen')!);
   * ```
   */
  async granted(given: BridgeOptions = {}): Promise<Transport[]> {
    const { address, port, token, clock = systemClock } = given;
    const ignored = unknownOptions('bridge.granted()', given, OPTIONS);
    if (token !== undefined) checked(string, token, "The bridge's token", 'invalid-argument');
    const url = bridgeUrl(address, port);
    const options = { url, token, clock: new RunningClock(clock), timeout: DEFAULT_TIMEOUT_MS };
    const socket = await BridgeSocket.connect(options);
    socket.close();
    return socket.printers.map((name) => withWarnings(transportOf(name, options), ignored));
  },
};
