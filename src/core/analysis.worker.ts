import { type Job, type Outcome, runJob } from '../analysis-api/job.ts';
import type { TaskReport } from '../analysis-api/tasks.ts';
import { createCounters } from '../base/counters.ts';
import { serveParent } from '../base/worker-channel.ts';
import type { Snapshot } from '../index/snapshot.ts';
import { type PackedDefinition, unpackDefinition } from '../schema/packed-definition.ts';
import { Deadline } from '../search/deadline.ts';
import { CoreReader, type Definitions, mapDefinitions } from './core-reader.ts';

export interface CoreState {
  readonly name: string;
  readonly dataDir: string;
  readonly snapshot: Snapshot;
  /** Left out when only the snapshot differs from the state before. */
  readonly definitions?: Definitions<PackedDefinition>;
}

/** The core of the last job. */
let reader: CoreReader | undefined;

const api = {
  /** Without a state, the core is as it was for the last job. */
  run(job: Job, state?: CoreState): Promise<Outcome> {
    if (state?.definitions) {
      reader?.close();
      reader = new CoreReader(
        state.name,
        state.dataDir,
        mapDefinitions(state.definitions, unpackDefinition),
        state.snapshot,
        createCounters(),
      );
    } else if (state) reader?.update(state.snapshot);
    if (!reader) throw new Error('The first job must come with its core.');
    return runJob(job, reader.view(Deadline.NONE), (tasks) => parent.notify('report', tasks));
  },
};

export type AnalysisWorker = typeof api;

const parent = serveParent<{ report(tasks: readonly TaskReport[]): void }>(api);
