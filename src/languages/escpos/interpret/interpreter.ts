import { hasQuirk } from '../../../profiles/quirks.js';
import { type Emulation, type Host, type Interpreter, printSelfTest } from '../../emulation.js';
import { each, type Handlers } from '../../table/command.js';
import type { Token } from '../../table/decoder.js';
import { type deviceCommands, queryCommands } from '../commands/device.js';
import { logoKey } from '../encoder.js';
import { rawRules } from '../raw-rules.js';
import { decodingTable } from '../decoding-table.js';
import { type commands } from '../table.js';
import { graphicsKey, imageHandlers } from './images.js';
import { paperHandlers } from './paper.js';
import { Responder } from './responder.js';
import { State } from './state.js';
import { symbolHandlers } from './symbols.js';
import { textHandlers } from './text.js';

const MACRO_BYTES = 2048;
/** Five bytes run a macro 255 times, so what macros may replay in all is bounded. */
const REPLAY_BYTES = 600_000;
/** Emulating a reset takes about as long as replaying this many bytes, although the command has only two. */
const RESET_COST = 50;
const ENDS_MACRO = ['rasterImage', 'defineLogos', 'selfTest', 'writeMemory'];

class EscPosInterpreter implements Interpreter {
  readonly #host: Host;
  readonly #responder: Responder;
  #state!: State;
  #handlers!: Handlers<typeof commands>;
  #selected = true;
  #macro: Token[] = [];
  #macroBytes = 0;
  #recording = false;
  #replayed = 0;
  #afterRaster = false;

  constructor(host: Host) {
    this.#host = host;
    this.#responder = new Responder(host);
    this.#reset();
  }

  execute(token: Token): void {
    const name = token.kind === 'command' ? (token.name as keyof typeof commands) : undefined;
    if (!this.#selected && name !== 'select') return;
    const swallowed = name === 'lineFeed' && this.#afterRaster;
    this.#afterRaster = name === 'rasterImage' && hasQuirk(this.#host.engine.profile, 'swallows-line-feed');
    if (swallowed) return;
    if (name && ENDS_MACRO.includes(name)) this.#recording = false;
    if (
      this.#recording &&
      name !== 'macro' &&
      name !== 'runMacro' &&
      (this.#macroBytes += token.bytes.length) <= MACRO_BYTES
    )
      this.#macro.push(token);
    if (token.kind === 'text') this.#state.characters.write(token.bytes);
    else if (token.kind === 'command' && token.command.namedOnly) this.#host.engine.noteSetting(token.name, token.args);
    else if (name && token.kind === 'command') (this.#handlers[name] as (args: object) => void)(token.args);
  }

  arrive(bytes: Uint8Array, tokens: Token[]): void {
    this.#responder.arrive(bytes);
    for (const token of tokens) if (this.skipsBuffer(token)) this.execute(token);
  }

  sensorsChanged(): void {
    this.#responder.sensorsChanged();
  }

  skipsBuffer(token: Token): boolean {
    return this.#host.unit.answersOnArrival && token.kind === 'command' && token.name === 'status';
  }

  /** A model without real-time status has only ESC v to say that its paper is out. */
  runsWhileStopped(token: Token): boolean {
    return (
      token.kind === 'command' &&
      token.name === 'paperStatus' &&
      !this.#host.engine.profile.commands.includes('DLE EOT') &&
      this.#host.sensors.paper === 'out'
    );
  }

  #reset(): void {
    const host = this.#host;
    const state = (this.#state = new State(host));
    this.#responder.reporting = false;
    this.#handlers = {
      ...textHandlers(host, state),
      ...paperHandlers(host, state),
      ...imageHandlers(host, state, () => this.#reset()),
      ...symbolHandlers(host, state),
      ...this.#responder.handlers(),
      ...this.#deviceHandlers(),
    };
  }

  #deviceHandlers(): Handlers<typeof deviceCommands> {
    const { engine } = this.#host;
    return {
      ...each(
        [
          'paperEndSignal',
          'paperEndStop',
          'lockButtons',
          'unidirectional',
          'headMode',
          'heating',
          'panelDensity',
          'density',
          'stationDensity',
          'menuSetting',
          'headDensity',
          'speed',
        ],
        engine.noteSetting,
      ),
      nothing: () => undefined,
      initialize: () => this.#reset(),
      select: ({ devices }) => (this.#selected = Boolean(devices & 1)),
      pulse: ({ pin }) => engine.note('drawer', pin + 1),
      buzzer: ({ times }) => engine.note('buzzer', times),
      beep: ({ data }) => engine.note('buzzer', data[2]),
      selfTest: () => {
        printSelfTest(engine);
        this.#reset();
      },
      macro: () => {
        if ((this.#recording = !this.#recording)) [this.#macro, this.#macroBytes] = [[], 0];
      },
      runMacro: ({ times }) => this.#runMacro(times),
    };
  }

  #runMacro(times: number): void {
    if (this.#recording) [this.#macro, this.#recording] = [[], false];
    const { receipt, journal } = this.#host.engine;
    for (let left = this.#macro.length ? times : 0; left > 0; left--)
      for (const token of this.#macro) {
        this.#replayed += token.kind === 'command' && token.name === 'initialize' ? RESET_COST : token.bytes.length;
        if (receipt.full || journal.full || (this.#replayed > REPLAY_BYTES && !this.#host.strict))
          return this.#host.overLimit();
        this.execute(token);
      }
  }
}

export const emulation: Emulation = {
  syntax: decodingTable,
  onlyStores: (name) => name.startsWith('store'),
  pictures: rawRules.pictures,
  queries: new Set(Object.keys(queryCommands)),
  create: (host) => new EscPosInterpreter(host),
  logoKey: (number, { commands }) => (commands.includes('GS ( L') ? graphicsKey(logoKey(number)) : number),
};
