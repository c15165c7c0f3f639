// Solr's v2 API. Each request is turned into the path and parameters of its v1 twin.
import type { IncomingMessage } from 'node:http';
import { unescape } from 'node:querystring';
import { badRequest, messageOf, notFound, SolrError } from '../base/errors.ts';
import type { Container } from '../handlers/handler.ts';
import { hasBody, readBody } from './body.ts';
import { addParameter } from './query-string.ts';
import { clusterTwin, isObject } from './v2-collections.ts';

type Entries = Map<string, string[]>;
type Json = Readonly<Record<string, unknown>>;

const LARGEST_COMMAND_BYTES = 2 ** 20;
const CORE_ADMIN = '/admin/cores';
const NODE_PAGES: readonly string[] = ['system', 'health', 'properties', 'threads', 'logging', 'commands'];

/** CoreAdmin's actions by their v2 names, each with the arguments that v1 calls otherwise. */
const CORE_COMMANDS: ReadonlyMap<string, readonly [action: string, renamed?: Readonly<Record<string, string>>]> =
  new Map([
    ['create', ['CREATE']],
    ['reload', ['RELOAD']],
    ['unload', ['UNLOAD']],
    ['swap', ['SWAP', { with: 'other' }]],
    ['rename', ['RENAME', { to: 'other' }]],
    ['split', ['SPLIT', { splitKey: 'split.key' }]],
    ['merge-indexes', ['MERGEINDEXES']],
    ['merge-indices', ['MERGEINDEXES', { srcCores: 'srcCore', indexDirs: 'indexDir' }]],
  ]);

/** A core's paths that differ from v1, with the media type that a path implies. */
const CORE_PATHS: ReadonlyMap<string, readonly [path: string, contentType?: string]> = new Map([
  ['/update/json', ['/update/json/docs']],
  ['/update/xml', ['/update', 'application/xml']],
  ['/update/bin', ['/update', 'application/javabin']],
  ['/update/javabin', ['/update', 'application/javabin']],
  ['/segments', ['/admin/segments']],
]);

/** By method and path under a core, with `*` for a name: the v1 path, and the parameters that the route stands for. */
const CORE_RESOURCES: ReadonlyMap<string, readonly [path: string, query: string]> = new Map([
  ['GET snapshots', [CORE_ADMIN, 'action=LISTSNAPSHOTS']],
  ['POST snapshots/*', [CORE_ADMIN, 'action=CREATESNAPSHOT']],
  ['DELETE snapshots/*', [CORE_ADMIN, 'action=DELETESNAPSHOT']],
  ['POST backups', [CORE_ADMIN, 'action=BACKUPCORE']],
  ['POST restore', [CORE_ADMIN, 'action=RESTORECORE']],
  ['GET replication/indexversion', ['/replication', 'command=indexversion']],
  ['GET replication/files', ['/replication', 'command=filelist']],
  ['POST replication/backups', ['/replication', 'command=backup&wait=true']],
]);

/** What follows the v2 prefix; undefined for a path of any other API. */
export function v2PathOf(path: string): string | undefined {
  if (path.startsWith('/api/')) return path.slice('/api'.length);
  return path.startsWith('/solr/____v2/') ? path.slice('/solr/____v2'.length) : undefined;
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  const text = hasBody(request) ? (await readBody(request, LARGEST_COMMAND_BYTES)).toString() : '';
  try {
    return JSON.parse(text.trim() || '{}');
  } catch (error) {
    throw badRequest(`The body is not JSON: ${messageOf(error)}`);
  }
}

async function readObject(request: IncomingMessage): Promise<Json> {
  const body = await readJson(request);
  if (!isObject(body)) throw badRequest('The body must be a JSON object.');
  return body;
}

/** `named` is the command in the path. Without one, the body's one key is the command. */
async function addCoreCommand(named: string | undefined, request: IncomingMessage, entries: Entries): Promise<void> {
  const body = await readObject(request);
  const name = named ?? Object.keys(body)[0] ?? '';
  const [action, renamed = {}] = CORE_COMMANDS.get(name) ?? [];
  if (!action) throw badRequest(`Unknown command "${name}". Use one of ${[...CORE_COMMANDS.keys()].join(', ')}.`);
  entries.set('action', [action]);
  for (const [key, value] of Object.entries(isObject(body[name]) ? body[name] : body)) {
    if (isObject(value)) for (const inner in value) addParameter(entries, `property.${inner}`, String(value[inner]));
    else
      for (const one of [value ?? []].flat())
        addParameter(entries, Object.hasOwn(renamed, key) ? renamed[key] : key, String(one));
  }
}

async function coresPath(
  steps: readonly string[],
  request: IncomingMessage,
  entries: Entries,
  container: Container,
): Promise<string> {
  const [core, command] = steps as (string | undefined)[];
  const isCommand = steps.length === 2 && CORE_COMMANDS.has(command ?? '');
  if (steps.length <= 1 || isCommand) {
    if (core) entries.set('core', [core]);
    if (request.method === 'POST') await addCoreCommand(core ? command : 'create', request, entries);
    else if (isCommand || !['GET', 'HEAD'].includes(request.method ?? ''))
      throw new SolrError(405, 'Send a command with POST.');
    else entries.set('action', ['STATUS']);
    return CORE_ADMIN;
  }
  if (!container.cores.has(steps[0]) && !container.failures.has(steps[0]))
    throw notFound(`There is no core named "${core}".`);
  if (command === 'command-status') return taskPath(steps[2], entries);
  return (await resourcePath(steps, request, entries)) ?? handlerPath(steps, request, entries);
}

async function resourcePath(
  [core, ...steps]: readonly string[],
  request: IncomingMessage,
  entries: Entries,
): Promise<string | undefined> {
  const snapshot = steps[0] === 'snapshots' && steps.length === 2 ? unescape(steps[1]) : undefined;
  const resource = CORE_RESOURCES.get(`${request.method} ${snapshot === undefined ? steps.join('/') : 'snapshots/*'}`);
  if (!resource) return undefined;
  const [path, query] = resource;
  for (const [name, value] of Object.entries(await readObject(request))) {
    if (value !== null) entries.set(name, [String(value)]);
  }
  for (const [name, value] of new URLSearchParams(query)) entries.set(name, [value]);
  if (snapshot !== undefined) entries.set('commitName', [snapshot]);
  if (path !== CORE_ADMIN) return `/${core}${path}`;
  entries.set('core', [core]);
  return path;
}

/** `core` may also be a collection or an alias. */
function handlerPath([core, ...steps]: readonly string[], request: IncomingMessage, entries: Entries): string {
  const given = `/${steps.join('/')}`;
  const sendsRecords = given === '/update' && /json/i.test(request.headers['content-type'] ?? '');
  const [path = given, contentType] = CORE_PATHS.get(sendsRecords ? '/update/json' : given) ?? [];
  if (contentType) entries.set('update.contentType', [contentType]);
  return `/${core}${path}`;
}

function taskPath(id: string | undefined, entries: Entries): string {
  entries.set('action', ['REQUESTSTATUS']);
  if (id !== undefined) entries.set('requestid', [id]);
  return CORE_ADMIN;
}

async function nodePath(
  [page, detail]: readonly string[],
  request: IncomingMessage,
  entries: Entries,
): Promise<string> {
  if (!NODE_PAGES.includes(page)) throw notFound(`Under /api/node there are ${NODE_PAGES.join(', ')}.`);
  if (page === 'commands') return taskPath(detail, entries);
  if (page === 'properties' && detail) entries.set('name', [detail]);
  if (detail === 'messages' && !entries.has('since')) entries.set('since', ['0']);
  if (detail === 'levels' && request.method === 'PUT') {
    const changes = [await readJson(request)].flat().filter(isObject);
    for (const { logger, level } of changes) addParameter(entries, 'set', `${String(logger)}:${String(level)}`);
  }
  return `/admin/info/${page}`;
}

/** Returns the v1 path under `/solr`, and adds to `entries` what the v2 path and body say. */
export async function translateV2(
  path: string,
  request: IncomingMessage,
  entries: Entries,
  container: Container,
): Promise<string> {
  const [family, ...steps] = path.split('/').filter((step) => step !== '');
  if (family === 'cores') return coresPath(steps, request, entries, container);
  if (family === 'node') return nodePath(steps, request, entries);
  if (family === 'cluster' && steps[0] === 'security')
    return `/admin/${steps[1] === 'authorization' ? steps[1] : 'authentication'}`;
  if (family === 'metrics') return '/admin/metrics';
  const twin = await clusterTwin(request.method ?? 'GET', [family, ...steps], entries, () => readObject(request));
  if (twin) {
    for (const [name, value] of twin[1]) entries.set(name, [value]);
    return twin[0];
  }
  if ((family === 'c' || family === 'collections') && steps.length > 1) return handlerPath(steps, request, entries);
  throw notFound(
    `Cannot find API for the path: ${path}. There are /api/cores, /api/collections, /api/aliases, /api/configsets and /api/node.`,
  );
}
