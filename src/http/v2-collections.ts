// The v2 forms of the Collections API and the ConfigSets API, as the parameters of their v1 twins.
import { unescape } from 'node:querystring';
import { badRequest } from '../base/errors.ts';

type Pairs = [name: string, value: string][];
type Json = Readonly<Record<string, unknown>>;
type Names = Readonly<Record<string, string>>;

/**
 * A route is a method, a path, and perhaps a command, which is the body's only key. A step with a colon becomes the
 * parameter of that name. `renamed` has the keys of the body that v1 spells otherwise.
 */
type Route = readonly [route: string, query: string, renamed?: Names];

const RENAMED: Names = { config: 'collection.configName', nodeSet: 'createNodeSet', properties: 'property' };

const COLLECTION_ROUTES: readonly Route[] = [
  ['GET cluster', 'action=CLUSTERSTATUS'],
  ['GET cluster/command-status/:requestid', 'action=REQUESTSTATUS'],
  ['DELETE cluster/command-status/:requestid', 'action=DELETESTATUS'],
  ['DELETE cluster/command-status', 'action=DELETESTATUS&flush=true'],
  ['GET aliases', 'action=LISTALIASES'],
  ['GET cluster/aliases', 'action=LISTALIASES'],
  ['POST aliases', 'action=CREATEALIAS'],
  ['DELETE aliases/:name', 'action=DELETEALIAS'],
  ['GET collections', 'action=LIST'],
  ['POST collections create-alias', 'action=CREATEALIAS'],
  ['POST collections delete-alias', 'action=DELETEALIAS'],
  ['POST collections create', 'action=CREATE', { shardNames: 'shards' }],
  ['POST collections', 'action=CREATE', { shardNames: 'shards' }],
  ['GET collections/:collection', 'action=CLUSTERSTATUS'],
  ['DELETE collections/:name', 'action=DELETE'],
  ['POST collections/:name/reload', 'action=RELOAD'],
  ['POST collections/:name reload', 'action=RELOAD'],
  [
    'POST collections/:collection migrate-docs',
    'action=MIGRATE',
    { target: 'target.collection', splitKey: 'split.key', forwardTimeout: 'forward.timeout' },
  ],
  ['PUT collections/:collection/scale', 'action=DELETEREPLICA', { numToDelete: 'count' }],
  ['POST collections/:collection/shards split', 'action=SPLITSHARD', { splitKey: 'split.key' }],
  ['POST collections/:collection/shards add-replica', 'action=ADDREPLICA'],
  ['POST collections/:collection/shards create', 'action=CREATESHARD'],
  ['POST collections/:collection/shards', 'action=CREATESHARD', { name: 'shard', shardName: 'shard' }],
  ['DELETE collections/:collection/shards/:shard', 'action=DELETESHARD'],
  ['POST collections/:collection/shards/:shard/replicas', 'action=ADDREPLICA'],
  ['DELETE collections/:collection/shards/:shard/replicas', 'action=DELETEREPLICA'],
  ['DELETE collections/:collection/shards/:shard/replicas/:replica', 'action=DELETEREPLICA'],
];

const CONFIGSET_ROUTES: readonly Route[] = [
  ['GET configsets', 'action=LIST'],
  ['POST configsets create', 'action=CREATE'],
  ['POST configsets', 'action=CREATE'],
  ['DELETE configsets/:name', 'action=DELETE'],
];

export const isObject = (value: unknown): value is Json =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function bodyParameters(body: Json, names: Names, prefix: string = ''): Pairs {
  return Object.entries(body).flatMap(([key, value]): Pairs => {
    const name = prefix + (Object.hasOwn(names, key) ? names[key] : key);
    if (value === null) return [];
    return isObject(value) ? bodyParameters(value, {}, `${name}.`) : [[name, String(value)]];
  });
}

/** Undefined when no route has this method and path. Only then does the body stay unread. */
async function parametersOf(
  routes: readonly Route[],
  method: string,
  steps: readonly string[],
  readBody: () => Promise<Json>,
): Promise<Pairs | undefined> {
  const fitting = routes.flatMap(([route, query, renamed]) => {
    const [routeMethod, path, command] = route.split(' ');
    const pattern = path.split('/');
    const fits = pattern.length === steps.length && pattern.every((step, i) => step[0] === ':' || step === steps[i]);
    return routeMethod === method && fits ? { pattern, command, query, renamed } : [];
  });
  if (fitting.length === 0) return undefined;
  const body = await readBody();
  for (const { pattern, command, query, renamed } of fitting) {
    const given = command ? body[command] : body;
    if (!isObject(given)) continue;
    return [
      ...bodyParameters(given, { ...RENAMED, ...renamed }),
      ...new URLSearchParams(query),
      ...pattern.flatMap((step, i): Pairs => (step[0] === ':' ? [[step.slice(1), unescape(steps[i])]] : [])),
    ];
  }
  throw badRequest(`The body needs one of the commands ${fitting.map(({ command }) => command).join(', ')}.`);
}

/** The v1 path and parameters, if the request is for one of the two APIs. `given` are the URL's own parameters. */
export async function clusterTwin(
  method: string,
  [family, ...rest]: readonly string[],
  given: ReadonlyMap<string, unknown>,
  readBody: () => Promise<Json>,
): Promise<[path: string, parameters: Pairs] | undefined> {
  const inConfigSets = family === 'configsets' ? rest : family === 'cluster' && rest[0] === 'configs' && rest.slice(1);
  if (!inConfigSets) {
    const steps = [family === 'c' ? 'collections' : family, ...rest];
    const parameters = await parametersOf(COLLECTION_ROUTES, method, steps, readBody);
    return parameters && ['/admin/collections', parameters];
  }
  const [name, ...file] = inConfigSets;
  if (method === 'PUT' && name) {
    const upload: Pairs = [
      ['action', 'UPLOAD'],
      ['name', name],
    ];
    if (file.length > 0) upload.push(['filePath', unescape(file.join('/'))]);
    if (!given.has('overwrite')) upload.push(['overwrite', 'true']);
    return ['/admin/configs', upload];
  }
  const parameters = await parametersOf(CONFIGSET_ROUTES, method, ['configsets', ...inConfigSets], readBody);
  return parameters && ['/admin/configs', parameters];
}
