import type { IncomingMessage } from 'node:http';
import type { Context, Middleware } from 'koa';
import { notFound } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { Params } from '../base/params.ts';
import { statsOf } from '../base/request-stats.ts';
import type { Mode } from '../cloud/mode.ts';
import { Exchange } from '../handlers/exchange.ts';
import type { Container, ContainerHandler, CoreControl, RawRequest, Reply } from '../handlers/handler.ts';
import { findRoute } from '../handlers/route.ts';
import { visitorOf } from './access/gate.ts';
import { securityHandlers } from './access/security-api.ts';
import type { SecurityFile } from './access/security-file.ts';
import { discardBody, hasBody } from './body.ts';
import { requestWithCaching } from './caching.ts';
import { readBodies } from './content-streams.ts';
import { inlineStreams, namesRemoteStreams, namesStreams, remoteStreams } from './parameter-streams.ts';
import { parseQueryString } from './query-string.ts';
import { send } from './send.ts';
import { translateV2, v2PathOf } from './v2-routes.ts';

const ROOT = '/solr';
const PREFIX = `${ROOT}/`;

type Entries = Map<string, string[]>;

/** The cores, and the handlers outside them by path. */
interface Node extends Pick<Mode, 'resolve'> {
  readonly container: Container;
  readonly handlers: ReadonlyMap<string, ContainerHandler>;
}

async function requestWithBodies(
  { container }: Node,
  core: CoreControl,
  request: RawRequest,
  source: IncomingMessage,
  entries: Entries,
): Promise<Reply> {
  const { definition } = core;
  const { dispatch } = definition.config;
  try {
    const route = findRoute(definition, request);
    const streams = route.handler.kind === 'update';
    const bodies = hasBody(source) ? await readBodies(source, entries, streams, dispatch) : [];
    const { params, method } = request;
    if (namesRemoteStreams(params)) {
      // Only who may write may make the server read a file or fetch a URL, whichever handler gets it.
      request.access?.checkRequest(core, route, request);
      visitorOf(source)?.check({ permission: 'update', core: core.name, path: '/update', method, params });
      bodies.push(...(await remoteStreams(params, container.home, streams)));
    }
    bodies.push(...inlineStreams(params, dispatch));
    return await core.request({ ...request, bodies });
  } catch (error) {
    return new Exchange(request.params, definition).fail(error);
  }
}

function serveCore(
  node: Node,
  core: CoreControl,
  path: string,
  source: IncomingMessage,
  entries: Entries,
): Promise<Reply> {
  const { method = 'GET', headers } = source;
  const request: RawRequest = {
    method,
    path,
    params: new Params(entries),
    headers,
    bodies: [],
    access: visitorOf(source),
  };
  const isPlain = !hasBody(source) && !namesStreams(request.params);
  return isPlain ? requestWithCaching(core, request) : requestWithBodies(node, core, request, source, entries);
}

/** Whether the first step of a path starts one of the core's handlers, and so is not a misspelt core. */
function startsHandler({ definition }: CoreControl, step: string): boolean {
  return step === 'select' || [...definition.config.handlers.keys()].some((name) => name.split('/')[1] === step);
}

async function serveOutsideCores(node: Node, path: string, source: IncomingMessage, entries: Entries): Promise<Reply> {
  const { container, handlers } = node;
  const handlerPath = path.replace(/\/$/, '');
  const handler = handlers.get(handlerPath);
  if (handler) {
    const startedAt = performance.now();
    const { method = 'GET', headers } = source;
    const params = new Params(entries);
    const bodies = hasBody(source) && !source.readableEnded ? await readBodies(source, entries, false) : [];
    const access = visitorOf(source);
    access?.checkPath(handlerPath, method, params);
    const request = { method, path, params, headers, bodies, access, givenParams: params, subPath: '' };
    const reply = await new Exchange(params).settle(() => handler(request, container));
    statsOf(container.requestStats, handlerPath).record(reply.status, startedAt);
    return reply;
  }
  const name = path.split('/')[1];
  const { defaultCore } = container;
  if (defaultCore && startsHandler(defaultCore, name)) return serveCore(node, defaultCore, path, source, entries);
  if (name === 'admin') throw notFound(`There is no handler at ${path}.${didYouMean(path, handlers.keys())}`);
  throw notFound(`There is no core named "${name}".${didYouMean(name, container.cores.keys())}`);
}

/** `path` is what follows `/solr`. */
function serve(node: Node, path: string, source: IncomingMessage, entries: Entries): Promise<Reply> {
  const { container, handlers } = node;
  const slash = path.indexOf('/', 1);
  const given = path.slice(1, slash < 0 ? undefined : slash);
  const name = node.resolve?.(given, entries) ?? given;
  const isCore = container.cores.has(name) || container.failures.has(name);
  if (!isCore || (name === 'admin' && handlers.has(path))) return serveOutsideCores(node, path, source, entries);
  return serveCore(node, container.core(name), slash < 0 ? '/' : path.slice(slash), source, entries);
}

/** Without doubled slashes, which come of joining URLs, and without escapes for what needs none. */
function normalPath(path: string): string {
  if (!path.includes('//') && !path.includes('%')) return path;
  return path
    .replace(/\/+/g, '/')
    .replace(/%[2-7][\da-f]/gi, (escape) => /[\w.~-]/.exec(decodeURIComponent(escape))?.[0] ?? escape);
}

/** Solr's own API: everything under /solr/, and its second form under /api/. */
export function solrApi(container: Container, security: SecurityFile, { handlers, resolve }: Mode): Middleware {
  const node = { container, resolve, handlers: new Map([...handlers, ...securityHandlers(security)]) };
  async function answer(context: Context, path: string, v2Path: string | undefined): Promise<void> {
    const { req } = context;
    const entries: Entries = new Map();
    try {
      parseQueryString(context.querystring, entries);
      const target =
        v2Path === undefined ? path.slice(ROOT.length) : await translateV2(v2Path, req, entries, container);
      send(context, await serve(node, target, req, entries));
    } catch (error) {
      send(context, new Exchange(new Params(entries)).fail(error));
    }
    if (hasBody(req)) discardBody(req);
  }
  return (context, next) => {
    const path = normalPath(context.path);
    const v2Path = v2PathOf(path);
    return v2Path !== undefined || (path.startsWith(PREFIX) && path !== PREFIX)
      ? answer(context, path, v2Path)
      : next();
  };
}
