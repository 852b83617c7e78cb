// The connection of a <thermal-printer>: it opens the chosen printer, finds it again, and lets go of it.
import { Printer } from '../../printer/printer.js';
import { ignore, PrintError, toPrintError } from '../../support/errors.js';
import type { Transport } from '../../transports/transport.js';
import { deviceName, isRemoteName, isSameModel } from './device-names.js';
import { type OpenedPrinter, openGranted } from './granted-devices.js';
import {
  evictReleased,
  whenReleased,
  type OwnedPrinter,
  takeReleasedPrinter,
  releasePrinter,
  whenDeviceFree,
} from './released-printers.js';
import { isLinkName, type LinkSettings, loadRemote } from './links.js';
import type { ThermalPrinter } from '../thermal-printer/element.js';
import { loadRemembered, saveRemembered, type RememberedPrinter } from './remembered-printer.js';

const SEARCH_MS = 2000;
/** Asking twins who they are opens each of them, so it is repeated less often. */
const TWIN_SEARCH_MS = 10_000;

export class Connector {
  /** Why the last search that nobody asked for has failed. */
  searchError: PrintError | undefined;
  /** Set while a person names a printer, whose choice should not have to wait for a search. */
  isPaused = false;
  readonly #host: ThermalPrinter;
  #owned: OwnedPrinter | undefined;
  /** The printer that was handed in when the element left the page. */
  #releasedPrinter: Printer | undefined;
  /** Searches, choices and the jobs that wait for them run strictly in turn. */
  #last: Promise<unknown> = Promise.resolve();
  #pending = 0;
  #opening = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** False from `disconnect()` until the next choice. */
  #shouldConnect = true;
  #lastSearchKey = '';
  /** The settings with which the last printer was opened. */
  #openedWith = '';
  /** Jobs that waited for one attempt share its failure, instead of each trying again. */
  #lastFailure: { error: unknown } | undefined;

  constructor(host: ThermalPrinter) {
    this.#host = host;
  }

  get openPrinter(): Printer | undefined {
    const { printer } = this.#host;
    return printer?.state === 'closed' ? undefined : printer;
  }

  /** The printer, if a job may go to it now without overtaking one that waits. */
  get readyPrinter(): Printer | undefined {
    return this.#pending ? undefined : this.openPrinter;
  }

  get isConnecting(): boolean {
    return this.#opening > 0;
  }

  get linkSettings(): LinkSettings {
    return { baudRate: this.#host.baudRate ?? undefined, flowControl: this.#host.flowControl ?? undefined };
  }

  /** Connects to a printer that a person or the app chose. With a `name`, it is found again after a reload. */
  choose(transport: Transport, name = storedNameOf(transport)): Promise<Printer> {
    const othersGone = whenReleased();
    return this.#runExclusive(async () => {
      await othersGone;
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
    const othersGone = whenReleased();
    const failureBefore = this.#lastFailure;
    // In a list, so that the turn ends when the job is queued and not when it has printed.
    const [job] = await this.#runExclusive(async () => {
      await othersGone;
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
    else if (this.#outdated && !this.#pending)
      this.#runExclusive(() => this.#reconnectIfChanged()).catch((error: unknown) => this.#report(error));
    const sought = JSON.stringify([this.#reuseKey, this.#isDeferred, Boolean(spool)]);
    if (sought !== this.#lastSearchKey && this.#host.isConnected) this.#scheduleSearch(0);
    this.#lastSearchKey = sought;
  }

  /** A printer that was off at first gives its signature later. */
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

  /** By value, since a framework may pass an equal object at every render. */
  get #settings(): string {
    return JSON.stringify([this.#host.profile || '', Boolean(this.#host.answers)]);
  }

  /** The open printer, if the settings have changed since it was opened. */
  get #outdated(): OwnedPrinter | undefined {
    const held = this.#owned;
    return held && held.printer === this.openPrinter && held.settings !== this.#settings ? held : undefined;
  }

  /** An element from a server does not have its profile, spool and listeners yet. */
  get #isDeferred(): boolean {
    return this.#host.hasAttribute('defer-hydration');
  }

  #runExclusive<T>(step: () => Promise<T>): Promise<T> {
    this.#pending++;
    const result = this.#last.then(step).finally(() => {
      this.#pending--;
      this.#host.requestUpdate();
    });
    this.#last = result.catch(ignore);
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

  /** It is announced at once, so that the next element waits for it even in this same task. */
  #release(): void {
    const host = this.#host;
    const holding = this.#last.then(() => {
      // A framework that only moves the element has put it back by now.
      if (host.isConnected && !host.spool) return undefined;
      const held = this.#owned;
      this.#owned = undefined;
      if (!held || held.printer.state === 'closed') return undefined;
      this.#releasedPrinter = held.printer;
      return held;
    });
    releasePrinter(this.#reuseKey, holding, () => {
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
    // The same model keeps its Printer, and so its waiting jobs.
    if (isOwnAndLost && isSameModel(old.device, transport.info)) {
      await this.#whileOpening(old.reconnect(transport));
      return old;
    }
    if (old !== this.#releasedPrinter) await old?.close();
    return this.#connect(transport);
  }

  async #reconnectIfChanged(): Promise<void> {
    const held = this.#outdated;
    if (held) this.#adopt({ printer: await this.#switchTo(held.transport), transport: held.transport }, held.name);
  }

  #adopt({ printer, transport, signature }: OpenedPrinter, name: string | undefined): Printer {
    this.#owned = { printer, transport, name, settings: this.#openedWith };
    this.#host.printer = printer;
    this.searchError = this.#releasedPrinter = undefined;
    evictReleased(this.#reuseKey);
    if (name) saveRemembered(this.#host.id, { device: name, signature: printer.signature ?? signature });
    return printer;
  }

  /** `orOnlyPrinter`: a page with one of these elements and one granted USB printer need not name it. */
  async #find(orOnlyPrinter: boolean): Promise<void> {
    const host = this.#host;
    if (!this.#shouldConnect || host.spool || (this.openPrinter && this.openPrinter !== this.#releasedPrinter)) return;
    const others = [...(host.getRootNode() as ParentNode).querySelectorAll('thermal-printer')].filter(
      (other) => other !== host,
    );
    const isAlone = orOnlyPrinter && host.ownerDocument.querySelectorAll('thermal-printer').length === 1;
    const name = host.device || loadRemembered(host.id)?.device || (isAlone ? 'usb' : undefined);
    const found = await this.#reuseReleased()
      .then((inherited) => inherited ?? (name ? this.#openNamed(name, others) : undefined))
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
    const held = await takeReleasedPrinter(this.#reuseKey, this.#settings, (wait) => this.#whileOpening(wait));
    this.#openedWith = held?.settings ?? this.#openedWith;
    if (held?.printer.state !== 'closed') return held;
    return this.#connect(held.transport, { signature: held.printer.signature }).then(
      (printer) => ({ ...held, printer }),
      () => undefined,
    );
  }

  async #openNamed(name: string, others: Element[]): Promise<Omit<OwnedPrinter, 'settings'> | undefined> {
    if (isRemoteName(name)) {
      const transport = await (await loadRemote()).transportNamed(name);
      return { printer: await this.#connect(transport), transport, name };
    }
    const opened = await openGranted(name, {
      id: this.#host.id,
      otherIds: others.map(({ id }) => id),
      settings: this.linkSettings,
      open: (transport, remembered) => this.#connect(transport, remembered),
    });
    return opened && { ...opened, name: storedNameOf(opened.transport) };
  }

  /** Only the tab that drives a spool's printer connects it. */
  async #findForSpool(): Promise<void> {
    const { spool, device, id } = this.#host;
    const name = device || loadRemembered(id)?.device;
    if (!spool?.isOwner || spool.device || !name || !isRemoteName(name)) return;
    await spool.connect(await (await loadRemote()).transportNamed(name));
  }

  /** A kiosk's printer may be switched on long after its page. */
  #scheduleSearch(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(async () => {
      if (!this.#pending && !this.isPaused && !this.#isDeferred) await this.#search();
      if (this.#host.isConnected)
        this.#scheduleSearch(this.searchError?.code === 'needs-click' ? TWIN_SEARCH_MS : SEARCH_MS);
    }, delay);
  }

  async #search(): Promise<void> {
    if (this.openPrinter && this.openPrinter !== this.#releasedPrinter) return;
    const othersGone = whenReleased();
    try {
      await this.#runExclusive(() =>
        othersGone.then(() => (this.#host.spool ? this.#findForSpool() : this.#find(false))),
      );
      this.searchError = undefined;
    } catch (error) {
      if (this.#shouldConnect) this.#report(error);
    }
  }
}

function storedNameOf(transport: Transport): string | undefined {
  return isLinkName(transport?.info?.link) ? deviceName(transport.info) : undefined;
}
