// Parses a `facet` object: the aggregations and facets of each bucket.
import { withPlace } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import { Long, type Value } from '../../base/values.ts';
import type { FacetTrace } from '../debug/facet-trace.ts';
import type { Counting } from '../facets/counting.ts';
import { parseAggregation } from './aggregations.ts';
import { type Domain, parseDomain } from './domain.ts';
import { jsonHeatmapFacet } from './heatmap-facet.ts';
import type { Aggregation, Bucket, Contents, Facet } from './model.ts';
import { Options } from './options.ts';
import { queryFacet } from './query-facet.ts';
import { rangeFacet } from './range-facet.ts';
import { termsFacet } from './terms-facet.ts';

interface FacetType {
  /** The option that a string stands for, as in `{ terms: "brand" }`. */
  readonly shorthand?: string;
  parse(counting: Counting, options: Options, contents: Contents): Facet;
}

const FACET_TYPES: ReadonlyMap<string, FacetType> = new Map<string, FacetType>([
  ['terms', { shorthand: 'field', parse: termsFacet }],
  ['field', { shorthand: 'field', parse: termsFacet }],
  ['query', { shorthand: 'q', parse: queryFacet }],
  ['range', { parse: rangeFacet }],
  ['heatmap', { shorthand: 'field', parse: jsonHeatmapFacet }],
]);

/** Reads `"sum(x)"`, `{ type: T, … }`, `{ T: { … } }` and `{ T: "shorthand" }`. */
function typeAndOptions(block: Options, name: string): [type: string, options: Options] {
  const path = `${block.path}/${name}`;
  const given = block.get(name);
  if (typeof given === 'string') return ['func', new Options(new Map([['func', given]]), path)];
  const options = block.object(name) ?? new Options(new Map(), path);
  if (options.entries.size !== 1) return [options.required('type'), options];
  const [[type, value]] = options.entries;
  if (value instanceof Map) return [type, new Options(value, path)];
  if (type === 'type') throw options.error('a facet needs more than a type, such as a "field" or a "q".');
  return [type, new Options(new Map([[FACET_TYPES.get(type)?.shorthand ?? type, value]]), path)];
}

class BucketContents implements Contents {
  readonly aggregations = new Map<string, Aggregation>();
  readonly facets: { name: string; domain: Domain; facet: Facet; canWiden: boolean }[] = [];

  constructor(
    private readonly counting: Counting,
    readonly processesEmpty: boolean,
  ) {}

  get needsDocs(): boolean {
    return this.aggregations.size + this.facets.length > 0;
  }

  get canWiden(): boolean {
    return this.facets.some(({ canWiden }) => canWiden);
  }

  describe(bucket: Bucket, answer: Map<string, Value> = new Map()): Map<string, Value> {
    answer.set('count', new Long(bucket.docs.length));
    const isSkipped = bucket.docs.length === 0 && !this.processesEmpty && !bucket.isAllBuckets;
    for (const [name, aggregate] of isSkipped ? [] : this.aggregations) {
      this.counting.searcher.deadline.check();
      const { value } = aggregate(bucket);
      if (value !== undefined) answer.set(name, value);
    }
    for (const { name, domain, facet, canWiden } of bucket.isAllBuckets ? [] : this.facets) {
      this.counting.searcher.deadline.check();
      if (!isSkipped || canWiden) answer.set(name, facet(domain.docs(bucket), bucket));
    }
    return answer;
  }
}

export function parseContents(
  counting: Counting,
  block: Options | undefined,
  trace?: FacetTrace,
  level: number = 0,
): Contents {
  const contents = new BucketContents(counting, block?.boolean('processEmpty') ?? false);
  if (!block) return contents;
  if (level > limits.queryDepth) throw block.error(`facets may be nested at most ${limits.queryDepth} deep.`);
  for (const name of block.entries.keys()) {
    if (name === 'processEmpty') continue;
    const [type, options] = typeAndOptions(block, name);
    if (type === 'func') {
      const text = options.required('func');
      contents.aggregations.set(
        name,
        withPlace(options.path, () => parseAggregation(counting, text, options)),
      );
      continue;
    }
    const facetType = FACET_TYPES.get(type);
    if (!facetType)
      throw options.error(`unknown type of facet "${type}". Use ${[...FACET_TYPES.keys()].join(', ')} or func.`);
    const own = trace?.below({ key: name, processor: type, field: options.get('field') });
    const inner = parseContents(counting, options.object('facet'), own, level + 1);
    const compute = facetType.parse(counting, options, inner);
    const facet: Facet = own ? (docs, parent) => own.measure(docs.length, () => compute(docs, parent)) : compute;
    const domain = parseDomain(counting, options);
    contents.facets.push({ name, domain, facet, canWiden: domain.canWiden || inner.canWiden });
  }
  return contents;
}
