import type { Context, Middleware } from 'koa';
import { badRequest, messageOf, notFound, SolrError } from '../base/errors.ts';
import { checkQueue } from '../base/limits.ts';
import { logError } from '../base/log.ts';
import { Params } from '../base/params.ts';
import { WorkerThread } from '../base/worker-channel.ts';
import type { CoreContainer } from '../core/core-container.ts';
import { API_ROOT, type Operation, OPERATIONS } from '../stories/operations.ts';
import type { StoriesWorker } from '../stories/stories.worker.ts';
import { streamGuard } from './access/streams.ts';
import { discardBody, readBody } from './body.ts';
import { parseQueryString } from './query-string.ts';
import { send } from './send.ts';

const DOCUMENT_PATH = `${API_ROOT}/openapi.json`;

function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw badRequest(`"${segment}" in the path is not percent-encoded UTF-8.`);
  }
}

function route(context: Context): { operation: Operation; path: Record<string, string> } {
  const segments = context.path.slice(API_ROOT.length).split('/');
  for (const operation of Object.keys(OPERATIONS) as Operation[]) {
    const parts = OPERATIONS[operation].path.split('/');
    if (parts.length !== segments.length || parts.some((part, i) => part[0] !== '{' && part !== segments[i])) continue;
    const method = OPERATIONS[operation].method.toUpperCase();
    if (context.method !== method) {
      context.set('Allow', method);
      throw new SolrError(405, `${context.path} takes only ${method}.`);
    }
    const named = parts.flatMap((part, i) =>
      part[0] === '{' ? [[part.slice(1, -1), decodeSegment(segments[i])]] : [],
    );
    return { operation, path: Object.fromEntries(named) as Record<string, string> };
  }
  throw notFound(`There is nothing at ${context.path}. ${DOCUMENT_PATH} lists the operations.`);
}

/** The REST API of news stories. Its thread starts with the first request. */
export function storiesApi(container: CoreContainer): { middleware: Middleware; close(): Promise<void> } {
  const { home } = container;
  let thread: WorkerThread<StoriesWorker> | undefined;

  async function answer(context: Context): Promise<string> {
    if (context.path === DOCUMENT_PATH)
      return JSON.stringify((await import('../stories/openapi.ts')).openApiDocument());
    const target = route(context);
    const query = parseQueryString(context.querystring);
    const guard = streamGuard(container, context, new Params(query));
    if (target.operation !== 'listStreams') guard?.check(target.path.stream);
    // A page of another site can make a browser post a form here, but not JSON.
    if (context.method === 'POST' && context.is('json') === false) {
      throw new SolrError(415, 'Send articles with "Content-Type: application/json".');
    }
    const body = context.method === 'POST' ? await readBody(context.req) : undefined;
    if (!thread?.isAlive) thread = new WorkerThread('stories');
    checkQueue('queuedTasks', thread.pending);
    const json = await thread.call('answer', { home, ...target, query, body });
    if (!guard || target.operation !== 'listStreams') return json;
    return JSON.stringify({ streams: guard.readable((JSON.parse(json) as { streams: string[] }).streams) });
  }

  return {
    async middleware(context, next) {
      if (!context.path.startsWith(`${API_ROOT}/`)) return next();
      const contentType = 'application/json; charset=utf-8';
      try {
        send(context, { status: 200, contentType, body: await answer(context) });
      } catch (error) {
        const status = error instanceof SolrError ? error.status : 500;
        if (status >= 500) logError('stories', error);
        discardBody(context.req);
        send(context, {
          status,
          contentType,
          body: JSON.stringify({ error: { code: status, message: messageOf(error) } }),
        });
      }
    },
    async close() {
      if (!thread?.isAlive) return;
      await thread.call('close');
      await thread.stop();
    },
  };
}
