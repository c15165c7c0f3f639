// The actions of the Collections API that make and delete collections, shards, replicas and aliases.
import { join } from 'node:path';
import { badRequest, withPlace } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { readDefinition } from '../../core/core-location.ts';
import { listOf } from '../../update/processors/model.ts';
import { type Cluster, locationOf } from '../cluster.ts';
import { AUTOCREATED, type ConfigFiles, DEFAULT_CONFIGSET, inScratchDirectory, writeFiles } from '../config-files.ts';
import { setConfigSet } from '../config-store.ts';
import { newId } from '../nats/state-store.ts';
import { ALL_HASHES, partition, shardsOfRoute } from '../routing.ts';
import {
  activeShards,
  checkedName,
  type ClusterState,
  type Collection,
  collectionNamed,
  named,
  type Replica,
  replicasOf,
  resolveAliases,
  type Shard,
} from '../state.ts';
import { type Action, countIn, propertiesIn, successOf } from './actions.ts';
import { readConfigSet } from './configsets.ts';
import {
  addReplicas,
  addShards,
  awaitActive,
  nodesIn,
  removeShards,
  replicaCountIn,
  type ShardPlan,
} from './placement.ts';

const MOST_SHARDS = 1024;

function checkFree({ collections, aliases }: ClusterState, name: string, { container }: Cluster): void {
  if (collections.some((one) => one.name === name)) throw badRequest(`collection already exists: ${name}`);
  if (aliases.some((one) => one.name === name)) throw badRequest(`collection alias already exists: ${name}`);
  if (name === 'admin' || container.cores.has(name)) throw badRequest(`The name ${name} is taken. Choose another.`);
}

function shardPlansIn(params: Params, router: Collection['router']): ShardPlan[] {
  const names = listOf(params, 'shards').map((name) => checkedName(name, 'shard'));
  if (router === 'implicit') {
    if (names.length === 0) throw badRequest('shards is a required param when using the implicit router.');
    return names.map((name) => ({ name, state: 'active' }));
  }
  const ranges = partition(ALL_HASHES, countIn(params, 'numShards', names.length || 1, MOST_SHARDS));
  return ranges.map((range, i) => ({ name: names.at(i) ?? `shard${i + 1}`, range, state: 'active' }));
}

function checkLoads(cluster: Cluster, collection: Omit<Collection, 'config'>, files: ConfigFiles): void {
  const { schema } = inScratchDirectory((instanceDir) => {
    writeFiles(join(instanceDir, 'conf'), files);
    const location = { ...locationOf(cluster, collection, collection.name), instanceDir };
    return withPlace(`The configset ${collection.configName}`, () => readDefinition(location));
  });
  if (!schema.uniqueKey)
    throw badRequest(`The schema of ${collection.configName} needs a uniqueKey to place documents on shards.`);
}

export const createCollection: Action<Cluster> = async (params, cluster) => {
  const { configSets } = cluster;
  const name = checkedName(params.required('name'), 'collection');
  checkFree(cluster.state.current, name, cluster);
  const router = params.get(
    'router.name',
    params.has('shards') && !params.has('numShards') ? 'implicit' : 'compositeId',
  );
  if (router !== 'implicit' && router !== 'compositeId')
    throw badRequest(`Unknown router ${router}. Use compositeId or implicit.`);
  const plans = shardPlansIn(params, router);
  const givenConfig = params.get('collection.configName') || undefined;
  const configName = givenConfig ?? name + AUTOCREATED;
  const draft: Omit<Collection, 'config'> = {
    name,
    id: newId(),
    configName,
    router,
    routerField: params.get('router.field'),
    replicationFactor: replicaCountIn(params, 1),
    properties: propertiesIn(params),
    shards: [],
    lastReplicaNumber: 0,
  };
  const alias = params.has('alias') ? checkedName(params.required('alias'), 'alias') : name;
  const placement = { count: draft.replicationFactor, nodes: nodesIn(params, cluster) };
  const isStored = configSets.names().includes(configName);
  const files = await readConfigSet(configSets, isStored ? configName : (givenConfig ?? DEFAULT_CONFIGSET));
  checkLoads(cluster, draft, files);
  const blob = isStored ? undefined : await configSets.upload(files);
  return addShards(cluster, plans, placement, (state) => {
    checkFree(state, name, cluster);
    if (alias !== name) {
      checkFree(state, alias, cluster);
      state.aliases.push({ name: alias, collections: [name] });
    }
    const config = blob
      ? setConfigSet(state, configName, blob)
      : named(state.configSets, configName, 'configset').version;
    return state.collections[state.collections.push({ ...draft, shards: [], config }) - 1];
  });
};

export const deleteCollection: Action<Cluster> = (params, cluster) =>
  removeShards(cluster, (state) => {
    const { name, shards, configName } = collectionNamed(state, params.required('name'));
    const alias = state.aliases.find(({ collections }) => collections.includes(name));
    if (alias)
      throw badRequest(
        `Collection : ${name} is part of aliases: [${alias.name}], remove or modify the aliases before removing this collection.`,
      );
    state.collections = state.collections.filter((one) => one.name !== name);
    if (configName.endsWith(AUTOCREATED) && !state.collections.some((one) => one.configName === configName))
      state.configSets = state.configSets.filter((set) => set.name !== configName);
    return shards;
  });

export const reloadCollection: Action<Cluster> = async (params, { state, container }) => {
  const { name, shards } = collectionNamed(state.current, params.required('name'));
  await container.core(name).reload();
  return successOf(replicasOf(shards));
};

export const collectionIn = (state: ClusterState, params: Params): Collection =>
  collectionNamed(state, params.required('collection'));

/** The shard that `shard` names, or else the one of a route key. */
export function shardIn(collection: Collection, params: Params, keyName: string): Shard {
  const key = params.has('shard') ? undefined : params.get(keyName);
  if (!key) return named(collection.shards, params.required('shard'), 'shard');
  const shards = shardsOfRoute(collection, activeShards(collection), key);
  if (shards.length !== 1) throw badRequest(`${keyName}=${key} spans ${shards.length} shards. Name one in shard.`);
  return shards[0];
}

export const createShard: Action<Cluster> = (params, cluster) => {
  const { router, replicationFactor } = collectionIn(cluster.state.current, params);
  if (router !== 'implicit') throw badRequest("shards can be added only to 'implicit' collections. Use SPLITSHARD.");
  const plan = { name: checkedName(params.required('shard'), 'shard'), state: 'active' } as const;
  const placement = { count: replicaCountIn(params, replicationFactor), nodes: nodesIn(params, cluster) };
  return addShards(cluster, [plan], placement, (state) => collectionIn(state, params));
};

export const deleteShard: Action<Cluster> = (params, cluster) =>
  removeShards(cluster, (state) => {
    const collection = collectionIn(state, params);
    const shard = named(collection.shards, params.required('shard'), 'shard');
    if (shard.range && shard.state !== 'inactive')
      throw badRequest(
        `The slice: ${shard.name} is currently ${shard.state}. Only inactive or custom-hashed slices can be deleted.`,
      );
    if (collection.shards.length === 1)
      throw badRequest(`${shard.name} is the last shard. Delete the collection instead.`);
    collection.shards = collection.shards.filter((one) => one !== shard);
    return [shard];
  });

export const addReplica: Action<Cluster> = async (params, cluster) => {
  const [count, nodes] = [replicaCountIn(params, 1), nodesIn(params, cluster)];
  const replicas = await cluster.state.change((state) => {
    const collection = collectionIn(state, params);
    return addReplicas(state, collection, shardIn(collection, params, '_route_'), count, nodes);
  });
  return awaitActive(cluster, replicas);
};

export const deleteReplica: Action<Cluster> = async (params, cluster) => {
  const isUp = (replica: Replica): boolean => cluster.presence.reportOn(replica).state !== 'down';
  const doomedIn = ({ name, replicas }: Shard): Replica[] => {
    if (!params.has('count')) return [named(replicas, params.required('replica'), 'replica')];
    if (replicas.length < 2) throw badRequest(`${name} has no replica to spare.`);
    return replicas
      .toSorted((a, b) => Number(isUp(b)) - Number(isUp(a)))
      .slice(-countIn(params, 'count', 1, replicas.length - 1));
  };
  const deleted = await cluster.state.change((state) => {
    const collection = collectionIn(state, params);
    const isForAll = params.has('count') && !params.has('shard');
    const shards = isForAll ? collection.shards : [named(collection.shards, params.required('shard'), 'shard')];
    return shards.flatMap((shard) => {
      const doomed = doomedIn(shard);
      if (params.bool('onlyIfDown') && doomed.some(isUp))
        throw badRequest(`${doomed.find(isUp)?.name} is not down, and onlyIfDown is set.`);
      shard.replicas = shard.replicas.filter((replica) => !doomed.includes(replica));
      return doomed;
    });
  });
  await cluster.settle();
  return successOf(deleted);
};

export const createAlias: Action<Cluster> = async (params, cluster) => {
  const name = checkedName(params.required('name'), 'alias');
  if (params.has('router.name'))
    throw badRequest('Routed aliases are not supported. List the collections of the alias.');
  await cluster.state.change((state) => {
    const collections = resolveAliases(state, listOf(params, 'collections')).map(
      (one) => collectionNamed(state, one).name,
    );
    if (collections.length === 0) throw badRequest('Missing required parameter: collections');
    state.aliases = [...state.aliases.filter((alias) => alias.name !== name), { name, collections }];
  });
  await cluster.settle();
  return {};
};

export const deleteAlias: Action<Cluster> = async (params, cluster) => {
  const name = params.required('name');
  await cluster.state.change((state) => (state.aliases = state.aliases.filter((alias) => alias.name !== name)));
  await cluster.settle();
  return {};
};
