import { badRequest } from '../../base/errors.ts';
import { limits } from '../../base/limits.ts';
import type { Params } from '../../base/params.ts';
import { makeQueryable } from '../../query/boolean.ts';
import { splitLocalParams } from '../../query/local-params.ts';
import type { Clock, Schema } from '../../schema/model.ts';
import { DocSet } from '../../search/doc-set.ts';
import type { Searcher } from '../../search/searcher.ts';
import type { Results, Search } from '../component.ts';
import { matchesExcluding } from '../matching.ts';
import { type Docs, docsOf, withoutValue } from './docs.ts';
import { countedColumn } from './fields.ts';
import { tallyOf } from './tally.ts';

/** One value of a parameter such as `facet.field`, with its local parameters read. */
export interface FacetParam {
  readonly given: string;
  /** What follows the local parameters. */
  readonly text: string;
  readonly localParams: Params;
  /** The local parameters over those of the request. */
  readonly params: Params;
  /** Its name in the answer. */
  readonly key: string;
  readonly tags: readonly string[];
  readonly excludedTags: readonly string[];
}

/** Splits at the commas that no backslash escapes, and leaves out empty items. */
export function splitList(text: string): string[] {
  return (text.match(/(?:\\[^]?|[^\\,])+/g) ?? []).map((item) => item.replace(/\\([^])/g, '$1'));
}

/** What the facets and statistics of one request share. */
export class Counting {
  readonly searcher: Searcher;
  readonly schema: Schema;
  readonly clock: Clock;
  readonly #docsByTags = new Map<string, Docs>();
  #buckets = 0;

  constructor(
    readonly search: Search,
    private readonly results: Results,
  ) {
    this.searcher = search.searcher;
    this.schema = search.context.schema;
    this.clock = search.context.clock;
  }

  /** The matches, as they would be without the queries and filters that have one of these tags. */
  docs(excludedTags: readonly string[] = []): Docs {
    const key = excludedTags.join();
    let docs = this.#docsByTags.get(key);
    if (!docs) {
      docs = docsOf(key === '' ? this.results.matches() : matchesExcluding(this.search, this.results, excludedTags));
      this.#docsByTags.set(key, docs);
    }
    return docs;
  }

  /** All the documents that a query matches. */
  matching(text: string): DocSet {
    const { query } = this.search.context.subquery(text, { isFilter: true });
    return query ? this.searcher.cachedDocSet(makeQueryable(query)) : DocSet.of(this.searcher.leaves, []);
  }

  #readParam(given: string): FacetParam {
    const { localParams, text } = splitLocalParams(given, this.search.params);
    return {
      given,
      text,
      localParams,
      params: localParams.withDefaults(this.search.params),
      key: localParams.get('key', text),
      tags: splitList(localParams.get('tag', '')),
      excludedTags: splitList(localParams.get('ex', '')),
    };
  }

  /** The distinct values of a request parameter. */
  readParams(name: string): FacetParam[] {
    return Array.from(new Set(this.search.params.getAll(name)), (given) => this.#readParam(given));
  }

  /** With `group.facet`, what counts the groups among some documents. Those without a value are one group. */
  groupCounter(params: Params): ((docs: Docs) => number) | undefined {
    if (!params.bool('group.facet', false)) return undefined;
    const name = params.get('group.field');
    if (name === undefined) throw badRequest('group.facet counts groups, so it needs group=true and a group.field.');
    const groups = countedColumn(this.searcher, this.schema.field(name));
    return (docs) => tallyOf(groups, docs).ordinals.length + Math.min(withoutValue(groups, docs).length, 1);
  }

  /** Call before making buckets: it bounds the time and the size of the answer. */
  addBuckets(count: number): void {
    this.searcher.deadline.check();
    this.#buckets += count;
    if (this.#buckets > limits.buckets) {
      throw badRequest(`The facets have more than ${limits.buckets} buckets in all. Lower their limits or nest fewer.`);
    }
  }
}
