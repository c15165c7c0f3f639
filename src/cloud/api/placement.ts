// Makes shards and replicas in the cluster's state, and waits for them to come to life.
import { badRequest, SolrError } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import type { ValueObject } from '../../base/values.ts';
import { listOf } from '../../update/processors/model.ts';
import type { Cluster } from '../cluster.ts';
import { newId } from '../nats/state-store.ts';
import { type ClusterState, type Collection, type Replica, replicasOf, type Shard } from '../state.ts';
import { isPassing } from '../waiting.ts';
import { countIn, successOf } from './actions.ts';

const MOST_REPLICAS = 100;
const ACTIVATION_MS = 180_000;

export function replicaCountIn(params: Params, fallback: number): number {
  if (params.int('tlogReplicas') || params.int('pullReplicas') || params.get('type', 'nrt').toLowerCase() !== 'nrt')
    throw badRequest('Every replica follows the log of its shard, so there are only NRT replicas. Use nrtReplicas.');
  return countIn(params, params.has('nrtReplicas') ? 'nrtReplicas' : 'replicationFactor', fallback, MOST_REPLICAS);
}

/** The nodes that a request allows for new replicas. */
export function nodesIn(params: Params, { presence }: Cluster): string[] {
  const live = presence.liveNodes;
  const given = [...listOf(params, 'node'), ...listOf(params, 'createNodeSet')];
  if (given[0] === 'EMPTY') return [];
  const dead = given.find((node) => !live.includes(node));
  if (dead !== undefined) throw badRequest(`Node ${dead} is not live. The live nodes are ${live.join(', ')}.`);
  if (live.length === 0) throw new SolrError(503, 'This node is not in touch with the cluster.');
  return given.length > 0 ? given : live;
}

/** Each goes to the node with the fewest replicas: of its shard, then of its collection, then of all. */
export function addReplicas(
  state: ClusterState,
  collection: Collection,
  shard: Shard,
  count: number,
  nodes: readonly string[],
): Replica[] {
  return Array.from({ length: nodes.length > 0 ? count : 0 }, () => {
    const all = state.collections.flatMap(({ shards }) => replicasOf(shards));
    const load = (replicas: readonly Replica[], node: string): number =>
      replicas.filter((one) => one.node === node).length;
    const own = replicasOf(collection.shards);
    const [node] = nodes.toSorted(
      (a, b) =>
        load(shard.replicas, a) - load(shard.replicas, b) || load(own, a) - load(own, b) || load(all, a) - load(all, b),
    );
    const number = ++collection.lastReplicaNumber;
    const replica = { name: `core_node${number}`, core: `${collection.name}_${shard.name}_replica_n${number}`, node };
    shard.replicas.push(replica);
    return replica;
  });
}

export async function awaitActive(cluster: Cluster, replicas: readonly Replica[]): Promise<ValueObject> {
  const { presence } = cluster;
  await cluster.settle();
  const late = (): Replica | undefined => replicas.find((replica) => presence.reportOn(replica).state !== 'active');
  if (!(await presence.news.until(() => !late(), ACTIVATION_MS)))
    throw new SolrError(
      503,
      `${late()?.core} is not active yet. It keeps trying: see CLUSTERSTATUS and the log of ${late()?.node}.`,
    );
  return successOf(replicas);
}

export type ShardPlan = Pick<Shard, 'name' | 'range' | 'parent' | 'state'>;

/** Makes the logs and the replicas of new shards. `collectionIn` finds their collection, or adds it, or refuses. */
export async function addShards(
  cluster: Cluster,
  plans: readonly ShardPlan[],
  { count, nodes }: { count: number; nodes: readonly string[] },
  collectionIn: (state: ClusterState) => Collection,
): Promise<ValueObject> {
  const { logs, state: store } = cluster;
  const planned = plans.map((plan) => ({ ...plan, log: `sundog-${newId()}` }));
  const place = (state: ClusterState): Replica[] => {
    const collection = collectionIn(state);
    return planned.flatMap((plan) => {
      if (collection.shards.some(({ name }) => name === plan.name))
        throw badRequest(`The shard ${plan.name} already exists.`);
      const shard: Shard = { ...plan, replicas: [] };
      collection.shards.push(shard);
      return addReplicas(state, collection, shard, count, nodes);
    });
  };
  // A refusal should come before any stream is made.
  place(structuredClone(store.current));
  await Promise.all(planned.map(({ log }) => logs.create(log)));
  const replicas = await store.change(place).catch(async (error: unknown) => {
    // After a timeout the change may yet have been stored, and needs its logs.
    if (!isPassing(error)) await Promise.all(planned.map(({ log }) => logs.remove(log)));
    throw error;
  });
  return awaitActive(cluster, replicas);
}

/** `take` removes shards from the state, and returns them. */
export async function removeShards(
  cluster: Cluster,
  take: (state: ClusterState) => readonly Shard[],
): Promise<ValueObject> {
  const shards = await cluster.state.change(take);
  await cluster.settle();
  await Promise.all(shards.map(({ log }) => cluster.logs.remove(log)));
  return successOf(replicasOf(shards));
}
