// Takes an HTTP request through the guards to its route, and sends the answer.
import type { IncomingMessage, ServerResponse } from 'node:http';
import { PrintError } from '../../support/errors.js';
import type { OrderQueue } from '../orders/order-queue.js';
import type { Guards } from './guards.js';
import { type Answer, failureAnswer, HttpError } from './http-error.js';
import { route } from './routes.js';
import { STATUS_PAGE, STATUS_PAGE_HEADERS } from './status-page.js';

export interface HandlerOptions {
  guards: Guards;
  hasToken: boolean;
  /** It rejects while the data folder cannot be used. */
  queues(): Promise<ReadonlyMap<string, OrderQueue>>;
  log(line: string): void;
}

/** A body is held in memory. This is room for about 29 m of picture on 80 mm paper, as raw commands. */
export const MAX_BODY_BYTES = 16 * 2 ** 20;

const CHALLENGE = { 'www-authenticate': 'Bearer' };
const PREFLIGHT = {
  'access-control-allow-methods': 'GET, PUT, POST',
  'access-control-allow-headers': 'authorization, content-type',
};

/** The rest of a body that is too large is read and dropped. Closing the connection could lose the answer. */
function readBody(request: IncomingMessage): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    const parts: Buffer[] = [];
    let size = 0;
    const refuse = (): void => {
      parts.length = 0;
      reject(new HttpError(413, 'limit-exceeded', `A job may have ${MAX_BODY_BYTES / 2 ** 20} MiB at most.`));
    };
    const { 'content-length': length, 'content-encoding': encoding = 'identity' } = request.headers;
    if (Number(length) > MAX_BODY_BYTES) return refuse();
    if (encoding !== 'identity') return reject(new HttpError(415, 'unsupported', 'Send the job without compression.'));
    const cutOff = (): void => reject(new PrintError('aborted', 'The request ended before all of its body had come.'));
    if (request.destroyed) return cutOff();
    request.on('data', (part: Buffer) => ((size += part.length) > MAX_BODY_BYTES ? refuse() : parts.push(part)));
    request.on('end', () => resolve(Buffer.concat(parts))).on('error', cutOff);
  });
}

function tokenRefusal(hasToken: boolean): HttpError {
  const message = hasToken
    ? 'The token is missing or wrong. Send the header "Authorization: Bearer TOKEN".'
    : 'This bridge has no token, so it serves only pages. Set THERMAL_RECEIPT_TOKEN, or "token" in its config file.';
  return new HttpError(401, 'access-denied', message, CHALLENGE);
}

function sendJson(response: ServerResponse, { status, body, headers }: Answer): void {
  response.writeHead(status, { 'content-type': 'application/json', ...headers }).end(`${JSON.stringify(body)}\n`);
}

async function respond(request: IncomingMessage, response: ServerResponse, options: HandlerOptions): Promise<void> {
  const { guards, hasToken, queues } = options;
  const { method = '', url = '', headers } = request;
  const [path] = url.split('?');
  const objection = guards.objectionTo(request, { isPage: false });
  if (objection) throw new HttpError(403, 'access-denied', objection);
  if (headers.origin) response.setHeader('access-control-allow-origin', headers.origin);
  if (method === 'OPTIONS') return void response.writeHead(204, PREFLIGHT).end();
  const isAuthorised = guards.isToken(/^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1]);
  // A browser cannot send the token with a navigation. So the refusal is the page itself, which has no data and asks for it.
  if (path === '/' && method === 'GET' && hasToken)
    return void response.writeHead(isAuthorised ? 200 : 401, { ...STATUS_PAGE_HEADERS, ...CHALLENGE }).end(STATUS_PAGE);
  if (!isAuthorised) throw tokenRefusal(hasToken);
  const apiRequest = { method, path, contentType: headers['content-type'], readBody: () => readBody(request) };
  sendJson(response, await route(apiRequest, await queues()));
}

export function handleRequest(request: IncomingMessage, response: ServerResponse, options: HandlerOptions): void {
  response.setHeader('cache-control', 'no-store').setHeader('x-content-type-options', 'nosniff');
  respond(request, response, options).catch((error: unknown) => {
    const answer = failureAnswer(error);
    const { code, message } = answer.body;
    // The message for a bad receipt may quote it, so the log gets only the code.
    const reason = answer.status === 400 ? code : message;
    if (answer.status !== 404) options.log(`Answered ${request.socket.remoteAddress} with ${answer.status}: ${reason}`);
    sendJson(response, answer);
  });
}
