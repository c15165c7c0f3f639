// The Collections API and the ConfigSets API without a cluster, where a collection is a core.
import { existsSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { badRequest } from '../../base/errors.ts';
import { configSetDirectory } from '../../core/core-location.ts';
import type { Container, ContainerHandler, CoreControl } from '../../handlers/handler.ts';
import { AUTOCREATED, DEFAULT_CONFIGSET, readFiles, writeFiles } from '../config-files.ts';
import { ALL_HASHES } from '../routing.ts';
import { checkedName, type Collection } from '../state.ts';
import { type Action, actionOf, propertiesIn, successOf } from './actions.ts';
import { clusterStatus } from './cluster-status.ts';
import { type ConfigSets, configSetsApi, readConfigSet } from './configsets.ts';

/** Clients tell a single server from a cluster by these words. */
const NO_CLOUD = 'Solr instance is not running in SolrCloud mode. ';

const configNameOf = ({ definition }: CoreControl): string | undefined => definition.properties.configSet;

function configSetsOf({ home, cores }: Container): ConfigSets {
  const root = configSetDirectory(home, '');
  const confOf = (name: string): string =>
    join(root, name, existsSync(join(root, name, 'solrconfig.xml')) ? '' : 'conf');
  return {
    names: () => (existsSync(root) ? readdirSync(root).filter((name) => existsSync(confOf(name))) : []),
    read: (name) => readFiles(confOf(name)),
    write: (name, files) => writeFiles(confOf(name), files),
    remove: (name) => rmSync(join(root, name), { recursive: true, force: true }),
    usersOf: (name) => [...cores.values()].filter((core) => configNameOf(core) === name).map((core) => core.name),
  };
}

interface Node {
  readonly container: Container;
  readonly name: string;
  readonly scheme: string;
}

const create: Action<Node> = async (params, { container, name: node }) => {
  const name = checkedName(params.required('name'), 'collection');
  const replicas = params.int('nrtReplicas') ?? params.int('replicationFactor', 1);
  if (params.int('numShards', 1) !== 1 || replicas !== 1 || params.get('shards')?.includes(','))
    throw badRequest(`${NO_CLOUD}A collection here has one shard and one replica. For more, start with --cloud.`);
  if (container.cores.has(name)) throw badRequest(`collection already exists: ${name}`);
  const sets = configSetsOf(container);
  const configSet = params.get('collection.configName') || name + AUTOCREATED;
  const isNew = !sets.names().includes(configSet);
  if (isNew)
    await sets.write(configSet, await readConfigSet(sets, params.get('collection.configName') || DEFAULT_CONFIGSET));
  await container
    .create(name, { dataDir: 'data', ...propertiesIn(params), name, configSet })
    .catch(async (error: unknown) => {
      if (isNew) await sets.remove(configSet);
      throw error;
    });
  return successOf([{ node, core: name }]);
};

const remove: Action<Node> = async (params, { container, name: node }) => {
  const name = params.required('name');
  if (!container.cores.has(name) && !container.failures.has(name))
    throw badRequest(`Could not find collection : ${name}`);
  await container.unload(name, { index: true, dataDir: true, instanceDir: true });
  const sets = configSetsOf(container);
  if (sets.usersOf(name + AUTOCREATED).length === 0) await sets.remove(name + AUTOCREATED);
  return successOf([{ node, core: name }]);
};

function asCollection(core: CoreControl, node: string): Collection {
  const { name } = core;
  const replicas = [{ name: 'core_node1', core: name, node }];
  return {
    name,
    id: name,
    configName: configNameOf(core) ?? basename(core.instanceDir),
    config: { revision: 0, blob: '' },
    router: 'compositeId',
    replicationFactor: 1,
    properties: {},
    shards: [{ name: 'shard1', log: name, range: ALL_HASHES, state: 'active', replicas }],
    lastReplicaNumber: 1,
  };
}

const status: Action<Node> = (params, { container, name, scheme }) => {
  const collections = [...container.cores.values()].map((core) => asCollection(core, name));
  const state = { id: '', collections, aliases: [], configSets: [], lastConfigRevision: 0 };
  return clusterStatus(params, {
    scheme,
    state,
    revision: 0,
    liveNodes: [name],
    reportOn: () => ({ state: 'active' }),
  });
};

const reload: Action<Node> = async (params, { container, name: node }) => {
  const core = params.required('name');
  await container.reload(core);
  return successOf([{ node, core }]);
};

const ACTIONS = new Map<string, Action<Node>>([
  ['CREATE', create],
  ['DELETE', remove],
  ['RELOAD', reload],
  ['LIST', (_, { container }) => ({ collections: [...container.cores.keys()] })],
  ['LISTALIASES', () => ({ aliases: {}, properties: {} })],
  ['CLUSTERSTATUS', status],
]);

export const collections: ContainerHandler = async ({ params, headers }, container) => {
  if (!params.has('action') || params.has('async')) throw badRequest(`${NO_CLOUD}Give an action, and no async.`);
  const name = `${String(headers.host ?? headers[':authority'])}_solr`;
  const scheme = String(headers[':scheme'] ?? 'http');
  return { sections: await actionOf(ACTIONS, params, NO_CLOUD)(params, { container, name, scheme }) };
};

export const configSets: ContainerHandler = (request, container) => configSetsApi(request, configSetsOf(container));
