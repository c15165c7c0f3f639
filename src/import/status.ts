// An import's state, in the words that scripts and dashboards look for.
import type { ImportRun } from './import-run.ts';
import { formatLocalTime } from './local-time.ts';

function duration(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  return `${Math.floor(seconds / 3600)}:${Math.floor(seconds / 60) % 60}:${seconds % 60}.${ms % 1000}`;
}

export function statusMessages(run: ImportRun): Map<string, string> {
  const { startedAt, progress, end, order, added, deleted, rejected } = run;
  const summaries = {
    completed: `Indexing completed. Added/Updated: ${added} documents. Deleted ${deleted} documents.`,
    failed: 'Indexing failed. The earlier documents were kept.',
    aborted: 'Indexing aborted. The earlier documents were kept.',
  };
  const endedAt = end && formatLocalTime(end.at);
  const messages: [string, string | number | false | undefined][] = [
    ['Time Elapsed', !end && duration(Date.now() - startedAt.getTime())],
    ['Total Requests made to DataSource', progress.requests],
    ['Total Rows Fetched', progress.rows],
    ['Total Documents Processed', progress.documents - rejected],
    ['Total Documents Skipped', progress.skipped],
    [order.isDelta ? 'Delta Dump started' : 'Full Dump Started', formatLocalTime(startedAt)],
    ['Total Changed Documents', order.isDelta && progress.changed],
    ['', end && summaries[end.outcome]],
    ['Committed', end?.isCommitted && endedAt],
    ['Aborted', end?.outcome === 'aborted' && endedAt],
    [`${order.isDelta ? 'Delta' : 'Full'} Import failed`, end?.outcome === 'failed' && endedAt],
    ['Total Documents Failed', rejected > 0 && rejected],
    ['Error', run.error],
    ['Warnings', progress.warnings.size > 0 && [...progress.warnings].join('\n')],
    ['Time taken', end && duration(end.at.getTime() - startedAt.getTime())],
  ];
  return new Map(
    messages.flatMap(([name, value]) => (value === false || value === undefined ? [] : [[name, String(value)]])),
  );
}
