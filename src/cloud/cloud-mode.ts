// What HTTP serves in a cluster. Only `--cloud` loads this file, and NATS with it.
import { SolrError } from '../base/errors.ts';
import type { CoreContainer } from '../core/core-container.ts';
import { systemInfo } from '../handlers/admin/system.ts';
import type { Answer, ContainerHandler, SolrRequest } from '../handlers/handler.ts';
import { CONTAINER_HANDLERS } from '../handlers/registry.ts';
import { type Action, actionOf } from './api/actions.ts';
import { clusterStatus, describeAliases } from './api/cluster-status.ts';
import * as collections from './api/collections.ts';
import { configSetsApi } from './api/configsets.ts';
import { migrate, splitShard } from './api/resharding.ts';
import { deleteStatus, requestStatus, startTask } from './api/tasks.ts';
import type { Cluster } from './cluster.ts';
import type { Mode, RulesFile } from './mode.ts';
import { ClusterNode } from './node.ts';
import { collectionNamed, resolveAliases } from './state.ts';

const onCluster =
  (action: Action<Cluster>): Action<ClusterNode> =>
  (params, { cluster }) =>
    action(params, cluster);

/** An action that decides by the state starts from the latest. The others answer even when NATS does not. */
const changing =
  (action: Action<ClusterNode>): Action<ClusterNode> =>
  (params, node) =>
    node.cluster.catchUp().then(() => action(params, node));

const status: Action<Cluster> = (params, { state, presence, scheme }) =>
  clusterStatus(params, {
    scheme,
    state: state.current,
    revision: state.revision,
    liveNodes: presence.liveNodes,
    reportOn: (replica) => presence.reportOn(replica),
  });

const ACTIONS = new Map<string, Action<ClusterNode>>([
  ['LIST', onCluster((_, { state }) => ({ collections: state.current.collections.map(({ name }) => name) }))],
  ['LISTALIASES', onCluster((_, { state }) => ({ aliases: describeAliases(state.current), properties: {} }))],
  ['CLUSTERSTATUS', onCluster(status)],
  ['REQUESTSTATUS', onCluster(requestStatus)],
  ['DELETESTATUS', onCluster(deleteStatus)],
  ['CREATE', changing(onCluster(collections.createCollection))],
  ['DELETE', onCluster(collections.deleteCollection)],
  ['RELOAD', changing(onCluster(collections.reloadCollection))],
  ['CREATEALIAS', onCluster(collections.createAlias)],
  ['DELETEALIAS', onCluster(collections.deleteAlias)],
  ['ADDREPLICA', onCluster(collections.addReplica)],
  ['DELETEREPLICA', onCluster(collections.deleteReplica)],
  ['CREATESHARD', changing(onCluster(collections.createShard))],
  ['DELETESHARD', onCluster(collections.deleteShard)],
  ['SPLITSHARD', changing(splitShard)],
  ['MIGRATE', changing(migrate)],
]);

async function collectionsApi({ params }: SolrRequest, node: ClusterNode): Promise<Answer> {
  const action = actionOf(ACTIONS, params);
  const run = async (): Promise<Answer['sections']> => action(params, node);
  const id = params.get('async');
  return { sections: await (id === undefined ? run() : startTask(node.cluster, id, run)) };
}

export class CloudMode implements Mode {
  readonly ready: Promise<void>;
  readonly handlers = new Map<string, ContainerHandler>([
    ...CONTAINER_HANDLERS,
    ['/admin/collections', (request) => collectionsApi(request, this.#member)],
    ['/admin/configs', (request) => this.#configSets(request)],
    ['/admin/info/system', (...args) => this.#systemInfo(...args)],
    ['/admin/info/health', ({ params }) => this.#health(params.bool('requireHealthyCores', false))],
  ]);
  #node?: ClusterNode;
  #admit?: () => void;

  constructor(
    private readonly container: CoreContainer,
    private readonly servers: string,
    private readonly rules: RulesFile,
  ) {
    this.ready = new Promise((resolve) => (this.#admit = resolve));
  }

  get #member(): ClusterNode {
    if (this.#node) return this.#node;
    throw new SolrError(503, 'This node has not joined its cluster.');
  }

  async join(scheme: string, address: string): Promise<void> {
    const { container, rules } = this;
    try {
      this.#node = await ClusterNode.join({ container, rules, scheme, node: `${address}_solr` }, this.servers);
      container.collectionsOf = (name) => resolveAliases(this.#member.cluster.state.current, name.split(','));
    } finally {
      this.#admit?.();
    }
  }

  async leave(): Promise<void> {
    await this.#node?.leave();
  }

  readonly resolve = (name: string, params: Map<string, string[]>): string | undefined => {
    const { current } = this.#member.cluster.state;
    const names = resolveAliases(current, name.split(/,|%2C/i));
    const given = params.get('collection')?.[0]?.split(',')[0].trim();
    // As in Solr, the parameter outranks the path, for updates too.
    if (given && current.collections.some((one) => one.name === names[0]))
      return collectionNamed(current, resolveAliases(current, [given])[0]).name;
    if (names.length > 1) params.set('collection', [names.join(',')]);
    return names[0];
  };

  async #configSets(request: SolrRequest): Promise<Answer> {
    const { cluster } = this.#member;
    await cluster.catchUp();
    return configSetsApi(request, cluster.configSets);
  }

  async #systemInfo(...args: Parameters<ContainerHandler>): Promise<Answer> {
    const { sections } = (await systemInfo(...args)) as Answer;
    return { sections: { ...sections, mode: 'solrcloud', node: this.#member.cluster.node } };
  }

  #health(needsReplicas: boolean): Answer {
    const { presence, node } = this.#member.cluster;
    if (presence.term === undefined) throw new SolrError(503, 'Host Unavailable: Not connected to NATS');
    const replicas = [...(presence.reportOf(node)?.replicas ?? [])];
    const late = needsReplicas && replicas.find(([, { state }]) => state !== 'active');
    if (late) throw new SolrError(503, `${late[0]} is still catching up with its shard.`);
    return { sections: { status: 'OK' } };
  }
}
