import type { Profile } from '../profiles/types.js';
import { type Clock, withDeadline } from '../support/clock.js';
import { ignore, messageOf, PrintError } from '../support/errors.js';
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

/** The printer's own time limit should run out first, since its answer says more than ours. */
const GRACE_MS = 2000;
const PROBE_MS = 2000;

const HTTP_ANSWER_KINDS = new Map<number, AnswerKind>([
  [413, 'too-large'],
  [429, 'busy'],
]);

/** One printer's web service. It gets one request at a time, since printers drop those that overlap. */
export class Endpoint {
  readonly url: URL;
  readonly protocol: ServiceProtocol;
  readonly #fetch: Fetch;
  #last: Promise<unknown> = Promise.resolve();

  constructor(url: URL, dialect: ServiceProtocol, fetcher: Fetch) {
    this.url = url;
    this.protocol = dialect;
    this.#fetch = fetcher;
  }

  /** Rejects with the bare cause if no whole answer comes. A deadline that passes is a `PrintError`. */
  post(exchange: ServiceRequest): Promise<Answer> {
    return this.#enqueue(exchange, async (signal) => {
      const response = await this.#send(exchange, { signal, headers: this.protocol.headers });
      return this.protocol.parseAnswer(await response.text(), exchange.profile) ?? this.#httpAnswer(response.status);
    });
  }

  /** The error for a status query that got no answer. It names the likely cause for this browser. */
  async explainFailure(cause: unknown, query: ServiceRequest): Promise<PrintError> {
    const { url, protocol: dialect } = this;
    const trusted = dialect.link === 'epson' ? ', best by its omnilinkcert.epson.biz name' : '';
    const remedy = `Reach the printer by https://${trusted}, or use a current Chrome or Edge.`;
    const blocked = await blockedByBrowser(url, remedy, cause);
    if (blocked) return blocked;
    const timedOut = cause instanceof PrintError;
    const advice =
      !timedOut && (await this.#answersOpaquely(query)) ? this.#serviceOffAdvice() : await this.#unreachableAdvice();
    const reason = timedOut ? 'no answer' : messageOf(cause);
    return new PrintError('disconnected', `The printer at ${url.host} cannot be reached (${reason}). ${advice}`, {
      cause,
    });
  }

  #enqueue<T>(
    { timeLimit: limit, clock, signal }: ServiceRequest,
    work: (signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    const result = this.#last.then(async () => {
      signal.throwIfAborted();
      const request = new AbortController();
      const abort = (): void => request.abort(signal.reason);
      signal.addEventListener('abort', abort);
      try {
        const seconds = Math.round((limit + GRACE_MS) / 1000);
        const late = (): Error => new PrintError('timeout', `no answer in ${seconds} s`);
        return await withDeadline(clock, limit + GRACE_MS, work(request.signal), late);
      } finally {
        signal.removeEventListener('abort', abort);
        request.abort();
      }
    });
    this.#last = result.catch(ignore);
    return result;
  }

  #send({ body, timeLimit: limit }: ServiceRequest, init: RequestInit): Promise<Response> {
    // Called bare, since a browser's own `fetch` refuses any other `this`.
    const send = this.#fetch;
    return send(this.protocol.requestUrl(this.url, limit).href, {
      method: 'POST',
      body,
      cache: 'no-store',
      // A redirect would turn the job into an empty GET, or send it elsewhere.
      redirect: 'error',
      ...addressSpaceOption(this.url),
      ...init,
    });
  }

  /** A web server's own error page has no CORS header, so it fails as a dead host does. Only this tells them apart. */
  #answersOpaquely(query: ServiceRequest): Promise<boolean> {
    if (!globalThis.location) return Promise.resolve(false);
    const probe = { ...query, limit: PROBE_MS };
    return this.#enqueue(probe, (signal) => this.#send(probe, { signal, mode: 'no-cors', redirect: 'follow' })).then(
      (response) => response.type === 'opaque',
      () => false,
    );
  }

  #serviceOffAdvice(): string {
    return `A web server answers there, but not as ${this.protocol.name}: the service may be off, or redirect to HTTPS. Check the address, and switch the service on in the printer's web settings.`;
  }

  async #unreachableAdvice(): Promise<string> {
    const { url, protocol: dialect } = this;
    const hints = [
      `Check its address, power and network, and that the ${dialect.name} service is switched on in its web settings.${await promptHint(url)}`,
    ];
    if (hasTrustedName(url))
      hints.push(
        'This name needs Automatic Certificate Update on the printer, and a router that lets DNS give private addresses.',
      );
    else if (url.protocol === 'https:')
      hints.push(`This device must also trust its certificate: open ${url.origin} to see whether it does.`);
    return hints.join(' ');
  }

  /** An answer from the web server, or from something else at that address. */
  #httpAnswer(status: number): Answer {
    const unprocessed = status >= 400 && status < 500;
    const verdict = HTTP_ANSWER_KINDS.get(status) ?? (unprocessed ? 'refused' : 'failed');
    const explained = HTTP_ANSWER_KINDS.has(status) || status >= 500;
    return { kind: verdict, code: `HTTP ${status}`, advice: explained ? undefined : this.#serviceOffAdvice() };
  }
}
