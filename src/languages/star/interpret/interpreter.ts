import { type Emulation, type Host, type Interpreter, printSelfTest } from '../../emulation.js';
import { each, type Handlers } from '../../table/command.js';
import type { Token } from '../../table/decoder.js';
import { type deviceCommands, queryCommands } from '../commands/device.js';
import { rawRules } from '../raw-rules.js';
import { type commands, decodingTable } from '../table.js';
import { imageHandlers, symbolHandlers } from './graphics.js';
import { impactHandlers } from './impact.js';
import { paperHandlers, rasterHandlers } from './paper.js';
import { Responder } from './responder.js';
import { State } from './state.js';
import { textHandlers } from './text.js';

type Name = keyof typeof commands;

const REAL_TIME: string[] = ['statusFrame', 'shortStatus', 'paperStatus'] satisfies Name[];
const DESTINATIONS = ['none', 'shift_jis', 'gbk', 'big5', 'euc-kr'] as const;
const WRITE = { plain: 87, withSelfTest: 84 };

class StarInterpreter implements Interpreter {
  readonly #host: Host;
  #responder: Responder;
  #state!: State;
  #handlers!: Handlers<typeof commands>;
  /** Raster settings and mark formats outlive a reset. */
  readonly #lasting: ReturnType<typeof rasterHandlers> & ReturnType<typeof imageHandlers>;
  /** Auto Logo prints logo 1 after each cut. */
  #autoLogo = { pending: 0, saved: 0 };
  #retracted = 0;

  constructor(host: Host) {
    this.#host = host;
    this.#responder = new Responder(host);
    this.#lasting = { ...rasterHandlers(host), ...imageHandlers(host, () => this.#restart()) };
    this.#reset();
  }

  execute(token: Token): void {
    if (token.kind === 'text') this.#state.characters.write(token.bytes);
    else if (!this.skipsBuffer(token)) this.#run(token);
    if (this.#autoLogo.saved && token.kind === 'command' && token.name === 'cut')
      this.#handlers.printLogo({ number: 1, mode: 0 });
  }

  arrive(_: Uint8Array, tokens: Token[]): void {
    for (const token of tokens) if (this.skipsBuffer(token)) this.#run(token);
  }

  sensorsChanged(): void {
    this.#responder.sensorsChanged();
  }

  skipsBuffer(token: Token): boolean {
    return token.kind === 'command' && REAL_TIME.includes(token.name);
  }

  runsWhileStopped(): boolean {
    return false;
  }

  #run(token: Token): void {
    if (token.kind !== 'command') return;
    if (token.command.namedOnly) this.#host.engine.noteSetting(token.name, token.args);
    else (this.#handlers[token.name as Name] as (args: object) => void)(token.args);
  }

  #restart(): void {
    this.#responder = new Responder(this.#host);
    this.#reset();
  }

  #reset(): void {
    const host = this.#host;
    const state = new State(host);
    // Characters that were defined are kept.
    for (const [key, glyph] of (this.#state as State | undefined)?.characters.glyphs ?? [])
      state.characters.glyphs.set(key, glyph);
    this.#state = state;
    this.#handlers = {
      ...textHandlers(host, state),
      ...paperHandlers(host, state),
      ...symbolHandlers(host, state),
      ...this.#lasting,
      ...this.#responder.handlers(),
      ...this.#deviceHandlers(),
      ...(host.engine.profile.impact && impactHandlers(host)),
    };
  }

  #deviceHandlers(): Handlers<typeof deviceCommands> {
    const { engine, flash, reply } = this.#host;
    const drawer = (number: number) => (): void => {
      engine.flush();
      engine.note('drawer', number);
    };
    return {
      ...each(
        ['pulseWidth', 'density', 'speed', 'documentControl', 'startTimer', 'presenterMode', 'emulatorDelimiter'],
        engine.noteSetting,
      ),
      ...each(
        ['autoLogoCharacter', 'autoLogoMacro1', 'autoLogoMacro2', 'autoLogoSwitching', 'autoLogoCut'],
        engine.noteSetting,
      ),
      nothing: () => undefined,
      initialize: () => {
        engine.flush();
        this.#reset();
      },
      cancel: () => {
        this.#responder.clearCounter();
        this.#reset();
      },
      restart: () => {
        printSelfTest(engine);
        this.#restart();
      },
      memorySwitch: (args) => {
        engine.noteSetting('memorySwitch', args);
        if (args.action === WRITE.withSelfTest) printSelfTest(engine);
        if (!Object.values(WRITE).includes(args.action)) return;
        flash.writes++;
        this.#restart();
      },
      drawer1: drawer(1),
      drawer1Alternative: drawer(1),
      drawer2: drawer(2),
      drawer2Alternative: drawer(2),
      buzzer: () => engine.note('buzzer', 1),
      startPrinting: () => engine.flush(),
      retract: () => {
        this.#retracted++;
        engine.note('presenter', 'retract');
      },
      retractTime: ({ time }) => engine.note('presenter', `retract after ${time / 2} s`),
      presenterCounter: ({ counter }) =>
        reply([0x1b, 0x16, 0x33, counter, counter ? this.#retracted & 255 : 0, 0, 0, 0]),
      resetPresenterCounters: () => (this.#retracted = 0),
      autoLogo: ({ mode }) => (this.#autoLogo.pending = mode),
      saveAutoLogo: () => (this.#autoLogo.saved = this.#autoLogo.pending),
      resetAutoLogo: () => (this.#autoLogo = { pending: 0, saved: 0 }),
      emulatorWidth({ millimetres }) {
        engine.flush();
        engine.setAtLineStart({ margin: 0, areaWidth: millimetres * 8 || engine.profile.width });
      },
      emulatorCountry: ({ country }) => this.#state.setDestination(DESTINATIONS[country]),
    };
  }
}

export const emulation: Emulation = {
  syntax: decodingTable,
  pictures: rawRules.pictures,
  queries: new Set(Object.keys(queryCommands)),
  haltsHead: (name) => name === 'checkpoint',
  create: (host) => new StarInterpreter(host),
};
