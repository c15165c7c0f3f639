// CoreAdmin: /admin/cores.
import { basename } from 'node:path';
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { Long, type Value, type ValueObject } from '../../base/values.ts';
import type { Container, ContainerHandler, CoreControl } from '../handler.ts';
import { startTask, taskStatus } from './async-tasks.ts';
import { indexInfo, indexTotals, readableSize } from './index-info.ts';
import { mergeIndexes, split } from './merge-and-split.ts';
import { backUpCore, createSnapshot, deleteSnapshot, listSnapshots, restoreCore } from './snapshots.ts';

type Action = (params: Params, container: Container) => Promise<ValueObject> | ValueObject;

const CREATE_PROPERTIES = ['config', 'schema', 'dataDir', 'configSet', 'properties', 'loadOnStartup', 'transient'];

function coreStatus(core: CoreControl, showsIndex: boolean): ValueObject {
  const { name, instanceDir, dataDir, snapshot } = core;
  const { properties, schemaSource, loadedAt } = core.definition;
  const { bytes } = indexTotals(snapshot);
  return {
    name,
    instanceDir,
    dataDir: `${dataDir}/`,
    config: properties.config ?? 'solrconfig.xml',
    schema: basename(schemaSource.managedFile ?? schemaSource.file),
    startTime: loadedAt,
    uptime: new Long(Date.now() - loadedAt.getTime()),
    index: showsIndex ? { ...indexInfo(core), sizeInBytes: new Long(bytes), size: readableSize(bytes) } : undefined,
    rebuild: core.rebuild,
  };
}

const status: Action = (params, { cores, failures }) => {
  const only = params.get('core');
  const statuses = (only ? [only] : [...cores.keys()].sort()).map((name): [string, Value] => {
    const core = cores.get(name);
    return [name, core ? coreStatus(core, params.bool('indexInfo', true)) : {}];
  });
  return { initFailures: new Map(failures), status: new Map(statuses) };
};

const create: Action = async (params, container) => {
  const name = params.required('name');
  const properties: Record<string, string> = { name };
  for (const [key, [value]] of params.entries) {
    if (key.startsWith('property.')) properties[key.slice('property.'.length)] = value;
    else if (CREATE_PROPERTIES.includes(key) && value !== '') properties[key] = value;
  }
  await container.create(params.get('instanceDir') || name, { ...properties, name });
  return { core: name };
};

/** An action on the core that `core` names, whose answer is just the header. */
function onCore(act: (container: Container, core: string, params: Params) => Promise<void>): Action {
  return (params, container) => act(container, params.required('core'), params).then(() => ({}));
}

const unload: Action = onCore((container, core, params) =>
  container.unload(core, {
    index: params.bool('deleteIndex'),
    dataDir: params.bool('deleteDataDir'),
    instanceDir: params.bool('deleteInstanceDir'),
  }),
);

const ACTIONS: ReadonlyMap<string, Action> = new Map<string, Action>([
  ['STATUS', status],
  ['CREATE', create],
  ['RELOAD', onCore((container, core) => container.reload(core))],
  ['RENAME', onCore((container, core, params) => container.rename(core, params.required('other')))],
  ['SWAP', onCore((container, core, params) => container.swap(core, params.required('other')))],
  ['UNLOAD', unload],
  ['MERGEINDEXES', mergeIndexes],
  ['SPLIT', split],
  ['CREATESNAPSHOT', createSnapshot],
  ['LISTSNAPSHOTS', listSnapshots],
  ['DELETESNAPSHOT', deleteSnapshot],
  ['BACKUPCORE', backUpCore],
  ['RESTORECORE', restoreCore],
  ['REQUESTSTATUS', (params, container) => taskStatus(container, params.required('requestid'))],
]);

export const coreAdmin: ContainerHandler = async ({ params }, container) => {
  const name = params.get('action', 'STATUS');
  const action = ACTIONS.get(name.toUpperCase());
  if (!action) throw badRequest(`Unsupported operation: ${name}. Use one of ${[...ACTIONS.keys()].join(', ')}.`);
  const taskId = params.get('async');
  if (taskId === undefined) return { sections: await action(params, container) };
  startTask(container, taskId, () => action(params, container));
  return { sections: {} };
};
