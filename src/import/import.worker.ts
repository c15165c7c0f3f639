// The process that reads an import's sources. It touches no index, so ending it is all that an abort takes.
import { badRequest } from '../base/errors.ts';
import { serveParentProcess } from '../base/worker-process.ts';
import { unpackDefinition } from '../schema/packed-definition.ts';
import type { ImportContext } from './context.ts';
import { DataSources } from './data-sources.ts';
import { DocumentBuilder } from './document-builder.ts';
import { EntityRunner } from './entity-runner.ts';
import { type Change, type ImportHost, type ImportJob, noProgress } from './model.ts';
import { Permissions } from './permissions.ts';
import { compileScript } from './script.ts';
import { Variables } from './variables.ts';

const BATCH = { changes: 500, ms: 100 } as const;
const REPORT_EVERY_MS = 500;
const MOST_WARNINGS = 20;

function noScript(name: string): never {
  throw badRequest(`There is no <script> to define ${name}.`);
}

const api = {
  async run(job: ImportJob): Promise<void> {
    const definition = unpackDefinition(job.definition);
    const permissions = new Permissions(definition);
    const variables = new Variables(job.variables, definition.properties);
    const progress = noProgress();
    const context: ImportContext = {
      definition,
      permissions,
      progress,
      host,
      sources: new DataSources(job.config.dataSources, variables, permissions, job.body),
      callScript: job.config.script === undefined ? noScript : compileScript(job.config.script),
      warn(message) {
        if (progress.warnings.size >= MOST_WARNINGS || progress.warnings.has(message)) return;
        progress.warnings.add(message);
        host.notify('log', 'WARN', message);
      },
    };
    const batch: Change[] = [];
    let sentAt = performance.now();
    const send = (): Promise<void> => {
      sentAt = performance.now();
      return host.call('take', batch.splice(0), progress);
    };
    // Large documents take long to read, so the time keeps their batches small.
    const builder = new DocumentBuilder(job, context, (change) =>
      batch.push(change) >= BATCH.changes || performance.now() - sentAt > BATCH.ms ? send() : undefined,
    );
    setInterval(() => host.notify('report', progress), REPORT_EVERY_MS);
    try {
      for (const runner of job.config.entities.map((entity) => new EntityRunner(entity, context)))
        await builder.run(runner, variables);
    } finally {
      await send();
      await context.sources.close();
    }
  },
};

export type ImportApi = typeof api;

const host = serveParentProcess<ImportHost>(api);
