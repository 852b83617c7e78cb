// The printer's side of a language, which only the virtual printer loads.
import type { Engine } from '../engine/engine.js';
import { dotsMark, type Mark } from '../engine/marks.js';
import type { Bitmap } from '../image/bitmap.js';
import { fromColumns } from '../image/from-columns.js';
import { drawerOpenWhen } from '../profiles/languages.js';
import type { Profile } from '../profiles/types.js';
import type { Status } from './protocol.js';
import type { PictureCommands } from './raw.js';
import type { Syntax, Token } from './table/decoder.js';

export type Sensors = Required<Omit<Status, 'online'>>;

/** What a printer keeps while it is switched off. */
export class Flash {
  /** The stored logos, by their number or by their `GS ( L` key. */
  readonly logos = new Map<number | string, Mark[]>();
  readonly blankPage = new Map<number, Bitmap>();
  readonly memory = new Uint8Array(1024).fill(0x20);
  /** The totals at which each maintenance counter was last reset. */
  readonly counterResets = new Map<number, number>();
  writes = 0;

  /** `FS q` and `ESC FS q` erase all earlier logos. */
  replaceLogos(logos: { height: number; data: Uint8Array }[]): void {
    this.logos.clear();
    logos.forEach(({ height, data }, i) => this.logos.set(i + 1, [dotsMark(fromColumns(data, height))]));
    this.writes++;
  }
}

/** What sets one unit apart from others of its model. */
export interface Unit {
  /**
   * The serial number that `GS I 68` returns.
   * @default 'VIRTUAL'
   */
  serialNumber: string;
  /**
   * The kinds of `DLE EOT`, from 1 to 4, that it does not answer.
   * @default []
   */
  unansweredStatus: readonly number[];
  /**
   * Whether it answers `GS r` on arrival, instead of after printing what came before.
   * @default false
   */
  answersOnArrival: boolean;
}

export const DEFAULT_UNIT: Unit = { serialNumber: 'VIRTUAL', unansweredStatus: [], answersOnArrival: false };

/** The machine around an interpreter. */
export interface Host {
  engine: Engine;
  flash: Flash;
  sensors: Sensors;
  unit: Unit;
  /** If true, commands that the model lacks do not work, as on the real printer. A preview shows them anyway. */
  strict: boolean;
  reply(bytes: ArrayLike<number>): void;
  clearError(): void;
  clearBuffer(): void;
  bufferIsEmpty(): boolean;
  /** Whether the paper is moving. */
  isPrinting?(): boolean;
  /** Says that the job asks for more than is emulated. */
  overLimit(): void;
}

export interface Interpreter {
  /** Runs a text or command token when it reaches the front of the buffer. */
  execute(token: Token): void;
  /** Acts on real-time commands as they arrive. `tokens` are those that these bytes complete. */
  arrive(bytes: Uint8Array, tokens: Token[]): void;
  sensorsChanged(): void;
  /** Whether a token is dealt with on arrival, and takes no room in the buffer. */
  skipsBuffer(token: Token): boolean;
  /** Whether a stopped printer still runs this token when it is at the front of the buffer. */
  runsWhileStopped(token: Token): boolean;
}

export interface Emulation {
  syntax: Syntax;
  pictures: PictureCommands;
  /** The names of the commands that only ask for something. */
  queries: ReadonlySet<string>;
  /** Whether the printer waits for the paper to stand still before it runs this command. */
  haltsHead?(name: string): boolean;
  /** Whether this picture command only stores its dots, which a later command prints. */
  onlyStores?(name: string): boolean;
  create(host: Host): Interpreter;
  /** The key in flash of a logo that this library has stored. The default is the logo's number. */
  logoKey?(number: number, profile: Profile): number | string;
}

/** Whether the drawer's status bit is set, given the sensor and the model's polarity. */
export function drawerBitIsHigh({ engine, sensors }: Host): boolean {
  return sensors.drawerOpen === (drawerOpenWhen(engine.profile) === 'high');
}

export function isOffline({ coverOpen, paper, error }: Sensors): boolean {
  return coverOpen || paper === 'out' || error !== null;
}

/** Enlarges stored pictures by the mode of a print command: bit 0 doubles the width, and bit 1 the height. */
export function enlarged(layers: Mark[] | undefined, mode: number): Mark[] {
  return (layers ?? []).map((mark) =>
    mark.kind === 'dots' ? dotsMark(mark.bitmap, mode & 1 ? 2 : 1, mode & 2 ? 2 : 1, mark.red) : mark,
  );
}

export function printSelfTest(engine: Engine): void {
  const { name, width } = engine.profile;
  engine.reset();
  for (const line of [
    'SELF TEST',
    name,
    `${width} dots`,
    String.fromCharCode(...Array.from({ length: 94 }, (_, i) => 33 + i)),
  ]) {
    for (const character of line) engine.character(character);
    engine.print();
  }
  engine.cut('partial', true);
}

/** The pitch of the black marks on emulated paper. */
export const MARK_PITCH = 800;
