// The connection of a <thermal-printer>. It opens the chosen printer, finds it again after a reload, and releases it.
import { Printer } from '../../printer/printer.js';
import { PrintError, toPrintError } from '../../support/errors.js';
import { lazy } from '../../support/lazy.js';
import { Mutex } from '../../support/mutex.js';
import type { Transport } from '../../transports/transport.js';
import type { ConnectorHost } from './connector-host.js';
import { isRemoteName, isSameModel, storedNameOf } from './device-names.js';
import type { OpenedPrinter } from './granted-devices.js';
import {
  evictReleased,
  whenReleased,
  type OwnedPrinter,
  takeReleasedPrinter,
  releasePrinter,
  whenDeviceFree,
} from './released-printers.js';
import { type LinkSettings, loadRemote } from './links.js';
import { loadRemembered, saveRemembered, type RememberedPrinter } from './remembered-printer.js';

const loadGranted = lazy('the search among granted devices', () => import('./granted-devices.js'));

/** Listing the granted devices is cheap, so a printer that is switched on late is found within this time. */
const SEARCH_MS = 2000;
/** Telling identical printers apart means opening each of them, so that search is repeated less often. */
const TWIN_SEARCH_MS = 10_000;

export class Connector {
  /** The error of the last background search, if it failed. */
  searchError: PrintError | undefined;
  /**
   * True while the form for a network printer is open. Searches stop then, so that the choice need not wait for one.
   */
  isPaused = false;
  readonly #host: ConnectorHost;
  #owned: OwnedPrinter | undefined;
  /** The printer that was released when the element left the page. */
  #releasedPrinter: Printer | undefined;
  /** Searches, choices and the jobs that wait for them run one at a time, in order. */
  readonly #mutex = new Mutex();
  #opening = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** It is false from `disconnect()` until a printer is chosen again. */
  #shouldConnect = true;
  #lastSearchKey = '';
  /** The settings with which the last printer was opened. */
  #openedWith = '';
  /** The last failure to connect. Jobs that waited for that attempt share its error, instead of each trying again. */
  #lastFailure: { error: unknown } | undefined;

  constructor(host: ConnectorHost) {
    this.#host = host;
  }

  get openPrinter(): Printer | undefined {
    const { printer } = this.#host;
    return printer?.state === 'closed' ? undefined : printer;
  }

  /** The open printer, unless an earlier job is still waiting here. A new job must not overtake that one. */
  get readyPrinter(): Printer | undefined {
    return this.#mutex.isLocked ? undefined : this.openPrinter;
  }

  get isConnecting(): boolean {
    return this.#opening > 0;
  }

  get linkSettings(): LinkSettings {
    return { baudRate: this.#host.baudRate ?? undefined, flowControl: this.#host.flowControl ?? undefined };
  }

  /** Connects to a printer that a person or the app chose. With a `name`, it is found again after a reload. */
  choose(transport: Transport, name = storedNameOf(transport)): Promise<Printer> {
    const othersReleased = whenReleased();
    return this.#runExclusive(async () => {
      await othersReleased;
      const { spool, id } = this.#host;
      this.#shouldConnect = true;
      if (!spool) return this.#adopt({ printer: await this.#switchTo(transport), transport }, name);
      await this.#whileOpening(spool.connect(transport));
      // The spool's own connect() finds a granted device again, but it cannot know an address that was typed here.
      saveRemembered(id, name && isRemoteName(name) ? { device: name } : undefined);
      return spool.printer as Printer;
    });
  }

  async disconnect(): Promise<void> {
    const { printer, id } = this.#host;
    saveRemembered(id, undefined);
    evictReleased(this.#reuseKey);
    this.#shouldConnect = false;
    this.searchError = this.#owned = this.#host.printer = undefined;
    await printer?.close();
  }

  /** Starts a job once a connection that is under way, or possible with no click, has been made. */
  async whenConnected<T>(start: (printer: Printer) => Promise<T>): Promise<T> {
    const othersReleased = whenReleased();
    const failureBefore = this.#lastFailure;
    // The job's promise is wrapped in an array, so that the lock is released when the job is queued, not when it has
    // printed.
    const [job] = await this.#runExclusive(async () => {
      await othersReleased;
      if (!this.openPrinter && this.#lastFailure !== failureBefore) throw this.#lastFailure?.error;
      await this.#find(true);
      await this.#reconnectIfChanged();
      if (this.openPrinter) return [start(this.openPrinter)];
      throw new PrintError('disconnected', 'No printer is connected. Connect one first.');
    });
    return job;
  }

  /** Acts on the element's properties as they are now. */
  applyProperties(): void {
    const { spool } = this.#host;
    if (this.#owned && spool) this.#release();
    else if (this.#outdated && !this.#mutex.isLocked)
      this.#runExclusive(() => this.#reconnectIfChanged()).catch((error: unknown) => this.#report(error));
    const searchKey = JSON.stringify([this.#reuseKey, this.#isDeferred, Boolean(spool)]);
    if (searchKey !== this.#lastSearchKey && this.#host.isConnected) this.#scheduleSearch(0);
    this.#lastSearchKey = searchKey;
  }

  /** Updates the stored signature. A printer that was off when it was connected reports its signature only later. */
  storeSignature(): void {
    const { id } = this.#host;
    const { name, printer } = this.#owned ?? {};
    const record = printer?.signature ? loadRemembered(id) : undefined;
    if (record && record.device === name && record.signature !== printer?.signature)
      saveRemembered(id, { ...record, signature: printer?.signature });
  }

  attach(): void {
    this.#scheduleSearch(0);
  }

  detach(): void {
    clearTimeout(this.#timer);
    this.#release();
  }

  get #reuseKey(): string {
    return JSON.stringify([this.#host.id, this.#host.device || '', this.linkSettings]);
  }

  /** The settings as text. They are compared by value, since a framework may pass an equal object at every render. */
  get #settings(): string {
    return JSON.stringify([this.#host.profile || '', Boolean(this.#host.answers)]);
  }

  /** The open printer, if the settings have changed since it was opened. */
  get #outdated(): OwnedPrinter | undefined {
    const owned = this.#owned;
    return owned && owned.printer === this.openPrinter && owned.settings !== this.#settings ? owned : undefined;
  }

  /** A server-rendered element has no profile, spool or listeners until it is hydrated, so it must not connect yet. */
  get #isDeferred(): boolean {
    return this.#host.hasAttribute('defer-hydration');
  }

  #runExclusive<T>(step: () => Promise<T>): Promise<T> {
    const result = this.#mutex.run(step).finally(() => this.#host.requestUpdate());
    if (!this.#host.isConnected) this.detach();
    return result;
  }

  async #whileOpening<T>(work: Promise<T>): Promise<T> {
    this.#opening++;
    this.#host.requestUpdate();
    try {
      return await work;
    } finally {
      this.#opening--;
    }
  }

  #report(error: unknown): void {
    this.searchError = toPrintError(error, 'disconnected');
    this.#host.requestUpdate();
  }

  /**
   * Gives up the printer. The release is registered synchronously, so that an element which is added in the same task
   * waits for it.
   */
  #release(): void {
    const host = this.#host;
    const releasing = this.#mutex.idle().then(() => {
      // A framework that only moves the element has put it back by now.
      if (host.isConnected && !host.spool) return undefined;
      const owned = this.#owned;
      this.#owned = undefined;
      if (!owned || owned.printer.state === 'closed') return undefined;
      this.#releasedPrinter = owned.printer;
      return owned;
    });
    releasePrinter(this.#reuseKey, releasing, () => {
      if (host.printer === this.#releasedPrinter) host.printer = undefined;
    });
  }

  async #connect(transport: Transport, remembered?: Pick<RememberedPrinter, 'signature'>): Promise<Printer> {
    const { profile, answers } = this.#host;
    const options = { profile: profile || undefined, answers: answers ? true : undefined, remembered };
    this.#openedWith = this.#settings;
    return this.#whileOpening(whenDeviceFree(transport).then(() => Printer.connect(transport, options)));
  }

  async #switchTo(transport: Transport): Promise<Printer> {
    const old = this.openPrinter;
    const isOwnAndLost = old && old.state !== 'connected' && this.#owned?.settings === this.#settings;
    // For the same model the Printer object is kept, so that its waiting jobs are not lost.
    if (isOwnAndLost && isSameModel(old.device, transport.info)) {
      await this.#whileOpening(old.reconnect(transport));
      return old;
    }
    if (old !== this.#releasedPrinter) await old?.close();
    return this.#connect(transport);
  }

  async #reconnectIfChanged(): Promise<void> {
    const owned = this.#outdated;
    if (owned) this.#adopt({ printer: await this.#switchTo(owned.transport), transport: owned.transport }, owned.name);
  }

  #adopt({ printer, transport, signature }: OpenedPrinter, name: string | undefined): Printer {
    this.#owned = { printer, transport, name, settings: this.#openedWith };
    this.#host.printer = printer;
    this.searchError = this.#releasedPrinter = undefined;
    evictReleased(this.#reuseKey);
    if (name) saveRemembered(this.#host.id, { device: name, signature: printer.signature ?? signature });
    return printer;
  }

  /**
   * Opens the named or remembered printer. With `orOnlyPrinter`, a page that has one of these elements and one granted
   * USB printer need not name it.
   */
  async #find(orOnlyPrinter: boolean): Promise<void> {
    const host = this.#host;
    if (!this.#shouldConnect || host.spool || (this.openPrinter && this.openPrinter !== this.#releasedPrinter)) return;
    const others = [...(host.getRootNode() as ParentNode).querySelectorAll('thermal-printer')].filter(
      (other) => other !== host,
    );
    const isAlone = orOnlyPrinter && host.ownerDocument.querySelectorAll('thermal-printer').length === 1;
    const name = host.device || loadRemembered(host.id)?.device || (isAlone ? 'usb' : undefined);
    const found = await this.#reuseReleased()
      .then((reused) => reused ?? (name ? this.#openNamed(name, others) : undefined))
      .catch((error: unknown) => {
        this.#lastFailure = { error };
        throw error;
      });
    if (!found) return;
    if (this.#shouldConnect && (!this.openPrinter || this.openPrinter === this.#releasedPrinter))
      this.#adopt(found, found.name);
    else await found.printer.close();
  }

  async #reuseReleased(): Promise<Omit<OwnedPrinter, 'settings'> | undefined> {
    const owned = await takeReleasedPrinter(this.#reuseKey, this.#settings, (wait) => this.#whileOpening(wait));
    this.#openedWith = owned?.settings ?? this.#openedWith;
    if (owned?.printer.state !== 'closed') return owned;
    return this.#connect(owned.transport, { signature: owned.printer.signature }).then(
      (printer) => ({ ...owned, printer }),
      () => undefined,
    );
  }

  async #openNamed(name: string, others: Element[]): Promise<Omit<OwnedPrinter, 'settings'> | undefined> {
    if (isRemoteName(name)) {
      const transport = await this.#remoteTransport(name);
      return { printer: await this.#connect(transport), transport, name };
    }
    const { openGranted } = await loadGranted();
    const opened = await openGranted(name, {
      id: this.#host.id,
      otherIds: others.map(({ id }) => id),
      settings: this.linkSettings,
      open: (transport, remembered) => this.#connect(transport, remembered),
    });
    return opened && { ...opened, name: storedNameOf(opened.transport) };
  }

  /** Connects a spool to its remembered network printer. Only the tab that owns the spool does so. */
  async #findForSpool(): Promise<void> {
    const { spool, device, id } = this.#host;
    const name = device || loadRemembered(id)?.device;
    if (!spool?.isOwner || spool.device || !name || !isRemoteName(name)) return;
    await spool.connect(await this.#remoteTransport(name));
  }

  /** Searches again and again, because a kiosk's printer may be switched on long after the page has loaded. */
  #scheduleSearch(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(async () => {
      if (!this.#mutex.isLocked && !this.isPaused && !this.#isDeferred) await this.#search();
      if (this.#host.isConnected)
        this.#scheduleSearch(this.searchError?.code === 'needs-click' ? TWIN_SEARCH_MS : SEARCH_MS);
    }, delay);
  }

  async #search(): Promise<void> {
    if (this.openPrinter && this.openPrinter !== this.#releasedPrinter) return;
    const othersReleased = whenReleased();
    try {
      await this.#runExclusive(() =>
        othersReleased.then(() => (this.#host.spool ? this.#findForSpool() : this.#find(false))),
      );
      this.searchError = undefined;
    } catch (error) {
      if (this.#shouldConnect) this.#report(error);
    }
  }

  /** The page's token goes only to the bridge that the page has named, and never to one that a person has typed. */
  async #remoteTransport(name: string): Promise<Transport> {
    const { device, token } = this.#host;
    return (await loadRemote()).transportNamed(name, (name === device && token) || undefined);
  }
}
