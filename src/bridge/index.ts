import { checked, integer } from '../support/checks.js';
import { type Clock, systemClock } from '../support/clock.js';
import type { Link, Transport } from '../transports/transport.js';
import { Line } from './line.js';
import { BridgeLink } from './link.js';
import { DEFAULT_PORT } from './messages.js';

export interface BridgeOptions {
  /** The bridge's `--port`. Default: 9180. */
  port?: number;
  clock?: Clock;
}

function transportOf(name: string, connect: () => Promise<Line>): Transport {
  return {
    info: { link: 'bridge', name },
    async open(listener): Promise<Link> {
      const line = await connect();
      const traits = await line.ask({ type: 'open', printer: name }, 'opened');
      line.listener = listener;
      return new BridgeLink(line, traits);
    },
  };
}

/** Printers behind `npx thermal-receipt bridge` on this computer. */
export const bridge = {
  /** The printers that the bridge offers, each with its `info.name`. It rejects if the bridge is off or refuses the page. */
  async granted({ port = DEFAULT_PORT, clock = systemClock }: BridgeOptions = {}): Promise<Transport[]> {
    checked(integer(1, 65_535), port, "The bridge's port", 'invalid-argument');
    const connect = (): Promise<Line> => Line.connect(port, clock);
    const line = await connect();
    line.close();
    return line.printers.map((name) => transportOf(name, connect));
  },
};
