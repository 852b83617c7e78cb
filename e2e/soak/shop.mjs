// One page with its printer, or with two that look alike, and the person who stands beside them.
import { resolveProfile } from 'thermal-receipt';
import { SimulatedClock, VirtualPrinter } from 'thermal-receipt/testing';
import { MemoryStore } from '../../src/spool/queue/memory-store.fixture.mjs';
import { Page } from './page.mjs';
import { BackEnd, DirectTill, SpoolTill } from './tills.mjs';

const LOOK_MS = 300;
const PAGE_LOAD_MS = 300;

export class Shop {
  clock = new SimulatedClock();
  /** Each is a `device` with its `plug` and its `tills`. Only a bridge's printer has more than one till, and the first is in `page`. */
  stations = [];
  page;
  #setting;
  #driver;
  #storage = new Map();

  static async create(setting, driver) {
    const { unit, link, mute, twins, splitReplies } = setting;
    const shop = new Shop();
    shop.#setting = setting;
    shop.#driver = driver;
    const quirks = [...(resolveProfile(unit.profile).quirks ?? []), ...unit.quirks];
    const computer = { unit, driver };
    for (let i = 0; i < (twins ? 2 : 1); i++) {
      const device = await VirtualPrinter.create({
        profile: { extends: unit.model, label: unit.label, quirks },
        clock: shop.clock,
        mute,
        ...unit.firmware,
        ...(twins === 'numbered' && { serialNumber: `UNIT${i}` }),
      });
      const kept = { store: new MemoryStore(), waiting: new Map() };
      shop.stations.push({ device, kept, tills: [], ...link.attach(device, computer, { splitReplies }) });
    }
    return shop;
  }

  wait(duration) {
    return new Promise((resolve) => this.clock.after(duration, resolve));
  }

  /** Resolves when the first printer has got so many more bytes, or after half a minute. */
  async received(count) {
    const [{ device }] = this.stations;
    await new Promise((resolve) => {
      this.clock.after(30_000, resolve);
      let left = count;
      device.receive = (bytes) => {
        VirtualPrinter.prototype.receive.call(device, bytes);
        left -= bytes.length;
        if (left <= 0) resolve();
      };
    });
    delete device.receive;
  }

  async open() {
    this.page = new Page(this.clock, this.#storage, this.#setting.hidden);
    for (const station of this.stations) {
      this.#startTill(station);
      if (this.#setting.link.isShared) {
        const other = new Page(this.clock, new Map(), false);
        station.tills.push(
          new DirectTill(other, this.#connector(station, other), !this.#setting.handsOver),
          new BackEnd(station.host),
        );
      }
      while (station.tills.some(({ page, printer }) => page && !printer)) await this.wait(LOOK_MS);
    }
  }

  async reload() {
    const [station] = this.stations;
    const leaving = this.page.leave();
    station.tills[0].leave();
    await Promise.all([leaving, this.wait(PAGE_LOAD_MS)]);
    this.page = new Page(this.clock, this.#storage, this.#setting.hidden);
    this.#startTill(station);
  }

  /** Chooses each printer again that asks for it. Call it only while all are plugged in. */
  async click() {
    for (const { tills, reach } of this.stations)
      if (tills[0].printer.state === 'needs-click')
        await tills[0].printer.reconnect(await reach(this.page)).catch(() => {});
  }

  /** Resolves when every printer is back and has nothing left to print. */
  async settle() {
    const isCalm = ({ device, tills, host }) =>
      device.idle &&
      (host?.isIdle ?? true) &&
      tills.every(({ page, printer }) => !page || printer?.state === 'connected');
    for (let calmFor = 0; calmFor < 3; calmFor = this.stations.every(isCalm) ? calmFor + 1 : 0)
      await this.wait(LOOK_MS);
  }

  #startTill(station) {
    const { page } = this;
    const { spooled, handsOver } = this.#setting;
    const connect = this.#connector(station, page);
    station.tills[0] = spooled ? new SpoolTill(page, connect, station.kept) : new DirectTill(page, connect, handsOver);
  }

  #connector(station, page) {
    const { unit, promised } = this.#setting;
    const options = { profile: unit.profile, clock: page.clock, storage: page.storage, answers: promised || undefined };
    return async () => this.#driver.connect(await station.reach(page), options);
  }
}
