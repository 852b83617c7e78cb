import type { Warning } from '../support/warnings.js';

/** What is known of a device before a byte is sent to it. */
export interface DeviceInfo {
  /** `usb`, `serial`, `bluetooth`, `stream`, `bridge`, or the name of another link. */
  link: string;
  /** The device's name, or its address on the network. */
  name?: string;
  /** The USB vendor id. */
  vendorId?: number;
  /** The USB product id. */
  productId?: number;
  /** What tells this unit from others of its kind, such as its USB serial number. */
  serialNumber?: string;
  /** The IEEE 1284 device id, once the device is open and if it has one. */
  deviceId?: string;
}

/** A device that is about to be opened. Other printers may have the same ids, so it may be the wrong one. */
export interface CandidateDevice {
  /** The browser API that lists the devices. */
  api: object;
  /** A person has just `chosen` it, it is the `same` object as before, or it is `new` and may be any of them. */
  origin: 'chosen' | 'same' | 'new';
  /** The most devices with these ids that were seen at once. */
  count: number;
  /** How many of those devices are plugged in now and known to be other printers. */
  ruledOut: number;
  /** Tells the transport whether the device has turned out to be its own printer. */
  confirm(isOurs: boolean): void;
}

/** What a transport of your own calls while its link is open. */
export interface LinkListener {
  /** Call it with the bytes that the printer has sent. */
  data(bytes: Uint8Array): void;
  /** Call it when the link is lost. */
  lost(cause: unknown): void;
  /**
   * @internal Another program may have used the printer since the last write. `interrupted` means that one is known to
   * have stopped in the middle of a command.
   */
  usedByOthers?(interrupted: boolean): void;
  /** @internal The number of status reports that the printer has sent so far. */
  statusCount?(): number;
  /** @internal Called before the device is opened, and throws if it must not be. */
  checkCandidate?(sighting: CandidateDevice): void;
}

/** An open link. It gets one write at a time. */
export interface Link {
  /** Whether bytes can come back. */
  readonly twoWay: boolean;
  /** Whether a write stays pending while the printer's buffer is full. */
  readonly backPressure: boolean;
  /** How often a handshake line has paused the data long enough for a restart, with no status to explain the pause. */
  readonly silentPauses?: number;
  /** @internal Whether it is an RS-232 line, which is slow and stays open while the printer is off. */
  readonly isSerialLine?: boolean;
  /** @internal Whether it is a network connection, which other programs and routes to the printer may need. */
  readonly isSocket?: boolean;
  /** @internal What a person should check if the printer is silent, as whole sentences. */
  readonly silenceAdvice?: string;
  /** @internal Whether the link cannot be opened again after it is closed. */
  readonly opensOnce?: boolean;
  /** @internal A system queue: what is written becomes a document, so nothing but jobs may be written. */
  readonly isSystemQueue?: boolean;
  /** Resolves when every byte is handed over. It may wait for ever: deadlines are the caller's. */
  write(bytes: Uint8Array): Promise<void>;
  /** Ends any pending write, and never rejects. */
  close(): Promise<void>;
}

/** Opens links to one printer. `open` is called again after a lost link, and must then find the same device. */
export interface Transport {
  /** What is known of the device. */
  readonly info: DeviceInfo;
  /** @internal The warnings for options that were ignored when it was made. Every job repeats them. */
  readonly warnings?: Warning[];
  /** Opens a link. `Printer` calls this, so an app does not need to. */
  open(listener: LinkListener): Promise<Link>;
}
