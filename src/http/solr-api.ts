import type { Context, Middleware } from 'koa';
import { notFound } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { Params } from '../base/params.ts';
import { Exchange } from '../handlers/exchange.ts';
import type { Container, RawRequest, Reply, RequestBody } from '../handlers/handler.ts';
import { CONTAINER_HANDLERS } from '../handlers/registry.ts';
import { findRoute } from '../handlers/route.ts';
import { openBody, wholeBody } from './body.ts';
import { parseQueryString } from './query-string.ts';
import { send } from './send.ts';

const PREFIX = '/solr/';
const FORM = 'application/x-www-form-urlencoded';

/** A form's fields go into `params`. Any other body is returned, whole unless it may be streamed. */
async function readBodies(context: Context, params: Map<string, string[]>, streams: boolean): Promise<RequestBody[]> {
  const body = await openBody(context.req);
  if (body.bytes.length === 0) return [];
  let contentType = context.get('content-type');
  if (contentType.startsWith(FORM)) {
    // curl calls whatever it posts a form, and Solr looks at the body to forgive that.
    const start = /^\s*([{[<])/.exec(body.bytes.toString('latin1', 0, 100))?.[1];
    if (!start) {
      parseQueryString((await wholeBody(body)).toString(), params);
      return [];
    }
    contentType = start === '<' ? 'application/xml' : 'application/json';
  }
  return [streams ? { contentType, ...body } : { contentType, bytes: await wholeBody(body) }];
}

async function serve(context: Context, container: Container, entries: Map<string, string[]>): Promise<Reply> {
  const { method, headers, path } = context;
  const params = new Params(parseQueryString(context.querystring, entries));
  const hasBody = headers['content-length'] !== undefined || headers['transfer-encoding'] !== undefined;
  const slash = path.indexOf('/', PREFIX.length);
  const name = path.slice(PREFIX.length, slash < 0 ? undefined : slash);
  const containerHandler = CONTAINER_HANDLERS.get(path.slice(PREFIX.length - 1).replace(/\/$/, ''));
  if (containerHandler) {
    const bodies = hasBody ? await readBodies(context, entries, false) : [];
    const request = { method, path, params, headers, bodies, givenParams: params, subPath: '' };
    return new Exchange(params).settle(() => containerHandler(request, container));
  }
  if (!container.cores.has(name) && !container.failures.has(name)) {
    throw notFound(`There is no core named "${name}".${didYouMean(name, container.cores.keys())}`);
  }
  const core = container.core(name);
  const request: RawRequest = { method, path: slash < 0 ? '/' : path.slice(slash), params, headers, bodies: [] };
  if (!hasBody) return core.request(request);
  const streams = findRoute(core.definition, request).handler.kind === 'update';
  return core.request({ ...request, bodies: await readBodies(context, entries, streams) });
}

/** Solr's own API: everything under /solr/. */
export function solrApi(container: Container): Middleware {
  return async (context, next) => {
    if (!context.path.startsWith(PREFIX)) return next();
    const entries = new Map<string, string[]>();
    try {
      send(context, await serve(context, container, entries));
    } catch (error) {
      send(context, new Exchange(new Params(entries)).fail(error));
    }
    // A refused upload must be read to its end before the client will listen.
    context.req.removeAllListeners('readable').resume();
  };
}
