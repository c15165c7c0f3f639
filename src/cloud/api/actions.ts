// What the Collections API and the ConfigSets API share, on a single node and in a cluster.
import { badRequest } from '../../base/errors.ts';
import type { Params } from '../../base/params.ts';
import { NamedList, type ValueObject } from '../../base/values.ts';
import type { Replica } from '../state.ts';

export type Action<Subject> = (params: Params, subject: Subject) => Promise<ValueObject> | ValueObject;

export function actionOf<T>(actions: ReadonlyMap<string, T>, params: Params, remark: string = ''): T {
  const name = params.required('action');
  const action = actions.get(name.toUpperCase());
  if (action) return action;
  throw badRequest(`${remark}Unknown action: ${name}. Use one of ${[...actions.keys()].join(', ')}.`);
}

/** Solr lists an answer from each core that an action touched, and SolrJ's `isSuccess` asks for that list. */
export function successOf(replicas: readonly Pick<Replica, 'node' | 'core'>[]): ValueObject {
  const success = new NamedList([], true);
  for (const { node, core } of replicas) success.add(node, { responseHeader: { status: 0 }, core });
  return { success };
}

/** The values of `property.NAME`, by name. */
export function propertiesIn(params: Params): Record<string, string> {
  const given = [...params.entries].filter(([key]) => key.startsWith('property.'));
  return Object.fromEntries(given.map(([key, [value]]) => [key.slice('property.'.length), value]));
}

export function countIn(params: Params, name: string, fallback: number, most: number): number {
  const count = params.int(name, fallback);
  if (count >= 1 && count <= most) return count;
  throw badRequest(`${name} must be from 1 to ${most}, but is ${count}.`);
}
