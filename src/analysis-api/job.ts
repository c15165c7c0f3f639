// What a thread does for one request: learn, or run an analysis.
import { existsSync } from 'node:fs';
import { SolrError } from '../base/errors.ts';
import { lazy } from '../base/package.ts';
import { ConfigDirectory } from '../config/config-directory.ts';
import { decode, featuresFile } from '../mining/features/model.ts';
import type { CoreDefinition } from '../schema/core-definition.ts';
import type { Searcher } from '../search/searcher.ts';
import { FeatureStore } from '../storage/feature-store.ts';
import { Collection } from './collection.ts';
import type { Descriptor } from './descriptor.ts';
import { execute } from './execute.ts';
import { Features, OpenModel } from './features/features.ts';
import { learn } from './features/learn.ts';
import { AnalysisError, errorEntry, type LogEntry, refuse } from './log.ts';
import type { Plan } from './request/plan.ts';
import { Task, type TaskReport } from './tasks.ts';

export interface Job {
  readonly descriptor: Descriptor;
  /** A job without a plan learns. */
  readonly plan?: Plan;
}

export interface Outcome {
  /** As JSON, which is cheaper to send and to keep. Absent after a failure. */
  readonly result?: string;
  readonly tasks: readonly TaskReport[];
  readonly log: readonly LogEntry[];
}

const REPORT_INTERVAL_MS = 50;

/** The model that this thread used last. */
let lastModel: OpenModel | undefined;

function openFeatures(collection: Collection, store: FeatureStore): Features {
  if (!lastModel || lastModel.id !== store.modelId()) {
    const { id, contents } = store.model() ?? refuse('The features have been removed.');
    lastModel = new OpenModel(id, decode(contents));
  }
  return new Features(collection, lastModel, lastModel.segmentsOf(collection, store));
}

function analyze(plan: Plan, collection: Collection, root: Task, log: LogEntry[]): object {
  const { descriptor, definition, files } = collection;
  const path = featuresFile(definition.dataDir);
  const store = existsSync(path) ? new FeatureStore(path) : undefined;
  try {
    const modelId = store?.modelId();
    const features =
      store && modelId
        ? lazy(() => root.add('Loading features').run(() => openFeatures(collection, store)))
        : undefined;
    const dictionaries = Array.from(descriptor.dictionaries, ([id, one]) => [
      id,
      one,
      one.files.map((name) => files.text(name)),
    ]);
    const version = JSON.stringify([modelId, descriptor.language, [...descriptor.queryParsers], dictionaries]);
    return execute(plan, { collection, features, version, root, log });
  } finally {
    store?.close();
  }
}

/** Faults of the request end up in the outcome's log. Any other error is thrown. */
export async function runJob(
  { descriptor, plan }: Job,
  { name, definition, searcher }: { name: string; definition: CoreDefinition; searcher: Searcher },
  report: (tasks: readonly TaskReport[]) => void,
): Promise<Outcome> {
  const collection = new Collection(
    name,
    definition,
    searcher,
    descriptor,
    new ConfigDirectory(definition.files.directory),
  );
  let reportedAt = 0;
  const root: Task = new Task('', (isStart) => {
    if (!isStart && Date.now() - reportedAt < REPORT_INTERVAL_MS) return;
    reportedAt = Date.now();
    report(root.report().tasks);
  });
  const log: LogEntry[] = [];
  try {
    const result = plan ? analyze(plan, collection, root, log) : await learn(collection, root);
    return { result: JSON.stringify(result), tasks: root.report().tasks, log };
  } catch (error) {
    if (error instanceof AnalysisError) log.push(...error.entries);
    else if (error instanceof SolrError && error.status < 500) log.push(errorEntry('E044', error.message));
    else throw error;
    return { tasks: root.report().tasks, log };
  }
}
