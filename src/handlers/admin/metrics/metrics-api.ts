import { badRequest } from '../../../base/errors.ts';
import { compileLinearRegex } from '../../../base/linear-regex.ts';
import { commaSeparated, type Params } from '../../../base/params.ts';
import type { Value, ValueObject } from '../../../base/values.ts';
import type { ContainerHandler } from '../../handler.ts';
import { type Metric, type Metrics, registries } from './beans.ts';
import { prometheusReply } from './prometheus.ts';

type Registries = ReadonlyMap<string, () => Metrics>;
type Test = (name: string) => boolean;

const TYPES: readonly string[] = ['all', 'counter', 'gauge', 'meter', 'timer', 'histogram'];
/** Colons divide a key, unless a backslash comes first. */
const splitKey = (key: string): string[] => key.split(/(?<!\\):/).map((part) => part.replaceAll('\\:', ':'));

const listOf = (params: Params, name: string): string[] =>
  params.getAll(name).flatMap((value) => commaSeparated(value));

function matcher(pattern: string): Test {
  const regex = compileLinearRegex(pattern);
  return (name) => regex.matches(name);
}

function shown(metric: Metric, isCompact: boolean, isWanted: Test): Value {
  if (metric.parts) return Object.fromEntries(Object.entries(metric.parts).filter(([name]) => isWanted(name)));
  return isCompact ? metric.value : { [metric.type === 'counter' ? 'count' : 'value']: metric.value };
}

function byKeys(keys: readonly string[], all: Registries): ValueObject {
  const metrics = new Map<string, Value>();
  const errors = new Map<string, Value>();
  for (const key of keys) {
    const [registry, name, part] = splitKey(key) as (string | undefined)[];
    const found = all.get(registry ?? '')?.();
    const metric = name !== undefined && found && Object.hasOwn(found, name) ? found[name] : undefined;
    const value = metric && shown(metric, true, () => true);
    const picked = part === undefined ? value : Object.entries(metric?.parts ?? {}).find(([one]) => one === part)?.[1];
    if (picked !== undefined) metrics.set(key, picked);
    else errors.set(key, found ? `metric '${name}' not found` : `registry '${registry}' not found`);
  }
  return { metrics, errors: errors.size > 0 ? errors : undefined };
}

function byExpressions(expressions: readonly string[], all: Registries): ValueObject {
  const metrics = new Map<string, Map<string, Value>>();
  for (const expression of expressions) {
    const [isRegistry, isMetric, isPart = () => true] = splitKey(expression).map(matcher);
    if (!isMetric)
      throw badRequest(`expr must be registry:metric or registry:metric:property, but is "${expression}".`);
    for (const [registry, measure] of all) {
      for (const [name, metric] of Object.entries(isRegistry(registry) ? measure() : {})) {
        if (!isMetric(name)) continue;
        metrics.set(
          registry,
          (metrics.get(registry) ?? new Map<string, Value>()).set(name, shown(metric, true, isPart)),
        );
      }
    }
  }
  return { metrics };
}

function filtered(params: Params, all: Registries): Map<string, Metrics> {
  const scopes = [...listOf(params, 'group'), ...listOf(params, 'registry')].map(
    (name) => `solr.${name.replace(/^solr\./, '')}`,
  );
  const types = listOf(params, 'type');
  const unknown = types.find((type) => !TYPES.includes(type));
  if (unknown) throw badRequest(`Invalid metric type "${unknown}". Use one of ${TYPES.join(', ')}.`);
  const names: Test[] = [
    ...listOf(params, 'prefix').map((prefix) => (name: string) => name.startsWith(prefix)),
    ...params.getAll('regex').map(matcher),
  ];
  const isWanted = ([name, { type }]: [string, Metric]): boolean =>
    (types.length === 0 || types.includes('all') || types.includes(type)) &&
    (names.length === 0 || names.some((test) => test(name)));
  const chosen = new Map<string, Metrics>();
  for (const [registry, measure] of all) {
    if (scopes.length > 0 && !scopes.some((scope) => scope === 'solr.all' || registry.startsWith(scope))) continue;
    const entries = Object.entries(measure()).filter(isWanted);
    if (entries.length > 0) chosen.set(registry, Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1))));
  }
  return chosen;
}

export const metricsApi: ContainerHandler = ({ params }, container) => {
  const all = registries(container);
  if (params.get('wt') === 'prometheus') return prometheusReply(filtered(params, all));
  if (params.has('key')) return { sections: byKeys(params.getAll('key'), all) };
  if (params.has('expr')) return { sections: byExpressions(params.getAll('expr'), all) };
  const isCompact = params.bool('compact', true);
  const parts = listOf(params, 'property');
  const isPart: Test = (name) => parts.length === 0 || parts.includes(name);
  const show = (metrics: Metrics): Value =>
    new Map(Object.entries(metrics).map(([name, metric]) => [name, shown(metric, isCompact, isPart)]));
  return { sections: { metrics: new Map([...filtered(params, all)].map(([name, metrics]) => [name, show(metrics)])) } };
};
