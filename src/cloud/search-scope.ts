// Which collections and shards a request to read is for.
import { badRequest } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { Access } from '../handlers/handler.ts';
import { listOf } from '../update/processors/model.ts';
import { ROUTE } from '../update/replication/relay.ts';
import { shardsOfRoute } from './routing.ts';
import {
  activeShards,
  type ClusterState,
  type Collection,
  collectionNamed,
  resolveAliases,
  type Shard,
} from './state.ts';

/** Those of the parameter `collection`, or else the one whose URL was asked. */
export function collectionsToRead(state: ClusterState, own: string, params: Params, access?: Access): Collection[] {
  const names = resolveAliases(state, listOf(params, 'collection'));
  for (const name of names) access?.checkRead(name);
  return (names.length > 0 ? names : [own]).map((name) => collectionNamed(state, name));
}

/** A URL is never fetched: only its last step counts, as the name of a replica or a collection. */
function shardsMeant(collections: readonly Collection[], given: string): Shard[] {
  const last = /\/([^/|]+)\/?(\||$)/.exec(given)?.[1];
  const meant = collections.flatMap(({ name, shards }) =>
    shards.filter((shard) => shard.name === given || name === last || shard.replicas.some(({ core }) => core === last)),
  );
  if (meant.length > 0) return meant;
  throw badRequest(`shards takes the names of shards or the URLs of their replicas, and there is none named ${given}.`);
}

export function shardsToRead(collections: readonly Collection[], params: Params): Shard[] {
  const shards = collections.flatMap((one) => shardsOfRoute(one, activeShards(one), params.get(ROUTE)));
  const wanted = listOf(params, 'shards').flatMap((given) => shardsMeant(collections, given));
  return wanted.length > 0 ? shards.filter((shard) => wanted.includes(shard)) : shards;
}
