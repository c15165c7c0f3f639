// facet.range, and facet.date, its forerunner in Solr 4.
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { NamedList, type Value } from '../../base/values.ts';
import type { Counting, FacetParam } from './counting.ts';
import type { Docs } from './docs.ts';
import { layOutRanges, rangeSetOf } from './ranges.ts';
import { scaleOf } from './scales.ts';

interface CountedRanges {
  readonly steps: [label: string, count: number][];
  readonly others: [name: string, count: number][];
  readonly gap: Value;
  readonly start: Value;
  readonly end: Value;
}

function rangeCounter(
  counting: Counting,
  facet: FacetParam,
  prefix: string,
  defaultInclude: readonly string[],
): (docs: Docs) => CountedRanges {
  const field = counting.schema.field(facet.text);
  const params = facet.params.forField(field.name);
  const required = (name: string): string => {
    const value = params.get(`${prefix}.${name}`);
    if (value !== undefined) return value;
    throw badRequest(`Missing required parameter: f.${field.name}.${prefix}.${name} (or default: ${prefix}.${name})`);
  };
  const scale = scaleOf(field, counting.clock, required('start'));
  const { steps, others, gap, start, end } = layOutRanges(counting, scale, {
    start: required('start'),
    end: required('end'),
    gap: required('gap'),
    isEndHard: params.bool(`${prefix}.hardend`, false),
    include: params.has(`${prefix}.include`) ? params.getAll(`${prefix}.include`) : defaultInclude,
    other: params.getAll(`${prefix}.other`),
  });
  const ranges = rangeSetOf(counting, field, scale, [...steps, ...others]);
  const labels = steps.map(({ lower }) => textOf(scale.show(lower)));
  const minCount = params.int('facet.mincount', 0);
  const countGroups = counting.groupCounter(params);
  return (docs) => {
    counting.addBuckets(steps.length);
    const counts = countGroups ? ranges.split(docs).map(countGroups) : ranges.counts(docs);
    return {
      steps: labels.map((label, i): [string, number] => [label, counts[i]]).filter(([, count]) => count >= minCount),
      others: others.map(({ name }, i) => [name, counts[steps.length + i]]),
      gap,
      start: scale.show(start),
      end: scale.show(end),
    };
  };
}

export function rangeFacet(counting: Counting, facet: FacetParam): (docs: Docs) => Value {
  const method = facet.params.get('facet.range.method', 'filter');
  if (!/^(filter|dv)$/i.test(method)) throw badRequest(`facet.range.method must be filter or dv, but is "${method}".`);
  const count = rangeCounter(counting, facet, 'facet.range', ['lower']);
  return (docs) => {
    const { steps, others, gap, start, end } = count(docs);
    return { counts: new NamedList(steps), gap, ...Object.fromEntries(others), start, end };
  };
}

export function dateFacet(counting: Counting, facet: FacetParam): Value {
  if (counting.schema.field(facet.text).type.kind !== 'date') {
    throw badRequest(`facet.date needs a date field, which "${facet.text}" is not. Use facet.range for numbers.`);
  }
  const count = rangeCounter(counting, facet, 'facet.date', ['lower', 'upper', 'edge']);
  const { steps, others, gap, start, end } = count(counting.docs(facet.excludedTags));
  return new Map<string, Value>([...steps, ['gap', gap], ['start', start], ['end', end], ...others]);
}
