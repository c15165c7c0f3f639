// Stages for looking into queries, and for trying out a client.
import type { Explanation } from '../../search/explanation.ts';
import { refuse } from '../log.ts';
import { flag, integer, list, object, optional, type Property, text } from '../request/properties.ts';
import type { Task } from '../tasks.ts';
import { define, idsOf, link, required, type TypesOf } from './model.ts';

interface Pretence {
  readonly name: string;
  readonly durationMs: number;
  readonly progressAvailable: boolean;
  readonly fail: boolean;
  readonly tasks: readonly Pretence[];
}

const PRETENCE_STEP_MS = 20;
const PRETENCE: Property<Pretence> = object({
  name: text('Task'),
  durationMs: integer(2000),
  progressAvailable: flag(true),
  fail: flag(false),
  tasks: list<Pretence>({ check: (...args) => PRETENCE.check(...args), read: (...args) => PRETENCE.read(...args) }),
});

function pretend(pretences: readonly Pretence[], outer: Task): void {
  const tasks = pretences.map(({ name }) => outer.add(name));
  const sleeper = new Int32Array(new SharedArrayBuffer(4));
  pretences.forEach((pretence, i) => {
    const task = tasks[i].start(pretence.progressAvailable);
    const end = Date.now() + pretence.durationMs;
    for (let left = pretence.durationMs; left > 0; left = end - Date.now()) {
      if (pretence.progressAvailable) task.advance(1 - left / pretence.durationMs);
      Atomics.wait(sleeper, 0, 0, Math.min(left, PRETENCE_STEP_MS));
    }
    pretend(pretence.tasks, task);
    if (pretence.fail) refuse(`The task "${pretence.name}" failed, as the request asked.`);
    task.finish();
  });
}

const explanationJson = ({ isMatch, value, description, details }: Explanation): object => ({
  match: isMatch,
  value,
  description,
  details: details.map(explanationJson),
});

export const DEBUG: TypesOf<'debug'> = {
  explain: define(
    { documents: link('documents'), query: optional(required('query')) },
    ({ documents, query = documents.query }, { collection, task }) => {
      const explain = collection.searcher.explainer(
        query ?? refuse('No query chose these documents. Give debug:explain a "query".'),
      );
      return { documents: task.map(idsOf(documents), (id) => ({ id, explanation: explanationJson(explain(id)) })) };
    },
  ),
  progress: define({ tasks: list(PRETENCE, [{}]) }, ({ tasks }, { task }) => {
    pretend(tasks, task);
    return { completed: true };
  }),
};
