// The v2 forms of the Collections API, as the parameters of their v1 twins.

/** By method and path. A step with a colon becomes the parameter of that name. */
const ACTIONS: readonly (readonly [route: string, action: string])[] = [
  ['GET cluster', 'CLUSTERSTATUS'],
  ['GET cluster/command-status/:requestid', 'REQUESTSTATUS'],
  ['GET aliases', 'LISTALIASES'],
  ['POST aliases', 'CREATEALIAS'],
  ['DELETE aliases/:name', 'DELETEALIAS'],
  ['GET collections', 'LIST'],
  ['POST collections', 'CREATE'],
  ['GET collections/:collection', 'CLUSTERSTATUS'],
  ['DELETE collections/:name', 'DELETE'],
  ['POST collections/:name/reload', 'RELOAD'],
  ['POST collections/:collection/shards/:shard/replicas', 'ADDREPLICA'],
  ['DELETE collections/:collection/shards/:shard', 'DELETESHARD'],
  ['DELETE collections/:collection/shards/:shard/replicas/:replica', 'DELETEREPLICA'],
];

/** The keys of a v2 body that v1 spells otherwise. */
const RENAMED: ReadonlyMap<string, string> = new Map([
  ['config', 'collection.configName'],
  ['shardNames', 'shards'],
  ['nodeSet', 'createNodeSet'],
  ['properties', 'property'],
]);

type Pairs = [name: string, value: string][];

/** Undefined when no action has this method and path. */
export function collectionsAction(method: string, steps: readonly string[]): Pairs | undefined {
  for (const [route, action] of ACTIONS) {
    const [routeMethod, ...pattern] = route.split(/[ /]/);
    const fits = pattern.length === steps.length && pattern.every((step, i) => step[0] === ':' || step === steps[i]);
    if (routeMethod !== method || !fits) continue;
    return [
      ['action', action],
      ...pattern.flatMap((step, i): Pairs => (step[0] === ':' ? [[step.slice(1), steps[i]]] : [])),
    ];
  }
  return undefined;
}

export function bodyParameters(body: object, prefix: string = ''): Pairs {
  return Object.entries(body).flatMap(([key, value]: [string, unknown]): Pairs => {
    const name = prefix ? prefix + key : (RENAMED.get(key) ?? key);
    if (value === null) return [];
    return typeof value === 'object' && !Array.isArray(value)
      ? bodyParameters(value, `${name}.`)
      : [[name, String(value)]];
  });
}
