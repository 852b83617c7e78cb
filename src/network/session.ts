import type { Outcome, Session, SessionHost, Transfer } from '../printer/session.js';
import { isStopped } from '../printer/status.js';
import type { Profile } from '../profiles/types.js';
import { ChangeSignal } from '../support/change-signal.js';
import { messageOf, PrintError } from '../support/errors.js';
import { mayPrompt } from '../transports/local-network.js';
import type { Answer, Format, ServiceDocument, AnswerKind } from './protocol.js';
import type { Endpoint, ServiceRequest } from './endpoint.js';
import { failureOf } from './failures.js';
import { checkFits, nextPart } from './parts.js';

/** How requests are made. It belongs to the transport, so a reconnection keeps what was learnt. */
export interface ServiceSettings {
  /** No request may be larger. */
  readonly maxRequestSize: number;
  /** Requests are filled up to this, which is halved whenever one is too large. */
  partSize: number;
  readonly format: Format;
}

/** Epson's own client asks every three seconds, and never more often than once a second. */
const POLL_MS = { idle: 3000, stopped: 1000 };
/** The pause after a busy answer doubles each time, so that a short job of another till costs little waiting. */
const BUSY_MS = { first: 250, longest: 2000 };
/** Time for a person to answer the browser's question about the local network. */
const PROMPT_MS = 120_000;
/** A request's time limit allows for this rate, which is that of weak Wi-Fi or of writing a printer's flash. */
const SLOW_BYTES_PER_MS = 25;
/** A print head may be this many times slower than its profile says, for example when it is hot. */
const SLOW_HEAD_FACTOR = 3;
const NOTHING_PRINTED: readonly AnswerKind[] = ['busy', 'too-large', 'not-understood', 'refused'];

/** Posts whole jobs to a printer's web service. A request is repeated only if its answer proves that nothing printed. */
export class ServiceSession implements Session {
  readonly checkInterval = POLL_MS.idle;
  readonly writesFlash: boolean;
  readonly recover: Session['recover'];
  readonly pulse: Session['pulse'];
  readonly #endpoint: Endpoint;
  readonly #settings: ServiceSettings;
  readonly #profile: Profile;
  readonly #host: SessionHost;
  readonly #changes: ChangeSignal;
  /** Aborted with the error that ended the session. */
  readonly #lifetime = new AbortController();

  private constructor(endpoint: Endpoint, settings: ServiceSettings, profile: Profile, host: SessionHost) {
    this.#endpoint = endpoint;
    this.#settings = settings;
    this.writesFlash = settings.format === 'commands';
    this.#profile = profile;
    this.#host = host;
    this.#changes = new ChangeSignal(host.clock);
    const whileStopped = endpoint.protocol.whileStopped?.(profile);
    this.recover = whileStopped && (async () => void (await this.#postForced(whileStopped.recover)));
    this.pulse = whileStopped && ((drawer) => this.#postForced(whileStopped.pulse(drawer)));
  }

  static async open(
    endpoint: Endpoint,
    settings: ServiceSettings,
    profile: Profile,
    host: SessionHost,
  ): Promise<Session> {
    const session = new ServiceSession(endpoint, settings, profile, host);
    await session.#query((await mayPrompt(endpoint.url)) ? Math.max(PROMPT_MS, host.timeout) : host.timeout);
    return session;
  }

  async check(): Promise<void> {
    await this.#poll();
  }

  async close(reason = new PrintError('disconnected', 'The printer was closed.')): Promise<void> {
    this.#end(reason);
  }

  async deliver(transfer: Transfer): Promise<Outcome> {
    const target = { profile: this.#profile, format: this.#settings.format, canvas: this.#host.canvas };
    const documents = this.#endpoint.protocol.documents(transfer.job, target);
    // The app's `onStart` runs once, though the job may take several requests.
    let starting: Promise<void> | undefined;
    const onStart = (): Promise<void> => (starting ??= Promise.resolve(transfer.onStart?.()));
    let refusal: Answer = { kind: 'not-understood', code: '' };
    for await (const document of documents) {
      checkFits(document, this.#settings.maxRequestSize);
      const result = await this.#sendDocument(document, { ...transfer, onStart });
      if (typeof result === 'string') {
        for (const warning of document.warnings ?? []) transfer.warn(warning);
        return result;
      }
      refusal = result;
    }
    throw failureOf(refusal);
  }

  /** Returns the service's answer in place of an outcome if it does not understand the document's first request. */
  async #sendDocument(document: ServiceDocument, transfer: Transfer): Promise<Outcome | Answer> {
    const { job, signal } = transfer;
    let outcome: Outcome = 'confirmed';
    let first = 0;
    let backOff = this.#busyBackoff(signal);
    for (;;) {
      await this.#untilReady(signal);
      await transfer.onStart?.();
      const { end, duration } = nextPart(document, first, this.#settings.partSize, this.#profile);
      const body = this.#endpoint.protocol.requestBody(document.elements(first, end));
      const timeLimit = this.#host.timeout + SLOW_HEAD_FACTOR * duration + body.length / SLOW_BYTES_PER_MS;
      this.#throwIfEnded(signal);
      if (first === 0) transfer.started();
      const answer = await this.#post(body, timeLimit, document.timeoutAdvice);
      if (first === 0 && NOTHING_PRINTED.includes(answer.kind)) transfer.refused();

      if (answer.kind === 'printed' || answer.kind === 'accepted') {
        if (answer.kind === 'accepted') outcome = 'sent';
        transfer.progress(document.pieces.at(end - 1)?.end ?? job.bytes.length);
        if (end >= document.pieces.length) return outcome;
        first = end;
        backOff = this.#busyBackoff(signal);
      } else if (answer.kind === 'busy') await backOff(answer);
      else if (answer.kind === 'too-large' && end - first > 1) this.#settings.partSize = body.length >> 1;
      else if (answer.kind === 'not-understood' && first === 0) return answer;
      else if (answer.kind === 'timed-out' || answer.kind === 'failed')
        throw failureOf({ ...answer, advice: answer.advice ?? document.timeoutAdvice });
      else throw failureOf(answer);
    }
  }

  /** Returns a function that waits a little longer after each busy answer, and throws once the time is up. */
  #busyBackoff(signal?: AbortSignal): (busy: Answer) => Promise<void> {
    const { clock, timeout } = this.#host;
    let deadline: number | undefined;
    let pause = BUSY_MS.first;
    return async (busy) => {
      deadline ??= clock.now() + timeout;
      if (clock.now() >= deadline) throw failureOf(busy);
      await this.#pause(pause, signal);
      pause = Math.min(pause * 2, BUSY_MS.longest);
    };
  }

  /**
   * Waits until the printer reports no fault. If a job is answered with a fault, nobody can tell whether part of it
   * has printed, so a job is sent only to a printer that is ready.
   */
  async #untilReady(signal?: AbortSignal): Promise<void> {
    for (let backOff = this.#busyBackoff(signal); ;) {
      this.#throwIfEnded(signal);
      const answer = await this.#poll();
      if (answer.status?.error === 'unrecoverable') throw failureOf({ ...answer, kind: 'stopped' });
      if (answer.status && isStopped(answer.status)) {
        await this.#pause(POLL_MS.stopped, signal);
        backOff = this.#busyBackoff(signal);
      } else if (answer.kind === 'busy' || answer.kind === 'timed-out') await backOff(answer);
      else return;
    }
  }

  /** Asks for the status, and ends the session if the printer cannot be reached. */
  async #poll(): Promise<Answer> {
    try {
      return await this.#query(this.#host.timeout);
    } catch (error) {
      if (!this.#lifetime.signal.aborted) {
        this.#end(error as PrintError);
        this.#host.lost(error as PrintError);
      }
      throw this.#lifetime.signal.reason;
    }
  }

  async #query(timeLimit: number): Promise<Answer> {
    const request = this.#request(this.#endpoint.protocol.requestBody(''), timeLimit);
    this.#host.record('query', 'status');
    const answer = await this.#endpoint.post(request).catch(async (cause: unknown) => {
      this.#throwIfEnded();
      throw await this.#endpoint.explainFailure(cause, request);
    });
    this.#recordAnswer(answer);
    if (answer.kind === 'refused' || answer.kind === 'failed')
      throw new PrintError('disconnected', failureOf(answer).message);
    return answer;
  }

  async #post(body: string, timeLimit: number, timeoutAdvice?: string): Promise<Answer> {
    this.#host.record('query', `a request of ${body.length} bytes`);
    const answer = await this.#endpoint.post(this.#request(body, timeLimit)).catch((cause: unknown) => {
      this.#throwIfEnded();
      const code = cause instanceof PrintError ? cause.code : 'disconnected';
      const advice = (code === 'timeout' && timeoutAdvice) || 'Check its power and network.';
      const message = `The printer's answer was lost (${messageOf(cause)}). ${advice}`;
      throw new PrintError(code, message, { cause });
    });
    this.#recordAnswer(answer);
    return answer;
  }

  /** Sends a request that a stopped printer obeys. Returns false for a printer that is online, which would refuse it. */
  async #postForced(body: string): Promise<boolean> {
    const { status } = await this.#poll();
    if (!status || !isStopped(status)) return false;
    const answer = await this.#post(body, this.#host.timeout);
    // The printer may have obeyed and still report the fault that stopped it, so `stopped` is no failure here.
    if (!['printed', 'accepted', 'stopped'].includes(answer.kind)) throw failureOf(answer);
    return true;
  }

  #request(body: string, timeLimit: number): ServiceRequest {
    return { body, timeLimit, profile: this.#profile, clock: this.#host.clock, signal: this.#lifetime.signal };
  }

  #recordAnswer({ kind, code, status }: Answer): void {
    this.#throwIfEnded();
    this.#host.record('answer', `${kind} ${code.slice(0, 40)}`.trim());
    if (status) this.#host.status(status);
    else if (kind === 'printed' || kind === 'accepted') this.#host.status({});
  }

  async #pause(duration: number, signal?: AbortSignal): Promise<void> {
    const wake = (): void => this.#changes.notify();
    signal?.addEventListener('abort', wake);
    await this.#changes.until(() => this.#lifetime.signal.aborted || signal?.aborted === true, duration);
    signal?.removeEventListener('abort', wake);
  }

  #throwIfEnded(signal?: AbortSignal): void {
    this.#lifetime.signal.throwIfAborted();
    if (signal?.aborted) throw new PrintError('aborted', 'The job was aborted.', { cause: signal.reason });
  }

  #end(error: PrintError): void {
    this.#lifetime.abort(error);
    this.#changes.notify();
  }
}
