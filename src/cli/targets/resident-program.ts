import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { ignore } from '../../support/errors.js';
import { Mutex } from '../../support/mutex.js';
import { LONGEST_RUN_MS, ProgramError } from './program.js';

interface Reply {
  result: string;
  text: string;
}

interface Running {
  send(line: string): void;
  /** Resolves with undefined if the program ends, or is ended because it hangs. */
  nextReply(): Promise<Reply | undefined>;
  hasEnded(): boolean;
  stop(): void;
}

/** A reply is a word and then its text as UTF-16 code units in decimal, which no console's code page can garble. */
export function parseReply(line: string): Reply {
  const [result, ...units] = line.trim().split(' ');
  return { result, text: units.map((unit) => String.fromCharCode(Number(unit))).join('') };
}

function start(program: string, args: string[], env: NodeJS.ProcessEnv): Running {
  const child = spawn(program, args, { env, windowsHide: true, stdio: ['pipe', 'pipe', 'ignore'] });
  const reader = createInterface({ input: child.stdout });
  const lines = reader[Symbol.asyncIterator]();
  let ended = false;
  const stop = (): void => {
    ended = true;
    child.kill();
    reader.close();
  };
  child.on('error', stop).on('exit', () => (ended = true));
  child.stdin.on('error', ignore);
  // An idle program must not keep Node running. It ends by itself when Node does, because its input closes.
  for (const handle of [child, child.stdin as Socket, child.stdout as Socket]) handle.unref();
  return {
    send: (line) => void child.stdin.write(`${line}\n`),
    async nextReply(): Promise<Reply | undefined> {
      const timer = setTimeout(stop, LONGEST_RUN_MS);
      let line: IteratorResult<string>;
      // Anything else that the program writes, such as a banner, is not a reply.
      do line = await lines.next();
      while (!line.done && !/^(done|failed|interrupted)[ \d]*$/.test(line.value));
      clearTimeout(timer);
      return line.done ? undefined : parseReply(line.value);
    },
    hasEnded: () => ended,
    stop,
  };
}

/**
 * A program that stays running, and answers each line on its input with a line that starts with `done`, `failed` or
 * `interrupted`. Its first reply says whether it has started. If it ends, the next request starts it again.
 */
export class ResidentProgram {
  readonly #name: string;
  readonly #start: () => Running;
  readonly #requests = new Mutex();
  #running: Running | undefined;

  constructor(name: string, program: string, args: string[], env: NodeJS.ProcessEnv) {
    this.#name = name;
    this.#start = () => start(program, args, env);
  }

  /** Rejects with a `ProgramError`, whose reason is `interrupted` if the program may have done some of the work. */
  request(line: string): Promise<void> {
    return this.#requests.run(async () => {
      const running = await this.#ensureRunning();
      running.send(line);
      const reply = await running.nextReply();
      if (reply?.result === 'done') return;
      if (reply) throw new ProgramError(reply.result === 'failed' ? 'failed' : 'interrupted', reply.text);
      running.stop();
      throw new ProgramError('interrupted', `${this.#name} did not finish`);
    });
  }

  async #ensureRunning(): Promise<Running> {
    if (this.#running?.hasEnded() === false) return this.#running;
    const running = this.#start();
    const reply = await running.nextReply();
    if (reply?.result === 'done') return (this.#running = running);
    running.stop();
    throw new ProgramError('failed', reply?.text || `${this.#name} did not run the script`);
  }
}
