// ETags, Last-Modified and Cache-Control for searches, as <httpCaching> sets them.
import type { IncomingHttpHeaders } from 'node:http';
import { COUNT } from '../base/counters.ts';
import type { CoreControl, RawRequest, Reply } from '../handlers/handler.ts';
import { findRoute } from '../handlers/route.ts';
import { NOT_TO_BE_KEPT } from './send.ts';

type Headers = Readonly<Record<string, string>>;

interface Validators {
  readonly tag: string;
  /** In whole seconds, as HTTP has it. */
  readonly modifiedAt: number;
  readonly headers: Headers;
}

/** The handlers that change something or show the moment's state, although they are asked with GET. */
const NEVER_CACHED: ReadonlySet<string | undefined> = new Set([
  'UpdateRequestHandler',
  'JsonUpdateRequestHandler',
  'XmlUpdateRequestHandler',
  'CSVRequestHandler',
  'DataImportHandler',
  'ReplicationHandler',
  'LukeRequestHandler',
  'SystemInfoHandler',
  'SolrInfoMBeanHandler',
  'PluginInfoHandler',
  'SegmentsInfoRequestHandler',
  'ShowFileRequestHandler',
]);

/** By the moment at which a core's searches last changed, which is a new object each time. */
const validatorsByMoment = new WeakMap<Date, Validators>();

function validatorsOf({ snapshotOpenedAt, snapshot, definition, counters }: CoreControl): Validators {
  let validators = validatorsByMoment.get(snapshotOpenedAt);
  if (validators) return validators;
  const { etagSeed, lastModifiedFrom } = definition.config.dispatch.httpCaching;
  const openedAt = snapshotOpenedAt.getTime();
  const time = (lastModifiedFrom === 'dirLastMod' && counters.updates[COUNT.committedAt]) || openedAt;
  const tag = `"${Buffer.from(`${snapshot.version.toString(36)}.${openedAt.toString(36)}${etagSeed}`).toString('base64')}"`;
  const headers = { ETag: tag, 'Last-Modified': new Date(time).toUTCString() };
  validatorsByMoment.set(snapshotOpenedAt, (validators = { tag, modifiedAt: time - (time % 1000), headers }));
  return validators;
}

/** 304 or 412 when the request's conditions make an answer needless. A tag outranks a date. */
function verdict(headers: IncomingHttpHeaders, { tag, modifiedAt }: Validators): number | undefined {
  const lists = (tags: string): boolean => tags.split(',').some((one) => ['*', tag, `W/${tag}`].includes(one.trim()));
  const {
    'if-match': match,
    'if-none-match': noneMatch,
    'if-modified-since': since,
    'if-unmodified-since': until,
  } = headers;
  if (noneMatch !== undefined ? lists(noneMatch) : since !== undefined && modifiedAt <= Date.parse(since)) return 304;
  if (match !== undefined ? !lists(match) : until !== undefined && modifiedAt > Date.parse(until)) return 412;
  return undefined;
}

function controlHeaders(cacheControl: string): Headers {
  const seconds = /\bmax-age=(\d+)/.exec(cacheControl)?.[1];
  const expiry = seconds && { Expires: new Date(Date.now() + Number(seconds) * 1000).toUTCString() };
  return { 'Cache-Control': cacheControl, ...expiry };
}

async function cacheableSearch(core: CoreControl, request: RawRequest): Promise<Reply> {
  const { never304, cacheControl } = core.definition.config.dispatch.httpCaching;
  const validators = never304 || core.isInCluster ? undefined : validatorsOf(core);
  const headers = cacheControl ? { ...validators?.headers, ...controlHeaders(cacheControl) } : validators?.headers;
  const status = validators && verdict(request.headers as IncomingHttpHeaders, validators);
  if (status) return { status, contentType: 'text/plain', headers, body: '' };
  const reply = await core.request(request);
  if (reply.status !== 200) return reply;
  const { contentType, body } = reply;
  return {
    status: reply.status,
    contentType,
    body,
    headers: reply.headers ? { ...headers, ...reply.headers } : headers,
  };
}

async function uncacheable(core: CoreControl, request: RawRequest): Promise<Reply> {
  const reply = await core.request(request);
  return { ...reply, headers: { ...NOT_TO_BE_KEPT, ...reply.headers } };
}

/** Serves a request that has no body. */
export function requestWithCaching(core: CoreControl, request: RawRequest): Promise<Reply> {
  const { dispatch, handlers } = core.definition.config;
  if (request.path !== '/select' && NEVER_CACHED.has(handlers.get(request.path)?.className))
    return uncacheable(core, request);
  const { never304, cacheControl } = dispatch.httpCaching;
  const mayCache = (!never304 || cacheControl) && (request.method === 'GET' || request.method === 'HEAD');
  // Shared caches must not keep what only some may see, and a 304 must not come before the check of rights.
  const isSearch = mayCache && !request.access && findRoute(core.definition, request).handler.kind === 'search';
  return isSearch ? cacheableSearch(core, request) : core.request(request);
}
