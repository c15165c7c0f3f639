// SPLITSHARD and MIGRATE. In both, a replica sends its documents through the logs of the shards that are to hold them.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { type HashRange, parseHashRange } from '../../base/route-hash.ts';
import { listOf } from '../../update/processors/model.ts';
import { encodeValue } from '../../update/replication/value-codec.ts';
import { newId } from '../nats/state-store.ts';
import type { ClusterNode } from '../node.ts';
import { formatRange, partition, rangeOfKey, shardsOfRoute } from '../routing.ts';
import type { Export } from '../shard-client.ts';
import {
  activeShards,
  type ClusterState,
  type Collection,
  collectionNamed,
  type Forward,
  named,
  replicasOf,
  type Shard,
} from '../state.ts';
import { type Action, countIn, successOf } from './actions.ts';
import { collectionIn, shardIn } from './collections.ts';
import { addShards, nodesIn, removeShards } from './placement.ts';

const MOST_PARTS = 8;
const DEFAULT_FORWARD_SECONDS = 60;

async function commit({ client }: ClusterNode, { config }: Collection, shards: readonly Shard[]): Promise<void> {
  const command = encodeValue({ kind: 'commit', soft: false, openSearcher: true });
  // The parameter gets it past a processor that ignores the commits of clients.
  const header = { config, params: [['commit_end_point', ['true']]] } as const;
  for (const { failure } of await Promise.all(shards.map((shard) => client.writeEverywhere(shard, header, command))))
    if (failure) throw badRequest(`A commit failed: ${failure.message}`);
}

/** A copy replaces its twin, so another replica can start again if the first one goes. */
async function exportFrom({ client }: ClusterNode, shard: Shard, job: Export): Promise<void> {
  const id = newId();
  await client.ask(shard, (api) => api.export(id, job));
}

function partsOf(whole: HashRange, params: Params): HashRange[] {
  const key = params.get('split.key');
  let parts = listOf(params, 'ranges')
    .map(parseHashRange)
    .sort((a, b) => a.min - b.min);
  if (key) {
    const { min, max } = rangeOfKey(key);
    parts = [
      { min: whole.min, max: min - 1 },
      { min, max },
      { min: max + 1, max: whole.max },
    ].filter((part) => part.min <= part.max);
  } else if (parts.length === 0) parts = partition(whole, countIn(params, 'numSubShards', 2, MOST_PARTS));
  const isSeamless = parts.every(
    ({ min, max }, i) => min <= max && min === (i === 0 ? whole.min : parts[i - 1].max + 1),
  );
  if (parts.length > 1 && isSeamless && parts.at(-1)?.max === whole.max) return parts;
  throw badRequest(`A split needs at least two ranges that cover ${formatRange(whole)} without gap or overlap.`);
}

/** The shard's updates wait from the seal to the switch. Searches go on. */
export const splitShard: Action<ClusterNode> = async (params, node) => {
  const { cluster, client } = node;
  const collection = collectionIn(cluster.state.current, params);
  const parent = shardIn(collection, params, 'split.key');
  if (!parent.range || parent.state !== 'active')
    throw badRequest(`Only an active shard with a hash range can be split, and ${parent.name} is none.`);
  const ranges = partsOf(parent.range, params);
  const placement = { count: Math.max(parent.replicas.length, 1), nodes: nodesIn(params, cluster) };
  const unfinishedIn = (state: ClusterState): Shard[] =>
    collectionIn(state, params).shards.filter(
      (shard) => shard.parent === parent.name && shard.state === 'construction',
    );
  const undo = async (): Promise<void> => {
    const unfinished = unfinishedIn(cluster.state.current).map(({ log }) => log);
    if (unfinished.length === 0) return;
    // The parts go first: once they are gone, no switch can follow the unsealing.
    await removeShards(cluster, (state) => {
      const [latest, doomed] = [collectionIn(state, params), unfinishedIn(state)];
      if (doomed.length === 0) throw badRequest(`${parent.name} has just been split.`);
      latest.shards = latest.shards.filter((shard) => !doomed.includes(shard));
      return doomed;
    });
    await cluster.logs.append(parent.log, { config: collection.config, seals: false });
  };

  // A node may have died in the middle of an earlier split.
  await undo();
  const plans = ranges.map(
    (range, i) => ({ name: `${parent.name}_${i}`, range, parent: parent.name, state: 'construction' }) as const,
  );
  try {
    const answer = await addShards(cluster, plans, placement, (state) => collectionIn(state, params));
    const parts = unfinishedIn(cluster.state.current);
    await client.write(parent, { config: collection.config, seals: true });
    await commit(node, collection, [parent]);
    await exportFrom(node, parent, { target: collection.name });
    await commit(node, collection, parts);
    await cluster.state.change((state) => {
      const own = unfinishedIn(state).filter(({ log }) => parts.some((part) => part.log === log));
      if (own.length !== parts.length) throw badRequest(`Another SPLITSHARD of ${parent.name} has taken over.`);
      for (const part of own) part.state = 'active';
      named(collectionIn(state, params).shards, parent.name, 'shard').state = 'inactive';
    });
    await cluster.settle();
    return answer;
  } catch (error) {
    await undo();
    throw error;
  }
};

export const migrate: Action<ClusterNode> = async (params, node) => {
  const { cluster } = node;
  const { current } = cluster.state;
  const [source, target] = [
    collectionIn(current, params),
    collectionNamed(current, params.required('target.collection')),
  ];
  const key = params.required('split.key');
  if (source === target || [source, target].some(({ router, routerField }) => router !== 'compositeId' || routerField))
    throw badRequest('MIGRATE takes two different collections that route by compositeId, with no router.field.');
  const keyPrefix = key.endsWith('!') ? key : `${key}!`;
  const forwardMs = 1000 * params.int('forward.timeout', DEFAULT_FORWARD_SECONDS);
  const rule = { id: newId(), keyPrefix, target: target.name };
  const setRule = async (forward?: Forward): Promise<void> => {
    await cluster.state.change((state) => {
      const latest = collectionIn(state, params);
      const others = (latest.forwards ?? []).filter(
        (one) =>
          (one.keyPrefix !== keyPrefix || one.target !== target.name) && ('copier' in one || one.until > Date.now()),
      );
      latest.forwards = forward ? [...others, forward] : others;
    });
    await cluster.settle();
  };
  const shards = shardsOfRoute(source, activeShards(source), keyPrefix);
  try {
    await setRule({ ...rule, copier: cluster.node });
    await commit(node, source, shards);
    for (const shard of shards) await exportFrom(node, shard, { target: target.name, keyPrefix });
    await commit(node, target, activeShards(target));
  } catch (error) {
    await setRule();
    throw error;
  }
  await setRule({ ...rule, until: Date.now() + forwardMs });
  return successOf(replicasOf(shards));
};
