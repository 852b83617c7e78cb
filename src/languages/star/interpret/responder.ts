import { fromLatin1 } from '../../../support/bytes.js';
import { drawerBitIsHigh, type Host, isOffline } from '../../emulation.js';
import type { Handlers } from '../../table/command.js';
import type { queryCommands } from '../commands/device.js';
import { ENQ, EOT, ERROR, PAPER, PRINTER, spread } from '../protocol/replies.js';

const FRAME_BYTES = 9;
const bit = (on: unknown, mask: number): number => (on ? mask : 0);

/** Answers queries as a Star printer does. */
export class Responder {
  readonly #host: Host;
  #reporting = false;
  #counter = 0;

  constructor(host: Host) {
    this.#host = host;
  }

  clearCounter(): void {
    this.#counter = 0;
  }

  sensorsChanged(afterCheckpoint = false): void {
    if (this.#reporting) this.#sendFrame(afterCheckpoint);
  }

  #sendFrame(afterCheckpoint = false): void {
    const { sensors, engine, reply } = this.#host;
    const { coverOpen, error, paper } = sensors;
    reply([
      spread(FRAME_BYTES) | 1,
      spread(engine.profile.language === 'star-prnt' ? 5 : 3),
      bit(afterCheckpoint, PRINTER.checkpoint) |
        bit(drawerBitIsHigh(this.#host), PRINTER.drawerHigh) |
        bit(isOffline(sensors), PRINTER.offline) |
        bit(coverOpen, PRINTER.coverOpen),
      error ? ERROR[error === 'jam' ? 'mechanical' : error] : 0,
      0,
      bit(paper !== 'ok', PAPER.low & 4) | bit(paper === 'out', PAPER.out),
      0,
      spread(this.#counter),
      0,
    ]);
  }

  handlers(): Handlers<typeof queryCommands> {
    const { sensors, engine, reply, bufferIsEmpty } = this.#host;
    const model = engine.profile.deviceNames.at(0)?.replace('*', '') ?? engine.profile.name;
    return {
      autoStatus: ({ mode }) => (this.#reporting = Boolean(mode & 1)),
      statusFrame: () => this.#sendFrame(),
      shortStatus: () =>
        reply([
          bit(sensors.error ?? sensors.coverOpen, ENQ.error) |
            bit(sensors.paper === 'out', ENQ.paperOut) |
            bit(bufferIsEmpty(), ENQ.empty) |
            bit(drawerBitIsHigh(this.#host), ENQ.drawerHigh),
        ]),
      paperStatus: () =>
        reply([EOT.fixed | bit(sensors.paper !== 'ok', EOT.low) | bit(sensors.paper === 'out', EOT.paperOut)]),
      checkpoint: () => {
        this.#counter = (this.#counter + 1) % 32;
        this.sensorsChanged(true);
      },
      clearCheckpoints: () => this.clearCounter(),
      version: () => reply(fromLatin1(`\x1b#*,${model} Ver1.0\n\0`)),
    };
  }
}
