// Everything that is measured, under Solr's names. /admin/metrics, /admin/mbeans and Prometheus are views of this.
import { statfsSync } from 'node:fs';
import { loadavg } from 'node:os';
import { COUNT, FILTER_LOOKUPS, FILTER_MISSES, type UpdateCount } from '../../../base/counters.ts';
import { refusals } from '../../../base/refusals.ts';
import { RequestStats } from '../../../base/request-stats.ts';
import { Double, Float, Long, type Value, type ValueObject } from '../../../base/values.ts';
import { liveThreads } from '../../../base/worker-channel.ts';
import type { HandlerSpec } from '../../../config/model.ts';
import { cacheUsage } from '../../../index/cache.ts';
import type { Container, CoreControl } from '../../handler.ts';
import { indexTotals, readableSize } from '../index-info.ts';
import { heap, processCpuNanoseconds } from '../system.ts';

export type Metric =
  | { readonly type: 'counter' | 'gauge'; readonly value: Value; readonly parts?: never }
  | { readonly type: 'gauge' | 'meter' | 'timer'; readonly parts: ValueObject };

export type Metrics = Readonly<Record<string, Metric>>;

/** A part of a core, with its metrics by their full names. */
export interface Bean {
  readonly category: string;
  readonly key: string;
  readonly className: string;
  readonly description: string;
  readonly metrics: Metrics;
}

const gauge = (value: Value): Metric => ({ type: 'gauge', value });
const longGauge = (value: number): Metric => gauge(new Long(value));
const counter = (count: number): Metric => ({ type: 'counter', value: new Long(count) });

function countAndRate(count: number, since: Date): ValueObject {
  return { count: new Long(count), meanRate: new Double((1000 * count) / Math.max(1, Date.now() - since.getTime())) };
}

const meter = (count: number, since: Date): Metric => ({ type: 'meter', parts: countAndRate(count, since) });

function timer(stats: RequestStats, since: Date): Metric {
  const times = stats.recentMs();
  const average = (term: (ms: number) => number): number =>
    times.reduce((sum, ms) => sum + term(ms), 0) / (times.length || 1);
  const mean = average((ms) => ms);
  const quantile = (share: number): Double => new Double(times[Math.max(0, Math.ceil(share * times.length) - 1)] ?? 0);
  const [one, five, fifteen] = stats.rates().map((rate) => new Double(rate));
  const parts = {
    ...countAndRate(stats.count, since),
    '1minRate': one,
    '5minRate': five,
    '15minRate': fifteen,
    min_ms: quantile(0),
    max_ms: quantile(1),
    mean_ms: new Double(mean),
    median_ms: quantile(0.5),
    stddev_ms: new Double(Math.sqrt(average((ms) => (ms - mean) ** 2))),
    p75_ms: quantile(0.75),
    p95_ms: quantile(0.95),
    p99_ms: quantile(0.99),
    p999_ms: quantile(0.999),
  };
  return { type: 'timer', parts };
}

const under = (prefix: string, metrics: Metrics): Metrics =>
  Object.fromEntries(Object.entries(metrics).map(([name, metric]) => [`${prefix}.${name}`, metric]));

function requestMetrics(prefix: string, since: Date, stats: RequestStats = new RequestStats()): Metrics {
  return under(prefix, {
    requests: counter(stats.count),
    errors: meter(stats.clientErrors + stats.serverErrors, since),
    clientErrors: meter(stats.clientErrors, since),
    serverErrors: meter(stats.serverErrors, since),
    requestTimes: timer(stats, since),
    totalTime: counter(Math.round(stats.totalMs * 1e6)),
    handlerStart: longGauge(since.getTime()),
  });
}

function diskMetrics(prefix: string, path: string): Metrics {
  const { bsize, blocks, bavail } = statfsSync(path);
  return under(prefix, {
    path: gauge(path),
    totalSpace: longGauge(bsize * blocks),
    usableSpace: longGauge(bsize * bavail),
  });
}

function categoryOf({ name, className }: HandlerSpec): string {
  if (className === 'ReplicationHandler') return 'REPLICATION';
  if (/Update|CSVRequest|Extracting|DataImport/.test(className)) return 'UPDATE';
  return /^\/(admin|config|schema|tasks)\b/.test(name) || className === 'PingRequestHandler' ? 'ADMIN' : 'QUERY';
}

function handlerBean(core: CoreControl, spec: HandlerSpec): Bean {
  const category = categoryOf(spec);
  const metrics = requestMetrics(`${category}.${spec.name}`, core.startedAt, core.requestStats.get(spec.name));
  return { category, key: spec.name, className: spec.attributes.class, description: 'Request handler', metrics };
}

function coreBean({ name, snapshot, startedAt, instanceDir, dataDir }: CoreControl): Bean {
  const { bytes } = indexTotals(snapshot);
  const metrics = {
    'CORE.coreName': gauge(name),
    'CORE.startTime': gauge(startedAt),
    'CORE.instanceDir': gauge(instanceDir),
    'CORE.indexDir': gauge(`${dataDir}/`),
    ...diskMetrics('CORE.fs', dataDir),
    'INDEX.sizeInBytes': longGauge(bytes),
    'INDEX.size': gauge(readableSize(bytes)),
    'INDEX.segments': gauge(snapshot.segments.length),
  };
  return { category: 'CORE', key: 'core', className: name, description: 'SolrCore', metrics };
}

function searcherBean({ name, snapshot, snapshotOpenedAt }: CoreControl): Bean {
  const { numDocs, maxDoc, deletedDocs, bytes } = indexTotals(snapshot);
  const metrics = under('SEARCHER.searcher', {
    searcherName: gauge(`Searcher@${snapshot.version}[${name}] main`),
    caching: gauge(true),
    numDocs: gauge(numDocs),
    maxDoc: gauge(maxDoc),
    deletedDocs: gauge(deletedDocs),
    indexVersion: longGauge(snapshot.version),
    indexCommitSize: longGauge(bytes),
    openedAt: gauge(snapshotOpenedAt),
    registeredAt: gauge(snapshotOpenedAt),
    warmupTime: longGauge(0),
  });
  const className = 'org.apache.solr.search.SolrIndexSearcher';
  return { category: 'CORE', key: 'searcher', className, description: 'What searches see', metrics };
}

function updateBean({ counters, startedAt, requestStats, definition }: CoreControl): Bean {
  const count = (name: UpdateCount): number => counters.updates[COUNT[name]];
  const each = (names: readonly UpdateCount[], metric: (count: number) => Metric): Metrics =>
    Object.fromEntries(names.map((name) => [name, metric(count(name))]));
  const errors = [...definition.config.handlers.values()]
    .flatMap((spec) => (categoryOf(spec) === 'UPDATE' && requestStats.get(spec.name)) || [])
    .reduce((sum, { clientErrors, serverErrors }) => sum + clientErrors + serverErrors, 0);
  const sinceStart = (total: number): Metric => meter(total, startedAt);
  const metrics = under('UPDATE.updateHandler', {
    docsPending: longGauge(count('adds')),
    ...each(['adds', 'deletesById', 'deletesByQuery', 'autoCommits', 'softAutoCommits'], longGauge),
    ...each(['commits', 'softCommits', 'optimizes', 'expungeDeletes', 'rollbacks'], sinceStart),
    ...each(['cumulativeAdds', 'cumulativeDeletesById', 'cumulativeDeletesByQuery'], sinceStart),
    cumulativeErrors: sinceStart(errors),
  });
  const className = 'org.apache.solr.update.DirectUpdateHandler2';
  return { category: 'UPDATE', key: 'updateHandler', className, description: 'The writer of the index', metrics };
}

/** Filters are cached by segment and outlive commits, so the cumulative figures are the same as the plain ones. */
function filterCacheBean({ counters: { filters } }: CoreControl): Bean {
  const misses = filters[FILTER_MISSES];
  const lookups = filters[FILTER_LOOKUPS];
  const figures = Object.entries({
    lookups: new Long(lookups),
    hits: new Long(lookups - misses),
    hitratio: new Float(lookups === 0 ? 1 : 1 - misses / lookups),
    inserts: new Long(misses),
  });
  const parts = Object.fromEntries([
    ...figures,
    ...figures.map(([name, value]) => [`cumulative_${name}`, value] as const),
  ]);
  const metrics: Metrics = { 'CACHE.searcher.filterCache': { type: 'gauge', parts } };
  const className = 'org.apache.solr.search.CaffeineCache';
  return { category: 'CACHE', key: 'filterCache', className, description: 'Filters, by segment', metrics };
}

export function coreBeans(core: CoreControl): Bean[] {
  const handlers = [...core.definition.config.handlers.values()].map((spec) => handlerBean(core, spec));
  return [coreBean(core), searcherBean(core), updateBean(core), filterCacheBean(core), ...handlers];
}

function nodeMetrics({ cores, failures, home, requestStats, startedAt }: Container): Metrics {
  const { usedBytes, budgetBytes, entries } = cacheUsage();
  const cache = { size: entries, ramBytesUsed: new Long(usedBytes), maxRamMB: Math.round(budgetBytes / 2 ** 20) };
  const handlers = [...requestStats].map(([path, stats]) => requestMetrics(`ADMIN.${path}`, startedAt, stats));
  return {
    'CONTAINER.cores.loaded': gauge(cores.size),
    'CONTAINER.cores.unloaded': gauge(failures.size),
    ...diskMetrics('CONTAINER.fs', home),
    'CONTAINER.threads.pending': gauge(liveThreads().reduce((sum, { pending }) => sum + pending, 0)),
    ...Object.fromEntries([...refusals].map(([status, count]) => [`CONTAINER.refused.${status}`, longGauge(count)])),
    'CACHE.mainThread': { type: 'gauge', parts: cache },
    ...Object.fromEntries(handlers.flatMap((metrics) => Object.entries(metrics))),
  };
}

function runtimeMetrics(): Metrics {
  const { used, total, max } = heap();
  return {
    'memory.heap.used': longGauge(used),
    'memory.heap.committed': longGauge(total),
    'memory.heap.max': longGauge(max),
    'memory.heap.usage': gauge(new Double(used / max)),
    'memory.total.used': longGauge(process.memoryUsage.rss()),
    'os.processCpuTime': longGauge(processCpuNanoseconds()),
    'os.systemLoadAverage': gauge(new Double(loadavg()[0])),
    'threads.count': gauge(liveThreads().length + 1),
  };
}

/** Each registry by its name. It is measured only when its function is called. */
export function registries(container: Container): Map<string, () => Metrics> {
  const all = new Map([
    ['solr.jvm', runtimeMetrics],
    ['solr.node', () => nodeMetrics(container)],
  ]);
  for (const [name, core] of container.cores) {
    all.set(`solr.core.${name}`, () =>
      Object.fromEntries(coreBeans(core).flatMap(({ metrics }) => Object.entries(metrics))),
    );
  }
  return all;
}
