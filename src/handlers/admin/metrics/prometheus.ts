// The metrics in Prometheus' text format. Requests, caches, documents and updates have the series that Solr gives them.
import { numberOf, type Value } from '../../../base/values.ts';
import type { Reply } from '../../handler.ts';
import type { Metric, Metrics } from './beans.ts';

type Labels = Readonly<Record<string, string>>;

interface Sample {
  readonly family: string;
  readonly type: 'counter' | 'gauge' | 'summary';
  readonly suffix?: string;
  readonly labels: Labels;
  readonly value: Value | undefined;
}

const QUANTILES: Labels = { '0.5': 'median_ms', '0.75': 'p75_ms', '0.99': 'p99_ms', '0.999': 'p999_ms' };
const REQUEST_METRIC = /^(\w+)\.(.+)\.(requests|errors|clientErrors|serverErrors|requestTimes|totalTime|handlerStart)$/;

const plainValue = (metric: Metric): Value | undefined => (metric.parts ? metric.parts.count : metric.value);
const gauge = (family: string, labels: Labels, value: Value | undefined): Sample => ({
  family,
  type: 'gauge',
  labels,
  value,
});

function requestSamples([, category, handler, type]: RegExpExecArray, metric: Metric): Sample[] {
  const labels = { category, handler };
  const value = plainValue(metric);
  const times = { family: 'request_time_ms', type: 'summary', labels } as const;
  if (type === 'handlerStart') return [];
  if (type === 'totalTime') return [{ ...times, suffix: '_sum', value: (numberOf(value) ?? 0) / 1e6 }];
  if (type !== 'requestTimes')
    return [{ family: 'requests_total', type: 'counter', labels: { ...labels, type }, value }];
  const quantiles = Object.entries(QUANTILES).map(([quantile, part]) => ({
    ...times,
    labels: { ...labels, quantile },
    value: metric.parts?.[part],
  }));
  return [...quantiles, { ...times, suffix: '_count', value }];
}

function samplesOf(name: string, metric: Metric): Sample[] {
  const request = REQUEST_METRIC.exec(name);
  if (request) return requestSamples(request, metric);
  const value = plainValue(metric);
  const [category, handler] = name.split('.');
  const type = name.slice(name.lastIndexOf('.') + 1);
  if (category === 'CACHE') {
    return Object.entries(metric.parts ?? {}).map(([item, part]) => gauge('cache', { cacheType: type, item }, part));
  }
  if (category === 'SEARCHER') return [gauge('searcher_documents', { type }, value)];
  if (category === 'UPDATE') return [gauge('update_handler', { category, handler, type }, value)];
  if (name === 'INDEX.sizeInBytes') return [gauge('index_size_bytes', {}, value)];
  return [gauge(name.replace(/(?<=[a-z])(?=[A-Z])|\W+/g, '_').toLowerCase(), {}, value)];
}

function labelText(labels: Labels): string {
  const pairs = Object.keys(labels)
    .sort()
    .map((name) => `${name}="${labels[name].replace(/["\\]/g, '\\$&').replaceAll('\n', '\\n')}"`);
  return pairs.length > 0 ? `{${pairs.join(',')}}` : '';
}

export function prometheusReply(registries: ReadonlyMap<string, Metrics>): Reply {
  // The format wants all the lines of a family together.
  const families = new Map<string, string>();
  for (const [registry, metrics] of registries) {
    const group = registry.split('.')[1];
    const ofCore: Labels = group === 'core' ? { core: registry.slice('solr.core.'.length) } : {};
    const samples = Object.entries(metrics).flatMap(([name, metric]) => samplesOf(name, metric));
    for (const { family, type, suffix = '', labels, value } of samples) {
      const number = numberOf(value);
      if (number === undefined) continue;
      const name = `solr_metrics_${group}_${family}`;
      const line = `${name}${suffix}${labelText({ ...labels, ...ofCore })} ${number}\n`;
      families.set(name, (families.get(name) ?? `# TYPE ${name} ${type}\n`) + line);
    }
  }
  return {
    status: 200,
    contentType: 'text/plain; version=0.0.4; charset=utf-8',
    body: [...families.values()].join(''),
  };
}
