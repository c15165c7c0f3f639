// CLUSTERSTATUS, from which SolrJ's CloudSolrClient learns where to send requests.
import type { Params } from '../../base/params.ts';
import type { Value, ValueObject } from '../../base/values.ts';
import { listOf } from '../../update/processors/model.ts';
import {
  activeShards,
  baseUrlOf,
  type ClusterState,
  type Collection,
  collectionNamed,
  named,
  type Replica,
  type ReplicaState,
  resolveAliases,
  type Shard,
} from '../state.ts';
import { formatRange, shardsOfRoute } from '../routing.ts';

export interface Sight {
  readonly scheme: string;
  readonly state: ClusterState;
  /** Grows with each change of the state. */
  readonly revision: number;
  readonly liveNodes: readonly string[];
  reportOn(replica: Replica): { readonly state: ReplicaState; readonly numDocs?: number };
}

const HEALTH = ['GREEN', 'YELLOW', 'ORANGE', 'RED'];

/** A place in `HEALTH`. */
function healthOf({ replicas }: Shard, sight: Sight): number {
  const active = replicas.filter((replica) => sight.reportOn(replica).state === 'active').length;
  return active === 0 ? 3 : active === replicas.length ? 0 : active > replicas.length / 2 ? 1 : 2;
}

function describeShard(shard: Shard, sight: Sight): ValueObject {
  // Replicas are equals, but clients want a leader to send updates to.
  const leader = shard.replicas.find((replica) => sight.reportOn(replica).state === 'active');
  const describe = (replica: Replica): ValueObject => ({
    core: replica.core,
    node_name: replica.node,
    type: 'NRT',
    ...sight.reportOn(replica),
    leader: replica === leader ? 'true' : undefined,
    base_url: baseUrlOf(sight.scheme, replica.node),
  });
  return {
    range: shard.range ? formatRange(shard.range) : null,
    state: shard.state,
    parent: shard.state === 'construction' ? shard.parent : undefined,
    replicas: new Map(shard.replicas.map((replica) => [replica.name, describe(replica)])),
    health: HEALTH[healthOf(shard, sight)],
  };
}

function describeCollection(collection: Collection, params: Params, sight: Sight): ValueObject {
  const { name, configName, replicationFactor, router, routerField } = collection;
  const wanted = listOf(params, 'shard').map((shard) => named(collection.shards, shard, 'shard'));
  const shards = shardsOfRoute(collection, wanted.length > 0 ? wanted : collection.shards, params.get('_route_'));
  const aliases = sight.state.aliases.filter(({ collections }) => collections.includes(name));
  return {
    configName,
    replicationFactor,
    nrtReplicas: replicationFactor,
    tlogReplicas: 0,
    pullReplicas: 0,
    router: { name: router, field: routerField },
    shards: new Map(shards.map((shard) => [shard.name, describeShard(shard, sight)])),
    health: HEALTH[Math.max(0, ...activeShards(collection).map((shard) => healthOf(shard, sight)))],
    znodeVersion: sight.revision,
    aliases: aliases.length > 0 ? aliases.map((alias) => alias.name) : undefined,
  };
}

export const describeAliases = ({ aliases }: ClusterState): Map<string, Value> =>
  new Map(aliases.map(({ name, collections }) => [name, collections.join(',')]));

export function clusterStatus(params: Params, sight: Sight): ValueObject {
  const { state } = sight;
  const includes = (part: string): boolean => params.bool(part, params.bool('includeAll', true));
  const names = resolveAliases(state, listOf(params, 'collection'));
  const collections = names.length > 0 ? names.map((name) => collectionNamed(state, name)) : state.collections;
  const described = collections.map((one): [string, Value] => [one.name, describeCollection(one, params, sight)]);
  return {
    cluster: {
      collections: names.length > 0 || includes('includeAll') ? new Map(described) : undefined,
      aliases: includes('aliases') && state.aliases.length > 0 ? describeAliases(state) : undefined,
      properties: includes('clusterProperties') ? { urlScheme: sight.scheme } : undefined,
      roles: includes('roles') ? {} : undefined,
      live_nodes: includes('liveNodes') ? [...sight.liveNodes] : undefined,
    },
  };
}
