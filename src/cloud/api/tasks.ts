// Requests with `async=ID`. Any node can say how one has fared.
import { badRequest, messageOf, SolrError } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import type { ValueObject } from '../../base/values.ts';
import { decodeValue, encodeValue } from '../../update/replication/value-codec.ts';
import type { Cluster } from '../cluster.ts';
import { persistently } from '../waiting.ts';
import type { Action } from './actions.ts';

interface Task {
  readonly state: 'running' | 'completed' | 'failed';
  readonly node: string;
  readonly sections?: ValueObject;
}

const keyOf = (id: string): string => `task-${Buffer.from(id).toString('base64url')}`;

async function taskOf({ tasks, presence }: Cluster, key: string): Promise<Task | undefined> {
  const entry = await persistently('read the status', () => tasks.get(key));
  const task = entry?.operation === 'PUT' ? decodeValue<Task>(entry.string()) : undefined;
  if (task?.state !== 'running' || presence.reportOf(task.node)) return task;
  return {
    ...task,
    state: 'failed',
    sections: { exception: { msg: `Its node ${task.node} has gone.`, rspCode: 503 } },
  };
}

export async function startTask(cluster: Cluster, id: string, run: () => Promise<ValueObject>): Promise<ValueObject> {
  const { tasks, node } = cluster;
  const key = keyOf(id);
  const record = (state: Task['state'], sections?: ValueObject): Promise<number> =>
    persistently('store the status', () => tasks.put(key, encodeValue({ state, node, sections })));
  if (await taskOf(cluster, key)) throw badRequest(`Task with the same requestid already exists. (${id})`);
  await record('running');
  run()
    .then(
      (sections) => record('completed', sections),
      (error: unknown) =>
        record('failed', {
          exception: { msg: messageOf(error), rspCode: error instanceof SolrError ? error.status : 500 },
        }),
    )
    .catch((error: unknown) => log('ERROR', 'cloud', `The end of task ${id} was not recorded: ${messageOf(error)}`));
  return { requestid: id };
}

export const requestStatus: Action<Cluster> = async (params, cluster) => {
  const id = params.required('requestid');
  const task = await taskOf(cluster, keyOf(id));
  if (!task) return { status: { state: 'notfound', msg: `Did not find [${id}] in any tasks queue` } };
  return { ...task.sections, status: { state: task.state, msg: `found [${id}] in ${task.state} tasks` } };
};

export const deleteStatus: Action<Cluster> = async (params, cluster) => {
  const remove = async (key: string): Promise<boolean> => {
    const task = await taskOf(cluster, key);
    if (!task || task.state === 'running') return false;
    await persistently('delete the status', () => cluster.tasks.purge(key));
    return true;
  };
  if (params.bool('flush', false)) {
    const keys: string[] = [];
    for await (const key of await cluster.tasks.keys()) keys.push(key);
    for (const key of keys) await remove(key);
    return { status: 'successfully cleared stored collection api responses' };
  }
  const id = params.required('requestid');
  return {
    status: (await remove(keyOf(id)))
      ? `successfully removed stored response for [${id}]`
      : `[${id}] not found in stored responses`,
  };
};
