// The HTTP API, apart from sockets and from the guards, which every request has passed already.
import type { SpoolJob } from '../../spool/queue/record.js';
import { PrintError, quote } from '../../support/errors.js';
import { messageForBridge } from '../canvas.js';
import { DOCUMENT_TYPES } from '../orders/documents.js';
import type { OrderQueue } from '../orders/order-queue.js';
import { type Answer, HttpError } from './http-error.js';

export interface ApiRequest {
  method: string;
  /** As it was sent, without the query. */
  path: string;
  contentType?: string;
  readBody(): Promise<Uint8Array>;
}

type Queues = ReadonlyMap<string, OrderQueue>;
type Handler = (context: { queues: Queues; name: string; id: string; request: ApiRequest }) => Promise<Answer>;

/** Long enough for a UUID with a prefix. The limit keeps records and log lines small. */
const MAX_ID_LENGTH = 200;

function queueNamed(queues: Queues, name: string): OrderQueue {
  const queue = queues.get(name);
  if (queue) return queue;
  const names = [...queues.keys()].map(quote).join(', ');
  throw new HttpError(404, 'invalid-argument', `The bridge has no printer ${quote(name)}. It has ${names}.`);
}

async function jobNamed(queue: OrderQueue, id: string): Promise<SpoolJob> {
  const job = await queue.get(id);
  if (!job) throw new HttpError(404, 'invalid-argument', `The printer has no job ${quote(id)}.`);
  return job;
}

function publicJob(job: SpoolJob): SpoolJob {
  return job.error ? { ...job, error: { code: job.error.code, message: messageForBridge(job.error) } } : job;
}

const putJob: Handler = async ({ queues, name, id, request }) => {
  const queue = queueNamed(queues, name);
  if (id.length > MAX_ID_LENGTH)
    throw new PrintError('invalid-argument', `A job's id may have ${MAX_ID_LENGTH} characters at most.`);
  const mediaType = request.contentType?.split(';')[0].trim().toLowerCase() ?? '';
  const known = DOCUMENT_TYPES.map((type) => type.mediaType);
  if (!known.includes(mediaType))
    throw new HttpError(415, 'unsupported', `Content-Type must be ${known.join(' or ')}, not ${quote(mediaType)}.`);
  return { status: 202, body: publicJob(await queue.submit(id, mediaType, await request.readBody())) };
};

function changeJob(action: 'reprint' | 'discard', status: number): Handler {
  return async ({ queues, name, id }) => {
    const queue = queueNamed(queues, name);
    const { state } = await jobNamed(queue, id);
    const job = await queue[action](id).catch((error: PrintError) => {
      if (error.code !== 'invalid-argument') throw error;
      throw new HttpError(409, error.code, `The bridge cannot ${action} the job ${quote(id)}, which is ${state}.`);
    });
    return { status, body: publicJob(job) };
  };
}

const ok = (body: unknown): Answer => ({ status: 200, body });

const ROUTES: Record<string, Record<string, Handler>> = {
  '/printers': {
    GET: async ({ queues }) => ok(await Promise.all([...queues.values()].map((queue) => queue.describePrinter()))),
  },
  '/printers/NAME/jobs': {
    GET: async ({ queues, name }) => ok(queueNamed(queues, name).list().map(publicJob)),
  },
  '/printers/NAME/jobs/ID': {
    GET: async ({ queues, name, id }) => ok(publicJob(await jobNamed(queueNamed(queues, name), id))),
    PUT: putJob,
  },
  '/printers/NAME/jobs/ID/reprint': { POST: changeJob('reprint', 202) },
  '/printers/NAME/jobs/ID/discard': { POST: changeJob('discard', 200) },
  '/printers/NAME/page-jobs': {
    GET: async ({ queues, name }) => ok(queueNamed(queues, name).pageJobs),
  },
  '/printers/NAME/test': {
    POST: async ({ queues, name }) => ({ status: 202, body: await queueNamed(queues, name).submitTestPage() }),
  },
};

function decode(segment = ''): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new PrintError('invalid-argument', `${quote(segment)} in the path is not percent-encoded UTF-8.`);
  }
}

/** `failureAnswer` makes an answer of what this rejects with. */
export async function route(request: ApiRequest, queues: Queues): Promise<Answer> {
  const segments = request.path.split('/');
  const [, , name, , id] = segments;
  const pattern = segments.map((segment, index) => (segment && { 2: 'NAME', 4: 'ID' }[index]) || segment).join('/');
  if (!Object.hasOwn(ROUTES, pattern))
    throw new HttpError(404, 'invalid-argument', `There is no such route. Use ${Object.keys(ROUTES).join(', ')}.`);
  const handler = ROUTES[pattern][request.method];
  const allow = Object.keys(ROUTES[pattern]).join(', ');
  if (!handler) throw new HttpError(405, 'invalid-argument', `${pattern} takes only ${allow}.`, { allow });
  return handler({ queues, name: decode(name), id: decode(id), request });
}
