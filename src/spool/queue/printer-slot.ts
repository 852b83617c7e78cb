import { Printer } from '../../printer/printer.js';
import type { Profile } from '../../profiles/types.js';
import type { Clock } from '../../support/clock.js';
import { ignore, PrintError, toPrintError } from '../../support/errors.js';
import type { DeviceInfo, Transport } from '../../transports/transport.js';

export type Connect = (chosen?: Transport) => Promise<Printer | undefined> | Printer | undefined;

export interface SlotOptions {
  connect: Connect;
  /** Whether others use the printer too, so that it must stay open when the slot closes. */
  isShared?: boolean;
  clock: Clock;
  /** Called when the printer is replaced, and when its state or status changes. */
  onChange(): void;
  onError(error: PrintError): void;
}

/** How long a printer has to come back by itself before a spare is looked for. */
const SPARE_DELAY_MS = 5000;
/** The pause between two calls of `connect`. It is longer for a spare, since the old printer may still come back. */
const SEARCH_INTERVAL_MS = { first: 1000, spare: 3000 };

export function isAway(printer: Printer): boolean {
  return printer.state !== 'connected' || printer.contact === 'away';
}

/** The printer's profile. It is undefined while a fallback stands in for an absent printer that may yet name its model. */
export function knownProfile({
  profile,
  profileSource,
  contact,
}: Partial<Pick<Printer, 'profile' | 'profileSource' | 'contact'>>): Profile | undefined {
  return profileSource === 'fallback' && contact === 'away' ? undefined : profile;
}

function hasSameIds(a: DeviceInfo, b: DeviceInfo): boolean {
  return (['link', 'name', 'vendorId', 'productId', 'serialNumber'] as const).every((key) => a[key] === b[key]);
}

/** A serial port opens whether or not anything is behind it, so only an answer shows a printer there. */
function isKnownPresent(printer: Printer): boolean {
  return !isAway(printer) && (printer.device.link !== 'serial' || printer.contact === 'answering');
}

/** Holds the worker's printer. It gets one from the app's `connect`, and asks for a spare if that one stays away. */
export class PrinterSlot {
  readonly #options: SlotOptions;
  #printer: Printer | undefined;
  #listening = new AbortController();
  #search: Promise<void> | undefined;
  #searchedAt = -Infinity;
  #awaySince: number | undefined;
  /** Set when `connect` gives a device that cannot be told from the old printer's. A person then has to choose. */
  #foundTwin = false;
  #closed = false;

  constructor(options: SlotOptions) {
    this.#options = options;
  }

  get printer(): Printer | undefined {
    return this.#printer;
  }

  get #usable(): Printer | undefined {
    return this.#printer?.state === 'closed' ? undefined : this.#printer;
  }

  /** Starts a search if one is due, and returns it. It never rejects, but the app's `connect` may take for ever. */
  searchIfDue(): Promise<void> | undefined {
    const { clock, onError } = this.#options;
    const old = this.#usable;
    const now = clock.now();
    if (this.#search || now - this.#searchedAt < (old ? SEARCH_INTERVAL_MS.spare : SEARCH_INTERVAL_MS.first))
      return undefined;
    if (old && (this.#foundTwin || now - (this.#awaySince ?? now) < SPARE_DELAY_MS)) return undefined;
    return this.#startSearch(false).catch((cause: unknown) => {
      // A printer that is only silent still holds its port, so the failure to open that port again is not reported.
      if (old?.state !== 'connected' && !this.#closed) onError(toPrintError(cause, 'disconnected'));
    });
  }

  /** Searches at once, because a person asked. It rejects if no printer is connected afterwards. */
  async searchNow(): Promise<void> {
    await this.#search;
    if (!this.#usable || isAway(this.#usable))
      await this.#startSearch(true).catch((cause: unknown) => {
        if (this.#usable?.state !== 'connected') throw cause;
      });
    if (this.#usable?.state !== 'connected')
      throw new PrintError('disconnected', "The spool's connect() found no printer. Check its power and cable.");
  }

  /** Switches to the device that a person chose. Where possible it goes through `connect`, to get the app's options. */
  async use(chosen: Transport): Promise<void> {
    const old = this.#usable;
    if (old && hasSameIds(old.device, chosen.info)) return old.reconnect(chosen);
    let given: Printer | undefined;
    try {
      given = await this.#connect(chosen);
    } catch (error) {
      // A `connect` that ignores its argument may have tried the device that is open already.
      if (!old) throw error;
    }
    if (given) await this.#setPrinter(given);
    const printer = this.#usable;
    if (printer?.device === chosen.info) return;
    // A detected profile fits only its own device.
    if (printer && (printer.profileSource === 'given' || hasSameIds(printer.device, chosen.info)))
      return printer.reconnect(chosen);
    await printer?.close();
    await this.#setPrinter(await Printer.connect(chosen));
  }

  async close(): Promise<void> {
    this.#closed = true;
    this.#listening.abort();
    await this.#release(this.#printer);
  }

  async #release(printer: Printer | undefined): Promise<void> {
    if (!this.#options.isShared) await printer?.close();
  }

  async #connect(...chosen: [Transport?]): Promise<Printer | undefined> {
    const printer = await this.#options.connect(...chosen);
    if (printer && typeof printer.print !== 'function')
      throw new PrintError('invalid-argument', "The spool's connect() must return a Printer, or nothing.");
    return printer && printer.state !== 'closed' ? printer : undefined;
  }

  #startSearch(requested: boolean): Promise<void> {
    const search = this.#connect().then((found) => found && this.#replaceIfBetter(found, requested));
    this.#search = search.catch(ignore).then(() => {
      this.#search = undefined;
      this.#searchedAt = this.#options.clock.now();
    });
    return search;
  }

  /** The old printer stays open during a search, since it may come back, and `connect` may be unable to make it again. */
  async #replaceIfBetter(found: Printer, requested: boolean): Promise<void> {
    const old = this.#usable;
    if (found === old) return;
    this.#foundTwin = !requested && old?.state === 'needs-click' && hasSameIds(old.device, found.device);
    if (!old || (isAway(old) && isKnownPresent(found) && !this.#foundTwin)) await this.#setPrinter(found);
    else await found.close();
  }

  async #setPrinter(printer: Printer): Promise<void> {
    const old = this.#printer;
    if (this.#closed) return this.#release(printer);
    if (printer === old) return;
    this.#listening.abort();
    this.#listening = new AbortController();
    for (const type of ['statechange', 'statuschange'] as const)
      printer.addEventListener(type, () => this.#changed(printer), { signal: this.#listening.signal });
    this.#printer = printer;
    this.#awaySince = undefined;
    this.#changed(printer);
    await old?.close();
  }

  #changed(printer: Printer): void {
    if (isAway(printer)) this.#awaySince ??= this.#options.clock.now();
    else this.#awaySince = undefined;
    if (printer.state !== 'needs-click') this.#foundTwin = false;
    this.#options.onChange();
  }
}
