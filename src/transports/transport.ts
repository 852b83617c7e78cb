/** What a device says of itself before a byte is sent. */
export interface DeviceInfo {
  /** `usb`, `serial`, `bluetooth`, `stream`, or the name of a link of your own. */
  link: string;
  name?: string;
  vendorId?: number;
  productId?: number;
  serialNumber?: string;
  /** The IEEE 1284 device id, once the device is open and if it has one. */
  deviceId?: string;
}

/** What is known of the device that is about to be opened, where others may have the same ids. */
export interface CandidateDevice {
  /** The browser API that lists them. */
  api: object;
  /** A person has just `chosen` it, it is the `same` object as before, or it is `new` and may be any of them. */
  origin: 'chosen' | 'same' | 'new';
  /** The most devices with these ids that were seen at once. */
  count: number;
  /** How many of them are here and known to be other printers. */
  ruledOut: number;
  /** Says whether it has proved to be the printer that this transport stands for. */
  confirm(isOurs: boolean): void;
}

export interface LinkListener {
  data(bytes: Uint8Array): void;
  /** The link is gone. */
  lost(cause: unknown): void;
  /** @internal How often the printer has given its status. */
  statusCount?(): number;
  /** @internal Called before the device is opened, and throws if it must not be. */
  checkCandidate?(sighting: CandidateDevice): void;
}

/** For a printer that others use too. Between `take` and `end`, nobody else's bytes reach it. */
export interface Turns {
  /** Whether each turn is handed to a system queue as one document, so that nothing but jobs may be written. */
  readonly queued: boolean;
  /**
   * Resolves when the printer is ours: `kept` if it has been since our last turn, otherwise `regained`. A turn that is
   * only for `status` does not wait for others, and gives `declined` instead.
   */
  take(purpose: 'job' | 'status', signal?: AbortSignal): Promise<'kept' | 'regained' | 'declined'>;
  /** Resolves when all of this turn has been passed on. Unless `complete`, a system queue is given none of it. */
  end(complete: boolean): Promise<void>;
}

/** An open link. It gets one write at a time. */
export interface Link {
  /** Whether bytes can come back. */
  readonly twoWay: boolean;
  /** Whether a write stays pending while the printer's buffer is full. */
  readonly backPressure: boolean;
  /** How often a handshake line has held the data back, unexplained, for as long as a restart takes. */
  readonly silentPauses?: number;
  /** @internal A serial line: it is slow, and it stays open while the printer is off. */
  readonly isSerialLine?: boolean;
  /** @internal Whether closing it would be final. */
  readonly opensOnce?: boolean;
  /** @internal Where this is set, bytes are written only during a turn. */
  readonly turns?: Turns;
  /** Resolves when every byte is handed over. It may wait for ever: deadlines are the caller's. */
  write(bytes: Uint8Array): Promise<void>;
  /** Ends any pending write, and never rejects. */
  close(): Promise<void>;
}

/** The way to one printer. `open` is called again after a lost link, and must then find the same device. */
export interface Transport {
  readonly info: DeviceInfo;
  open(listener: LinkListener): Promise<Link>;
}
