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

export interface LinkListener {
  data(bytes: Uint8Array): void;
  /** The link is gone. */
  lost(cause: unknown): void;
}

/** An open link. It gets one write at a time. */
export interface Link {
  /** Whether bytes can come back. */
  readonly twoWay: boolean;
  /** Whether a write stays pending while the printer's buffer is full. */
  readonly backPressure: boolean;
  /** How often a handshake line has held the data back, unexplained, for as long as a restart takes. */
  readonly silentPauses?: number;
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
