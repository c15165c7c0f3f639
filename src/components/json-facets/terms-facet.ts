import { Long, type Value } from '../../base/values.ts';
import type { Column } from '../../index/column.ts';
import { IntList } from '../../index/int-list.ts';
import type { SchemaField } from '../../schema/model.ts';
import type { Counting } from '../facets/counting.ts';
import { type Docs, withoutValue } from '../facets/docs.ts';
import { countedColumn, isCountedAsNumbers, prefixRange, shownValue } from '../facets/fields.ts';
import { OrdinalRanges } from '../facets/ordinal-ranges.ts';
import { atPlaces, countsByOrdinal, partition, type Tally, tallyOf, where, withZeros } from '../facets/tally.ts';
import { type Ranks, topPlaces } from '../facets/top-places.ts';
import { type BucketOrder, BY_COUNT, parseOrder } from './bucket-order.ts';
import type { Bucket, Contents, Facet } from './model.ts';
import type { Options } from './options.ts';

const DEFAULT_LIMIT = 10;
const METHODS: readonly string[] = ['smart', 'dv', 'uif', 'dvhash', 'enum', 'stream'];

class TermsFacet {
  readonly #field: SchemaField;
  readonly #column: Column;
  readonly #range: [from: number, to: number];
  readonly #minCount: number;
  readonly #offset: number;
  /** The offset and the limit together. */
  readonly #wanted: number;
  readonly #order: BucketOrder;
  /** A cheaper order, which chooses the candidates for the real one. */
  readonly #preliminaryOrder?: BucketOrder;
  readonly #extraCandidates: number;
  readonly #wants: Readonly<Record<'numBuckets' | 'allBuckets' | 'missing', boolean>>;
  readonly #countsIn = new WeakMap<Docs, Map<number, number>>();

  constructor(
    private readonly counting: Counting,
    options: Options,
    private readonly contents: Contents,
  ) {
    const field = (this.#field = counting.schema.field(options.string('f') ?? options.required('field')));
    const method = options.string('method') ?? 'smart';
    if (!METHODS.includes(method)) throw options.error(`unknown method "${method}". Use ${METHODS.join(', ')}.`);
    this.#column = countedColumn(counting.searcher, field, method === 'enum' || method === 'stream');
    this.#range = prefixRange(field, this.#column, options.string('prefix'));
    this.#minCount = options.integer('mincount', 1);
    if (this.#minCount <= 0 && isCountedAsNumbers(field)) {
      throw options.error(
        `mincount 0 is not supported on the numeric field "${field.name}". Copy it to a string field.`,
      );
    }
    this.#offset = options.integer('offset', 0);
    if (this.#offset < 0) throw options.error('"offset" must not be negative.');
    const limit = options.integer('limit', DEFAULT_LIMIT);
    this.#wanted = limit < 0 ? Infinity : this.#offset + limit;
    this.#order = parseOrder(options, 'sort', contents) ?? BY_COUNT;
    this.#preliminaryOrder = parseOrder(options, 'prelim_sort', contents);
    this.#extraCandidates = Math.max(options.integer('overrequest', 0), 0);
    this.#wants = {
      numBuckets: options.boolean('numBuckets'),
      allBuckets: options.boolean('allBuckets'),
      missing: options.boolean('missing'),
    };
  }

  compute(domain: Docs, parent: Bucket): Value {
    const column = this.#column;
    const [from, to] = this.#range;
    let tally = tallyOf(column, domain);
    if (to - from < column.dictionary.size) tally = where(tally, (ordinal) => ordinal >= from && ordinal < to);
    if (this.#minCount <= 0) tally = withZeros(tally, this.#range, Infinity);
    const numBuckets = tally.ordinals.length;
    if (this.#minCount > 1) tally = where(tally, (_ordinal, count) => count >= this.#minCount);
    const candidates = this.#preliminaryOrder
      ? this.#top(tally, this.#preliminaryOrder, 0, this.#wanted + this.#extraCandidates, domain, parent)
      : tally;
    const shown = this.#top(candidates, this.#order, this.#offset, this.#wanted, domain, parent);
    this.counting.addBuckets(shown.ordinals.length);
    const select = (docs: Docs): Docs => withoutValue(column, docs);
    return {
      numBuckets: this.#wants.numBuckets ? new Long(numBuckets) : undefined,
      allBuckets: this.#wants.allBuckets ? this.contents.describe(this.#allBuckets(domain, parent)) : undefined,
      missing: this.#wants.missing ? this.contents.describe({ docs: select(domain), parent, select }) : undefined,
      buckets: this.#describe(shown, domain, parent),
    };
  }

  #top(
    tally: Tally,
    { by, isDescending }: BucketOrder,
    offset: number,
    end: number,
    domain: Docs,
    parent: Bucket,
  ): Tally {
    let ranks: Ranks = by === 'count' ? tally.counts : tally.ordinals;
    if (typeof by === 'function') {
      ranks = Float64Array.from(partition(this.#column, domain, tally), (docs, place) => {
        this.counting.searcher.deadline.check();
        const { rank } = by(this.#bucket(tally.ordinals[place], docs, parent));
        return Number.isNaN(rank) ? Infinity : rank;
      });
    }
    return atPlaces(tally, topPlaces(ranks, isDescending, tally.ordinals, end).subarray(offset));
  }

  #describe(shown: Tally, domain: Docs, parent: Bucket): Value[] {
    const parts = this.contents.needsDocs ? partition(this.#column, domain, shown) : undefined;
    return Array.from(shown.ordinals, (ordinal, place) => {
      const val = shownValue(this.#field, this.#column.dictionary.key(ordinal));
      const count = shown.counts[place];
      if (!parts || (count === 0 && !this.contents.processesEmpty)) return { val, count: new Long(count) };
      return this.contents.describe(this.#bucket(ordinal, parts[place], parent), new Map([['val', val]]));
    });
  }

  #bucket(ordinal: number, docs: Docs, parent: Bucket): Bucket {
    return {
      docs,
      parent,
      select: (others) => this.#having([ordinal, ordinal + 1], others),
      count: (others) => this.#counts(others).get(ordinal) ?? 0,
    };
  }

  #having(range: [from: number, to: number], docs: Docs): Docs {
    return new OrdinalRanges(this.#column, [range], this.counting.searcher.deadline).split(docs)[0];
  }

  #counts(docs: Docs): Map<number, number> {
    let found = this.#countsIn.get(docs);
    if (!found) this.#countsIn.set(docs, (found = countsByOrdinal(tallyOf(this.#column, docs))));
    return found;
  }

  /** All the buckets end to end: a document is there once for each of its values. */
  #allBuckets(domain: Docs, parent: Bucket): Bucket {
    const { ordinals, starts } = this.#column;
    const [from, to] = this.#range;
    const repeated = new IntList();
    for (const doc of domain) {
      const [first, end] = starts ? [starts[doc], starts[doc + 1]] : [doc, doc + 1];
      for (let at = first; at < end; at++) {
        if (ordinals[at] >= from && ordinals[at] < to && (at === first || ordinals[at] !== ordinals[at - 1]))
          repeated.push(doc);
      }
    }
    return { docs: repeated.view(), parent, select: (docs) => this.#having(this.#range, docs), isAllBuckets: true };
  }
}

export function termsFacet(counting: Counting, options: Options, contents: Contents): Facet {
  const facet = new TermsFacet(counting, options, contents);
  return (domain, parent) => facet.compute(domain, parent);
}
