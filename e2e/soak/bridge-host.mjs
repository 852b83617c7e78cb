// The computer that runs the bridge. The bridge's own code runs here, from the pages' sockets and the HTTP routes down to
// the connection to its printer. Only the sockets, the disk and the time are simulated.
import { PrintError } from 'thermal-receipt';
import { bridge } from 'thermal-receipt/bridge';
import { virtualTransport } from 'thermal-receipt/testing';
import { route } from '../../dist/cli/http/routes.js';
import { OrderQueue } from '../../dist/cli/orders/order-queue.js';
import { servePage } from '../../dist/cli/pages/serve.js';
import { SharedPrinter } from '../../dist/cli/shared-printer.js';
import { forgetPorts, portFor } from './bridge-sockets.mjs';
import { OrderStore } from './order-store.mjs';
import { Page } from './page.mjs';

const NAME = 'kitchen';

export class BridgeHost {
  /** The open sockets of pages, each with `page` and `cut()`. */
  sockets = new Set();
  /** These two stand for the disk, and outlive the process. */
  orders = new OrderStore();
  #storage = new Map();
  /** A page that cannot reach this computer for now. */
  #cutOffPage;
  #isPlugged = true;
  /** It is set while the printer has a connection. Like most printers, this one takes no second. */
  #resetConnection;

  /** The printer's network cable. */
  plug = {
    unplug: () => {
      this.#isPlugged = false;
      this.#resetConnection?.();
    },
    plugIn: () => (this.#isPlugged = true),
    inject() {},
  };

  constructor(device, profile, driver) {
    Object.assign(this, { clock: device.clock, profile, driver, transport: virtualTransport(device) });
    forgetPorts();
    this.start();
  }

  get isIdle() {
    return !this.process.gone && !this.shared.port.isInUse;
  }

  /** A process can stand still or die just as a page can, so it is one. */
  start() {
    const process = (this.process = new Page(this.clock, this.#storage, false));
    const { clock, storage } = process;
    const target = {
      address: 'tcp://printer:9100',
      queued: false,
      inspect: async () => ({ twoWay: true, serial: false }),
      connect: (listener) => this.#connect(process, listener),
    };
    this.driver.beforeBridgeStarts?.(this.orders);
    this.shared = new SharedPrinter(target, { profile: this.profile, storage, clock });
    const store = this.orders.seenFrom(process);
    this.queue = new OrderQueue({ name: NAME, shared: this.shared, store, clock, log() {} });
  }

  /** As with `kill -9`. */
  kill() {
    return this.process.leave();
  }

  /** Returns the function that ends the cut. */
  cutNetworkOf(page) {
    this.#cutOffPage = page;
    for (const socket of this.sockets) if (socket.page === page) socket.cut();
    return () => (this.#cutOffPage = undefined);
  }

  isReachableFrom(page) {
    return !this.process.gone && page !== this.#cutOffPage;
  }

  accept(socket, url) {
    const printers = new Map([[NAME, this.shared]]);
    const request = { url, socket: { setKeepAlive() {} } };
    servePage(socket, request, { printers, acceptsToken: () => true, log() {}, clock: this.process.clock });
  }

  async transportFor(page) {
    return (await bridge.granted({ port: portFor(page, this), clock: page.clock }))[0];
  }

  /** Makes an HTTP request for the order `id`. It never settles if the bridge dies first. */
  request(method, id, bytes) {
    const { process, queue } = this;
    const path = `/printers/${NAME}/jobs/${id}`;
    const request = { method, path, contentType: 'application/octet-stream', readBody: async () => bytes };
    return new Promise((resolve) =>
      process.run(() => resolve(process.call(() => route(request, new Map([[NAME, queue]]))))),
    );
  }

  async #connect(process, listener) {
    const refuse = (cause) => {
      throw new PrintError('disconnected', 'The bridge cannot reach the printer.', { cause });
    };
    if (!this.#isPlugged || this.#resetConnection) refuse();
    const lose = (cause) => {
      void hangUp();
      listener.lost(cause);
    };
    const link = await process.through(this.transport).open({ data: listener.data, lost: lose }).catch(refuse);
    const hangUp = async () => {
      if (this.#resetConnection === reset) this.#resetConnection = undefined;
      await link.close();
    };
    const reset = () => process.run(() => lose('connection reset'));
    this.#resetConnection = reset;
    process.closeOnLeaving(() => this.#resetConnection === reset && (this.#resetConnection = undefined));
    return { write: (bytes) => link.write(bytes), finish: hangUp, drop: hangUp };
  }
}
