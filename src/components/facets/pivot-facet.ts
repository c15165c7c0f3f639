import { badRequest } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import type { Value, ValueObject } from '../../base/values.ts';
import { statsField } from '../stats/stats-field.ts';
import { type Counting, type FacetParam, splitList } from './counting.ts';
import { type Docs, withoutValue } from './docs.ts';
import { ValuePicker } from './field-facet.ts';
import { queryFacet, queryFacetParams } from './query-facet.ts';
import { rangeFacet } from './range-facet.ts';

/** What the pivot's local parameter `name` hangs on every bucket: those of `candidates` that have its tag. */
function attachment(
  counting: Counting,
  pivot: FacetParam,
  name: string,
  candidates: () => FacetParam[],
  prepare: (counting: Counting, facet: FacetParam) => (docs: Docs) => Value,
): ((docs: Docs) => Value) | undefined {
  const tag = pivot.localParams.get(name);
  if (tag === undefined) return undefined;
  if (tag.includes(',')) {
    throw badRequest(
      `The ${name} local parameter of facet.pivot takes one tag, not "${tag}". Give them a tag in common.`,
    );
  }
  const parts = candidates()
    .filter(({ tags }) => tags.includes(tag))
    .map((facet) => ({ key: facet.key, compute: prepare(counting, facet) }));
  return parts.length > 0 ? (docs) => new Map(parts.map(({ key, compute }) => [key, compute(docs)])) : undefined;
}

export function pivotFacet(counting: Counting, facet: FacetParam): Value {
  const names = splitList(facet.text);
  if (names.length < 1 || names.length > limits.queryDepth) {
    throw badRequest(
      `facet.pivot needs from 1 to ${limits.queryDepth} fields, separated by commas, but is "${facet.text}".`,
    );
  }
  const levels = names.map((name) => {
    const params = facet.params.forField(name);
    return new ValuePicker(counting, counting.schema.field(name), params, params.int('facet.pivot.mincount', 1));
  });
  const statsParams = (): FacetParam[] =>
    counting.search.params.bool('stats') ? counting.readParams('stats.field') : [];
  const stats = attachment(counting, facet, 'stats', statsParams, statsField);
  const queries = attachment(counting, facet, 'query', () => queryFacetParams(counting), queryFacet);
  const ranges = attachment(counting, facet, 'range', () => counting.readParams('facet.range'), rangeFacet);

  const bucket = (depth: number, value: Value, count: number, docs?: Docs): ValueObject => ({
    field: names[depth],
    value,
    count,
    queries: docs && queries?.(docs),
    ranges: docs && ranges?.(docs),
    pivot: docs && depth + 1 < levels.length ? buckets(depth + 1, docs) : undefined,
    stats: docs && stats && count > 0 ? { stats_fields: stats(docs) } : undefined,
  });

  const buckets = (depth: number, docs: Docs): Value[] | undefined => {
    const level = levels[depth];
    const picked = level.pick(docs);
    if (picked.ordinals.length === 0 && !level.wantsMissing) return undefined;
    const parts = depth + 1 < levels.length || stats || queries || ranges ? level.split(docs, picked) : [];
    const list = Array.from(picked.ordinals, (ordinal, i) =>
      bucket(depth, level.value(ordinal), picked.counts[i], parts[i]),
    );
    const missing = level.wantsMissing ? withoutValue(level.column, docs) : undefined;
    const missingCount = missing ? (level.countGroups?.(missing) ?? missing.length) : 0;
    if (missing && missingCount >= level.minCount) {
      counting.addBuckets(1);
      list.push(bucket(depth, null, missingCount, missing));
    }
    return list;
  };

  return buckets(0, counting.docs(facet.excludedTags)) ?? [];
}
