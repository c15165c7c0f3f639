// CoreAdmin actions that were started with `async=ID`, and how each has ended.
import { badRequest, messageOf } from '../../base/errors.ts';
import { log } from '../../base/log.ts';
import type { ValueObject } from '../../base/values.ts';
import type { Container } from '../handler.ts';

const REMEMBERED_TASKS = 1000;
const RUNNING: ValueObject = { STATUS: 'running' };
const tasksByServer = new WeakMap<Container, Map<string, ValueObject>>();

export function startTask(container: Container, id: string, run: () => Promise<ValueObject> | ValueObject): void {
  const tasks = tasksByServer.get(container) ?? new Map<string, ValueObject>();
  tasksByServer.set(container, tasks);
  if (tasks.has(id)) throw badRequest(`Duplicate request with the same requestid found: ${id}. Choose a new one.`);
  for (const [old, status] of tasks) if (tasks.size >= REMEMBERED_TASKS && status !== RUNNING) tasks.delete(old);
  tasks.set(id, RUNNING);
  Promise.resolve()
    .then(run)
    .then(
      ({ response }) => tasks.set(id, { STATUS: 'completed', response }),
      (error: unknown) => {
        log('WARN', 'core', `The task ${id} failed: ${messageOf(error)}`);
        tasks.set(id, { STATUS: 'failed', response: messageOf(error) });
      },
    );
}

export function taskStatus(container: Container, id: string): ValueObject {
  const missing = { STATUS: 'notfound', msg: 'No task found in running, completed or failed tasks' };
  return tasksByServer.get(container)?.get(id) ?? missing;
}
