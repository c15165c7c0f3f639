import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { Long, type Value, type ValueObject } from '../../base/values.ts';
import { liveCount } from '../../index/merge.ts';
import type { Container, ContainerHandler, CoreControl } from '../handler.ts';

type Action = (params: Params, container: Container) => Promise<ValueObject> | ValueObject;

const CREATE_PROPERTIES = ['config', 'schema', 'dataDir', 'configSet', 'loadOnStartup', 'transient'];

function indexStatus({ snapshot, snapshotOpenedAt }: CoreControl): ValueObject {
  const { segments, version } = snapshot;
  const numDocs = liveCount(segments);
  const maxDoc = segments.reduce((sum, { info }) => sum + info.maxDoc, 0);
  const bytes = segments.reduce((sum, { info }) => sum + info.bytes, 0);
  return {
    numDocs,
    maxDoc,
    deletedDocs: maxDoc - numDocs,
    version: new Long(version),
    segmentCount: segments.length,
    hasDeletions: maxDoc > numDocs,
    lastModified: snapshotOpenedAt,
    sizeInBytes: new Long(bytes),
  };
}

function coreStatus(core: CoreControl, showsIndex: boolean): ValueObject {
  const { name, instanceDir, dataDir, startedAt, definition } = core;
  return {
    name,
    instanceDir,
    dataDir: `${dataDir}/`,
    config: definition.properties.config ?? 'solrconfig.xml',
    schema: definition.properties.schema ?? 'schema.xml',
    startTime: startedAt,
    uptime: new Long(Date.now() - startedAt.getTime()),
    index: showsIndex ? indexStatus(core) : undefined,
    rebuild: core.rebuild,
  };
}

const status: Action = (params, { cores, failures }) => {
  const only = params.get('core');
  const statuses = (only ? [only] : [...cores.keys()]).map((name): [string, Value] => {
    const core = cores.get(name);
    return [name, core ? coreStatus(core, params.bool('indexInfo', true)) : {}];
  });
  return { initFailures: new Map([...failures].filter(([name]) => !only || name === only)), status: new Map(statuses) };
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

const reload: Action = async (params, container) => {
  await container.reload(params.required('core'));
  return {};
};

const unload: Action = async (params, container) => {
  await container.unload(params.required('core'), {
    index: params.bool('deleteIndex'),
    dataDir: params.bool('deleteDataDir'),
    instanceDir: params.bool('deleteInstanceDir'),
  });
  return {};
};

const ACTIONS: ReadonlyMap<string, Action> = new Map([
  ['STATUS', status],
  ['CREATE', create],
  ['RELOAD', reload],
  ['UNLOAD', unload],
]);

export const coreAdmin: ContainerHandler = async ({ params }, container) => {
  const name = params.get('action', 'STATUS');
  const action = ACTIONS.get(name.toUpperCase());
  if (!action) throw badRequest(`Unsupported operation: ${name}. Use one of ${[...ACTIONS.keys()].join(', ')}.`);
  return { sections: await action(params, container) };
};
