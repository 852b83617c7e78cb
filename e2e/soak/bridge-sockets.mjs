// WebSockets between pages and a bridge, in simulated time. Nothing here touches a real network.
import { EventEmitter } from 'node:events';

const LATENCY_MS = 1;
const FIRST_PORT = 1024;

/** Each page reaches its bridge on a port of its own, so that a new socket shows which page has opened it. */
const routes = new Map();

/** Returns the port on which `page` reaches `host`, a `BridgeHost`. */
export function portFor(page, host) {
  const port = FIRST_PORT + routes.size;
  routes.set(port, { page, host });
  return port;
}

export const forgetPorts = () => routes.clear();

/** The page's end. The bridge's end is shaped like a socket of the `ws` package. */
class SimulatedSocket {
  #toBridge = () => {};
  #close = () => {};

  constructor(url) {
    const { port, pathname } = new URL(url);
    const { page, host } = routes.get(Number(port));
    const { clock, process } = host;
    const later = (side, task) => clock.after(LATENCY_MS, () => side.run(task));
    if (!host.isReachableFrom(page)) return void later(page, () => this.onclose());

    const bridgeEnd = Object.assign(new EventEmitter(), { bufferedAmount: 0 });
    let [isOpen, isCut] = [true, false];
    // What was sent before a close still arrives. What is on its way when the network is cut does not.
    const carry = (to, deliver) => isOpen && clock.after(LATENCY_MS, () => isCut || to.run(deliver));
    this.#close = () => {
      if (!isOpen) return;
      isOpen = false;
      host.sockets.delete(entry);
      later(page, () => this.onclose());
      later(process, () => bridgeEnd.emit('close'));
    };
    const entry = { page, cut: () => ((isCut = true), this.#close()) };
    host.sockets.add(entry);
    page.closeOnLeaving(this.#close);
    process.closeOnLeaving(this.#close);
    this.#toBridge = (data) =>
      carry(process, () => bridgeEnd.emit('message', Buffer.from(data), typeof data !== 'string'));
    bridgeEnd.send = (data) => carry(page, () => this.onmessage({ data }));
    bridgeEnd.close = bridgeEnd.terminate = this.#close;
    later(process, () => {
      host.accept(bridgeEnd, pathname);
      carry(page, () => this.onopen());
    });
  }

  send(data) {
    this.#toBridge(data);
  }

  close() {
    this.#close();
  }
}

globalThis.WebSocket = SimulatedSocket;
// A page that finds no bridge makes a plain request to learn why.
globalThis.fetch = () => Promise.reject(new TypeError('The soak has no network.'));
