// Streams of aggregates. Each is one request of the JSON Facet API.
import { textOf } from '../../base/value-text.ts';
import { Long, type Value, type ValueObject } from '../../base/values.ts';
import { toJson } from '../../formats/json/writer.ts';
import { formatInstant } from '../evaluators/dates.ts';
import { COUNT, type Metric, readMetrics } from '../metrics.ts';
import type { Order, Tuple } from '../model.ts';
import type { Operands, StreamFunction } from '../operands.ts';
import { comparator, dig, merged, tuplesAt } from '../tuples.ts';
import { computed } from './literals.ts';

const DEFAULT_ROWS = 10;
const DEFAULT_OVERFETCH = 250;

/** The search of one call, with the metrics that it asks for. */
class FacetRequest {
  readonly metrics: readonly Metric[];
  readonly aggregations: ValueObject;
  readonly #core: string;

  /** `own` are the named operands that are not for the search. */
  constructor(
    private readonly operands: Operands,
    private readonly own: readonly string[] = [],
  ) {
    const metrics = readMetrics(operands);
    this.metrics = metrics.length > 0 ? metrics : [COUNT];
    this.aggregations = Object.fromEntries(this.metrics.map((metric) => [this.keyOf(metric), metric.aggregation]));
    this.#core = operands.core();
  }

  keyOf(metric: Metric): string {
    return metric === COUNT ? 'count' : `metric${this.metrics.indexOf(metric)}`;
  }

  async send(facets: ValueObject): Promise<Value> {
    const { operands } = this;
    const params = operands.searchParams(...this.own).with({ rows: '0', 'json.facet': toJson(facets) });
    return dig(await operands.scope.host.search(this.#core, params), 'facets');
  }

  /** A bucket's metrics. One that it lacks is 0. */
  measures(bucket: Value): Tuple {
    return new Map(this.metrics.map((metric) => [metric.name, dig(bucket, this.keyOf(metric)) ?? new Long(0)]));
  }

  /** Facets by each field within the one before, as `inner`. */
  nest(levels: readonly ValueObject[]): ValueObject {
    return levels.reduceRight<ValueObject>(
      (facet, level) => ({ ...this.aggregations, inner: { type: 'terms', ...level, facet } }),
      this.aggregations,
    );
  }

  /** One tuple for each innermost bucket of nested facets. */
  flatten(bucket: Value, fields: readonly string[], path: Tuple = new Map()): Tuple[] {
    if (fields.length === 0) return [merged(path, this.measures(bucket))];
    return tuplesAt(bucket, 'inner', 'buckets').flatMap((inner) =>
      this.flatten(inner, fields.slice(1), new Map(path).set(fields[0], dig(inner, 'val'))),
    );
  }
}

export const stats: StreamFunction = (operands) => {
  const request = new FacetRequest(operands);
  // Without a facet of any kind, the answer would have no count.
  const facets = { all: { type: 'query', q: '*:*', facet: request.aggregations } };
  return computed(async () => [request.measures(dig(await request.send(facets), 'all'))]);
};

function bucketSort(request: FacetRequest, operands: Operands, order: Order, field: string): string {
  const clause = order.find((one) => one.field === field) ?? order[0];
  const direction = clause.descending ? 'desc' : 'asc';
  const metric = [...request.metrics, COUNT].find(({ name }) => name === clause.field);
  if (metric) return `${request.keyOf(metric)} ${direction}`;
  if (operands.fields('buckets').includes(clause.field)) return `index ${direction}`;
  throw operands.error(`cannot sort by ${clause.field}, which is none of its buckets and metrics.`);
}

export const facet: StreamFunction = (operands) => {
  const { params } = operands;
  const paging = ['rows', 'offset', 'overfetch'];
  const request = new FacetRequest(operands, [
    'buckets',
    'bucketSorts',
    'bucketSizeLimit',
    'refine',
    'method',
    ...paging,
  ]);
  const fields = operands.fields('buckets');
  const order = params.has('bucketSorts')
    ? operands.order('bucketSorts')
    : [{ field: request.metrics[0].name, descending: true }];
  const sizeLimit = params.int('bucketSizeLimit');
  if (sizeLimit !== undefined && paging.some((name) => params.has(name))) {
    throw operands.error('takes either bucketSizeLimit, or rows, offset and overfetch.');
  }
  const rows = sizeLimit === undefined ? params.int('rows', DEFAULT_ROWS) : -1;
  const offset = Math.max(0, params.int('offset', 0));
  const overfetch = params.int('overfetch', DEFAULT_OVERFETCH);
  const limit = sizeLimit ?? (rows < 0 || overfetch < 0 ? -1 : Math.min(offset + rows + overfetch, 2 ** 31 - 1));
  const facets = request.nest(
    fields.map((field) => ({ field, limit, sort: bucketSort(request, operands, order, field) })),
  );
  const stream = computed(async () => {
    const tuples = request.flatten(await request.send(facets), fields).sort(comparator(order));
    return tuples.slice(offset, rows < 0 ? undefined : offset + rows);
  });
  return { ...stream, order };
};

export const facet2D: StreamFunction = (operands) => {
  const request = new FacetRequest(operands, ['x', 'y', 'dimensions']);
  const fields = [operands.required('x'), operands.required('y')];
  const limits = operands.params.has('dimensions') ? operands.fields('dimensions').map(Number) : [10, 10];
  if (limits.length !== 2 || !limits.every(Number.isInteger)) throw operands.error('needs dimensions such as "10,5".');
  const sort = `${request.keyOf(request.metrics[0])} desc`;
  const facets = request.nest(fields.map((field, i) => ({ field, limit: limits[i], sort })));
  return computed(async () => request.flatten(await request.send(facets), fields));
};

export const timeseries: StreamFunction = (operands) => {
  const { params } = operands;
  const request = new FacetRequest(operands, ['field', 'start', 'end', 'gap', 'format', 'split', 'limit']);
  const [field, start, end, gap] = ['field', 'start', 'end', 'gap'].map((name) => operands.required(name));
  const [format, split] = [params.get('format'), params.get('split')];
  const levels: ValueObject[] = [{ type: 'range', field, start, end, gap }];
  if (split !== undefined) {
    levels.push({
      field: split,
      limit: params.int('limit', DEFAULT_ROWS),
      sort: `${request.keyOf(request.metrics[0])} desc`,
    });
  }
  const stream = computed(async () => {
    const tuples = request.flatten(await request.send(request.nest(levels)), split ? [field, split] : [field]);
    if (format === undefined) return tuples;
    return tuples.map((tuple) => tuple.set(field, formatInstant(textOf(dig(tuple, field)), format)));
  });
  return { ...stream, order: format === undefined ? [{ field, descending: false }] : [] };
};
