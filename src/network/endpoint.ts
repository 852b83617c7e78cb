import type { Profile } from '../profiles/types.js';
import { type Clock, withDeadline } from '../support/clock.js';
import { messageOf, PrintError } from '../support/errors.js';
import { Mutex } from '../support/mutex.js';
import { addressSpaceOption, blockedByBrowser, promptHint } from '../transports/local-network.js';
import { hasTrustedName } from './address.js';
import type { Answer, ServiceProtocol, AnswerKind } from './protocol.js';

export type Fetch = (url: string, init: RequestInit) => Promise<Response>;

export interface ServiceRequest {
  body: string;
  /** Milliseconds that the printer may take. */
  timeLimit: number;
  profile: Profile;
  clock: Clock;
  signal: AbortSignal;
}

/** The printer's own time limit must run out before ours does, because its answer says what went wrong. */
const GRACE_MS = 2000;
/** A web server that is up sends its error page within this time. */
const PROBE_MS = 2000;

const SERVICE_UNAVAILABLE = 503;
const HTTP_ANSWER_KINDS = new Map<number, AnswerKind>([
  [413, 'too-large'],
  [429, 'busy'],
]);

const sentences = (...parts: (string | undefined)[]): string => parts.filter(Boolean).join(' ');

/** One printer's web service. It gets one request at a time, since printers drop those that overlap. */
export class Endpoint {
  readonly url: URL;
  readonly protocol: ServiceProtocol;
  readonly #fetch: Fetch;
  readonly #mutex = new Mutex();

  constructor(url: URL, protocol: ServiceProtocol, fetcher: Fetch) {
    this.url = url;
    this.protocol = protocol;
    this.#fetch = fetcher;
  }

  /** Rejects with the error of `fetch` if no whole answer comes, and with a `PrintError` if the deadline passes. */
  post(request: ServiceRequest): Promise<Answer> {
    return this.#enqueue(request, async (signal) => {
      const response = await this.#send(request, { signal, headers: this.protocol.headers });
      return this.protocol.parseAnswer(await response.text(), request.profile) ?? this.#httpAnswer(response.status);
    });
  }

  /** The error for a status query that got no answer. It names the likely cause for this browser. */
  async explainFailure(cause: unknown, query: ServiceRequest): Promise<PrintError> {
    const { url, protocol } = this;
    const trusted = protocol.link === 'epson' ? ', best by its omnilinkcert.epson.biz name' : '';
    const remedy = `Reach the printer by https://${trusted}, or use a current Chrome or Edge.`;
    const blocked = await blockedByBrowser(url, remedy, cause);
    if (blocked) return blocked;
    const timedOut = cause instanceof PrintError;
    // The status of an opaque answer cannot be read, so it may stand for a missing service or an unavailable one.
    const advice =
      !timedOut && (await this.#answersOpaquely(query))
        ? sentences(this.#serviceOffAdvice(), protocol.causes?.unavailable)
        : await this.#unreachableAdvice();
    const reason = timedOut ? 'no answer' : messageOf(cause);
    return new PrintError('disconnected', `The printer at ${url.host} cannot be reached (${reason}). ${advice}`, {
      cause,
    });
  }

  #enqueue<T>({ timeLimit, clock, signal }: ServiceRequest, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    return this.#mutex.run(async () => {
      signal.throwIfAborted();
      const controller = new AbortController();
      const abort = (): void => controller.abort(signal.reason);
      signal.addEventListener('abort', abort);
      try {
        const seconds = Math.round((timeLimit + GRACE_MS) / 1000);
        const late = (): Error => new PrintError('timeout', `no answer in ${seconds} s`);
        return await withDeadline(clock, timeLimit + GRACE_MS, work(controller.signal), late);
      } finally {
        signal.removeEventListener('abort', abort);
        controller.abort();
      }
    });
  }

  #send({ body, timeLimit }: ServiceRequest, init: RequestInit): Promise<Response> {
    // A browser's own `fetch` throws if it is called as a method of another object.
    const send = this.#fetch;
    return send(this.protocol.requestUrl(this.url, timeLimit).href, {
      method: 'POST',
      body,
      cache: 'no-store',
      // A redirect would turn the job into an empty GET, or send it elsewhere.
      redirect: 'error',
      ...addressSpaceOption(this.url),
      ...init,
    });
  }

  /**
   * Whether a web server is there at all. Its error page has no CORS header, so an ordinary request fails as it does
   * for a dead host. A `no-cors` request succeeds for the error page only.
   */
  #answersOpaquely(query: ServiceRequest): Promise<boolean> {
    if (!globalThis.location) return Promise.resolve(false);
    const probe = { ...query, timeLimit: PROBE_MS };
    return this.#enqueue(probe, (signal) => this.#send(probe, { signal, mode: 'no-cors', redirect: 'follow' })).then(
      (response) => response.type === 'opaque',
      () => false,
    );
  }

  #serviceOffAdvice(): string {
    return sentences(
      `A web server answers there, but not as ${this.protocol.name}: the service may be off, or redirect to HTTPS. Check the address, and switch the service on in the printer's web settings.`,
      this.protocol.causes?.notFound(this.url),
    );
  }

  async #unreachableAdvice(): Promise<string> {
    const { url, protocol } = this;
    const hints = [
      `Check its address, power and network, and that the ${protocol.name} service is switched on in its web settings.${await promptHint(url)}`,
    ];
    if (hasTrustedName(url))
      hints.push(
        'This name needs Automatic Certificate Update on the printer, and a router that lets DNS give private addresses.',
      );
    else if (url.protocol === 'https:')
      hints.push(`This device must also trust its certificate: open ${url.origin} to see whether it does.`);
    return hints.join(' ');
  }

  /** Interprets a response that does not come from the print service, such as the web server's error page. */
  #httpAnswer(status: number): Answer {
    const unprocessed = status >= 400 && status < 500;
    const kind = HTTP_ANSWER_KINDS.get(status) ?? (unprocessed ? 'refused' : 'failed');
    if (status === SERVICE_UNAVAILABLE)
      return { kind, code: `HTTP ${status}`, advice: this.protocol.causes?.unavailable };
    const explained = HTTP_ANSWER_KINDS.has(status) || status >= 500;
    return { kind, code: `HTTP ${status}`, advice: explained ? undefined : this.#serviceOffAdvice() };
  }
}
