// The ConfigSets API, at /admin/configs.
import { badRequest } from '../../base/errors.ts';
import { resourceName } from '../../config/config-directory.ts';
import type { Answer, SolrRequest } from '../../handlers/handler.ts';
import { bundledFiles, type ConfigFiles, DEFAULT_CONFIGSET, unzip } from '../config-files.ts';
import { checkedName } from '../state.ts';
import { actionOf } from './actions.ts';

/** Where configsets are kept. `_default` need not be among them. */
export interface ConfigSets {
  names(): string[];
  read(name: string): Promise<ConfigFiles> | ConfigFiles;
  write(name: string, files: ConfigFiles): Promise<void> | void;
  remove(name: string): Promise<void> | void;
  /** The collections that use it. */
  usersOf(name: string): string[];
}

type ConfigSetAction = (request: SolrRequest, sets: ConfigSets) => Promise<void>;

const namesOf = (sets: ConfigSets): string[] => [...new Set([DEFAULT_CONFIGSET, ...sets.names()])];

export async function readConfigSet(sets: ConfigSets, name: string): Promise<ConfigFiles> {
  if (sets.names().includes(name)) return sets.read(name);
  if (name === DEFAULT_CONFIGSET) return bundledFiles(name);
  throw badRequest(`Can not find the specified config set: ${name}. There are ${namesOf(sets).join(', ')}.`);
}

const create: ConfigSetAction = async ({ params }, sets) => {
  const name = checkedName(params.required('name'), 'configset');
  if (namesOf(sets).includes(name)) throw badRequest(`ConfigSet already exists: ${name}`);
  await sets.write(name, await readConfigSet(sets, params.get('baseConfigSet', DEFAULT_CONFIGSET)));
};

const upload: ConfigSetAction = async ({ params, bodies }, sets) => {
  const name = checkedName(params.required('name'), 'configset');
  const [path, overwrites, cleans] = [params.get('filePath'), params.bool('overwrite'), params.bool('cleanup')];
  if (bodies.length === 0) throw badRequest('No stream found for the config data to be uploaded. Post a ZIP file.');
  if (path && cleans) throw badRequest('cleanup=true is for a whole configset, not for one filePath.');
  const exists = namesOf(sets).includes(name);
  const old: ConfigFiles = exists ? await readConfigSet(sets, name) : new Map();
  const { bytes } = bodies[0];
  const given = path ? new Map([[resourceName(path.replace(/^\/+/, '')), bytes]]) : unzip(bytes);
  if (given.size === 0) throw badRequest('The ZIP file is empty.');
  if (!overwrites && (path ? [...given.keys()].some((file) => old.has(file)) : exists))
    throw badRequest(
      `The configuration ${name}${path ? `/${path}` : ''} already exists. Set overwrite=true to replace it.`,
    );
  await sets.write(name, cleans ? given : new Map([...old, ...given]));
};

const remove: ConfigSetAction = async ({ params }, sets) => {
  const name = params.required('name');
  if (name === DEFAULT_CONFIGSET) throw badRequest(`${name} comes with Sundog, and cannot be deleted.`);
  if (!sets.names().includes(name)) throw badRequest(`ConfigSet does not exist to delete: ${name}`);
  const [user] = sets.usersOf(name);
  if (user) throw badRequest(`Can not delete ConfigSet as it is currently being used by collection [${user}]`);
  await sets.remove(name);
};

const ACTIONS = new Map<string, (request: SolrRequest, sets: ConfigSets) => Promise<void> | Answer>([
  ['LIST', (_, sets) => ({ sections: { configSets: namesOf(sets) } })],
  ['CREATE', create],
  ['UPLOAD', upload],
  ['DELETE', remove],
]);

export async function configSetsApi(request: SolrRequest, sets: ConfigSets): Promise<Answer> {
  return (await actionOf(ACTIONS, request.params)(request, sets)) ?? { sections: {} };
}
