// The connection of a <thermal-printer>: it opens the chosen printer, finds it again, and lets go of it.
import { Printer } from '../printer/printer.js';
import { ignore, PrintError, toPrintError } from '../support/errors.js';
import type { Transport } from '../transports/transport.js';
import { deviceName, isRemoteName, isSameModel } from './device-names.js';
import { type Opened, openGranted } from './granted.js';
import { disinherit, handedIn, type Held, inherit, leave, vacated } from './handover.js';
import { isLinkName, type LinkSettings, loadRemote } from './links.js';
import type { ThermalPrinter } from './printer.js';
import { recall, remember, type Remembered } from './remembered.js';

const SEARCH_MS = 2000;
/** Asking twins who they are opens each of them, so it is repeated less often. */
const TWIN_SEARCH_MS = 10_000;

export class Connector {
  /** Why the last search that nobody asked for has failed. */
  searchError: PrintError | undefined;
  /** Set while a person names a printer, whose choice should not have to wait for a search. */
  isPaused = false;
  readonly #host: ThermalPrinter;
  #held: Held | undefined;
  /** The printer that was handed in when the element left the page. */
  #handedIn: Printer | undefined;
  /** Searches, choices and the jobs that wait for them run strictly in turn. */
  #last: Promise<unknown> = Promise.resolve();
  #pending = 0;
  #opening = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  /** False from `disconnect()` until the next choice. */
  #isWanted = true;
  #lastSought = '';
  /** The settings with which the last printer was opened. */
  #openedWith = '';
  /** Jobs that waited for one attempt share its failure, instead of each trying again. */
  #lastFailure: { error: unknown } | undefined;

  constructor(host: ThermalPrinter) {
    this.#host = host;
  }

  get open(): Printer | undefined {
    const { printer } = this.#host;
    return printer?.state === 'closed' ? undefined : printer;
  }

  /** The printer, if a job may go to it now without overtaking one that waits. */
  get ready(): Printer | undefined {
    return this.#pending ? undefined : this.open;
  }

  get isConnecting(): boolean {
    return this.#opening > 0;
  }

  get linkSettings(): LinkSettings {
    return { baudRate: this.#host.baudRate ?? undefined, flowControl: this.#host.flowControl ?? undefined };
  }

  /** Connects to a printer that a person or the app chose. With a `name`, it is found again after a reload. */
  choose(transport: Transport, name = nameOf(transport)): Promise<Printer> {
    const othersGone = handedIn();
    return this.#inTurn(async () => {
      await othersGone;
      const { spool, id } = this.#host;
      this.#isWanted = true;
      if (!spool) return this.#adopt({ printer: await this.#switchTo(transport), transport }, name);
      await this.#whileOpening(spool.connect(transport));
      // The spool's own connect() finds a granted device again, but it cannot know an address that was typed here.
      remember(id, name && isRemoteName(name) ? { device: name } : undefined);
      return spool.printer as Printer;
    });
  }

  async disconnect(): Promise<void> {
    const { printer, id } = this.#host;
    remember(id, undefined);
    disinherit(this.#role);
    this.#isWanted = false;
    this.searchError = this.#held = this.#host.printer = undefined;
    await printer?.close();
  }

  /** Starts a job once a connection that is under way, or possible with no click, has been made. */
  async whenConnected<T>(start: (printer: Printer) => Promise<T>): Promise<T> {
    const othersGone = handedIn();
    const failureBefore = this.#lastFailure;
    // In a list, so that the turn ends when the job is queued and not when it has printed.
    const [job] = await this.#inTurn(async () => {
      await othersGone;
      if (!this.open && this.#lastFailure !== failureBefore) throw this.#lastFailure?.error;
      await this.#find(true);
      await this.#refit();
      if (this.open) return [start(this.open)];
      throw new PrintError('disconnected', 'No printer is connected. Connect one first.');
    });
    return job;
  }

  /** Acts on the element's properties as they are now. */
  follow(): void {
    const { spool } = this.#host;
    if (this.#held && spool) this.#handIn();
    else if (this.#outdated && !this.#pending)
      this.#inTurn(() => this.#refit()).catch((error: unknown) => this.#report(error));
    const sought = JSON.stringify([this.#role, this.#isDeferred, Boolean(spool)]);
    if (sought !== this.#lastSought && this.#host.isConnected) this.#searchIn(0);
    this.#lastSought = sought;
  }

  /** A printer that was off at first gives its signature later. */
  noteSignature(): void {
    const { id } = this.#host;
    const { name, printer } = this.#held ?? {};
    const record = printer?.signature ? recall(id) : undefined;
    if (record && record.device === name && record.signature !== printer?.signature)
      remember(id, { ...record, signature: printer?.signature });
  }

  attach(): void {
    this.#searchIn(0);
  }

  detach(): void {
    clearTimeout(this.#timer);
    this.#handIn();
  }

  get #role(): string {
    return JSON.stringify([this.#host.id, this.#host.device || '', this.linkSettings]);
  }

  /** By value, since a framework may pass an equal object at every render. */
  get #settings(): string {
    return JSON.stringify([this.#host.profile || '', Boolean(this.#host.answers)]);
  }

  /** The open printer, if the settings have changed since it was opened. */
  get #outdated(): Held | undefined {
    const held = this.#held;
    return held && held.printer === this.open && held.settings !== this.#settings ? held : undefined;
  }

  /** An element from a server does not have its profile, spool and listeners yet. */
  get #isDeferred(): boolean {
    return this.#host.hasAttribute('defer-hydration');
  }

  #inTurn<T>(step: () => Promise<T>): Promise<T> {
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
  #handIn(): void {
    const host = this.#host;
    const holding = this.#last.then(() => {
      // A framework that only moves the element has put it back by now.
      if (host.isConnected && !host.spool) return undefined;
      const held = this.#held;
      this.#held = undefined;
      if (!held || held.printer.state === 'closed') return undefined;
      this.#handedIn = held.printer;
      return held;
    });
    leave(this.#role, holding, () => {
      if (host.printer === this.#handedIn) host.printer = undefined;
    });
  }

  async #connect(transport: Transport, remembered?: Pick<Remembered, 'signature'>): Promise<Printer> {
    const { profile, answers } = this.#host;
    const options = { profile: profile || undefined, answers: answers ? true : undefined, remembered };
    this.#openedWith = this.#settings;
    return this.#whileOpening(vacated(transport).then(() => Printer.connect(transport, options)));
  }

  async #switchTo(transport: Transport): Promise<Printer> {
    const old = this.open;
    const isOwnAndLost = old && old.state !== 'connected' && this.#held?.settings === this.#settings;
    // The same model keeps its Printer, and so its waiting jobs.
    if (isOwnAndLost && isSameModel(old.device, transport.info)) {
      await this.#whileOpening(old.reconnect(transport));
      return old;
    }
    if (old !== this.#handedIn) await old?.close();
    return this.#connect(transport);
  }

  async #refit(): Promise<void> {
    const held = this.#outdated;
    if (held) this.#adopt({ printer: await this.#switchTo(held.transport), transport: held.transport }, held.name);
  }

  #adopt({ printer, transport, signature }: Opened, name: string | undefined): Printer {
    this.#held = { printer, transport, name, settings: this.#openedWith };
    this.#host.printer = printer;
    this.searchError = this.#handedIn = undefined;
    disinherit(this.#role);
    if (name) remember(this.#host.id, { device: name, signature: printer.signature ?? signature });
    return printer;
  }

  /** `orOnlyPrinter`: a page with one of these elements and one granted USB printer need not name it. */
  async #find(orOnlyPrinter: boolean): Promise<void> {
    const host = this.#host;
    if (!this.#isWanted || host.spool || (this.open && this.open !== this.#handedIn)) return;
    const others = [...(host.getRootNode() as ParentNode).querySelectorAll('thermal-printer')].filter(
      (other) => other !== host,
    );
    const isAlone = orOnlyPrinter && host.ownerDocument.querySelectorAll('thermal-printer').length === 1;
    const name = host.device || recall(host.id)?.device || (isAlone ? 'usb' : undefined);
    const found = await this.#takeOver()
      .then((inherited) => inherited ?? (name ? this.#openNamed(name, others) : undefined))
      .catch((error: unknown) => {
        this.#lastFailure = { error };
        throw error;
      });
    if (!found) return;
    if (this.#isWanted && (!this.open || this.open === this.#handedIn)) this.#adopt(found, found.name);
    else await found.printer.close();
  }

  async #takeOver(): Promise<Omit<Held, 'settings'> | undefined> {
    const held = await inherit(this.#role, this.#settings, (wait) => this.#whileOpening(wait));
    this.#openedWith = held?.settings ?? this.#openedWith;
    if (held?.printer.state !== 'closed') return held;
    return this.#connect(held.transport, { signature: held.printer.signature }).then(
      (printer) => ({ ...held, printer }),
      () => undefined,
    );
  }

  async #openNamed(name: string, others: Element[]): Promise<Omit<Held, 'settings'> | undefined> {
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
    return opened && { ...opened, name: nameOf(opened.transport) };
  }

  /** Only the tab that drives a spool's printer connects it. */
  async #findForSpool(): Promise<void> {
    const { spool, device, id } = this.#host;
    const name = device || recall(id)?.device;
    if (!spool?.isOwner || spool.device || !name || !isRemoteName(name)) return;
    await spool.connect(await (await loadRemote()).transportNamed(name));
  }

  /** A kiosk's printer may be switched on long after its page. */
  #searchIn(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(async () => {
      if (!this.#pending && !this.isPaused && !this.#isDeferred) await this.#search();
      if (this.#host.isConnected) this.#searchIn(this.searchError?.code === 'needs-click' ? TWIN_SEARCH_MS : SEARCH_MS);
    }, delay);
  }

  async #search(): Promise<void> {
    if (this.open && this.open !== this.#handedIn) return;
    const othersGone = handedIn();
    try {
      await this.#inTurn(() => othersGone.then(() => (this.#host.spool ? this.#findForSpool() : this.#find(false))));
      this.searchError = undefined;
    } catch (error) {
      if (this.#isWanted) this.#report(error);
    }
  }
}

function nameOf(transport: Transport): string | undefined {
  return isLinkName(transport?.info?.link) ? deviceName(transport.info) : undefined;
}
