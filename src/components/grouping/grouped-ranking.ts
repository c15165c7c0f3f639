// The ranking of `group=true`. One pass finds every group's head; a second is made only for further members.
import type { DocumentList, Value } from '../../base/values.ts';
import { parseQuery } from '../../query/parse-query.ts';
import { type Collector, DocSetCollector } from '../../search/collect.ts';
import type { DocSet } from '../../search/doc-set.ts';
import { BestHeads } from '../../search/groups/best-heads.ts';
import { GroupSizes } from '../../search/groups/group-sizes.ts';
import { type HeadFinder, Heads } from '../../search/groups/heads.ts';
import { type GroupPage, Members } from '../../search/groups/members.ts';
import { SnapshotOrder } from '../../search/groups/snapshot-order.ts';
import { MatchAllQuery, MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import { isBestFirst } from '../../search/sort.ts';
import { type Hit, topCollector } from '../../search/top-docs.ts';
import type { Results, Search } from '../component.ts';
import { matchesOf, restrict, type Restriction } from '../matching.ts';
import { documentList } from '../ranking.ts';
import { type GroupKey, type GroupOptions, readGroupOptions } from './group-options.ts';

/** What one field, function or query adds to the answer. */
type Section = { ngroups?: number; groups?: Value[]; doclist?: DocumentList };

interface KeyCollectors {
  readonly key: GroupKey;
  readonly heads: HeadFinder;
  readonly sizes: GroupSizes;
}

/** Beyond this many groups it is quicker to keep the head of every one. */
const MOST_BEST_HEADS = 200;

function collectorsOf(
  key: GroupKey,
  { searcher, sort, start, rows, fields }: Search,
  needsAllHeads: boolean,
): KeyCollectors {
  const grouper = key.createGrouper();
  const heads =
    isBestFirst(sort) && !needsAllHeads && start + rows <= MOST_BEST_HEADS
      ? new BestHeads(grouper, Math.max(start + rows, 1))
      : new Heads(grouper, new SnapshotOrder(searcher, sort), fields.wantsScores);
  return { key, heads, sizes: new GroupSizes(grouper) };
}

class Grouping {
  readonly hits: Hit[] = [];
  isPartial = false;
  readonly options: GroupOptions;
  readonly restriction: Restriction;

  constructor(private readonly search: Search) {
    this.options = readGroupOptions(search);
    this.restriction = restrict(search, search.main.query, search.filters);
  }

  /** Runs the search, and says how many documents it matches. */
  pass(collectors: readonly Collector[], filter: DocSet | undefined = this.restriction.filter): number {
    const { searcher, stopAt } = this.search;
    const { matches, isPartial } = searcher.search(this.restriction.query, collectors, { filter, stopAt });
    this.isPartial ||= isPartial;
    return matches;
  }

  keySection({ key, heads, sizes }: KeyCollectors, matches: number): Section {
    const { start, rows, params } = this.search;
    const { offset, limit, isFlat } = this.options;
    const ngroups = params.bool('group.ngroups', false) ? heads.grouper.size : undefined;
    const top = heads.top(rows > 0 ? start + rows : 0);
    if (isFlat) return { ngroups, doclist: this.#flatten(this.#pages(heads, sizes, top, Math.max(limit, 1)), matches) };
    const shown = top.slice(start);
    const groups = this.#pages(heads, sizes, shown, limit > 0 ? offset + limit : 0).map(
      ({ hits, count, maxScore }, i) => ({
        groupValue: heads.grouper.isNullGroup(shown[i]) ? null : key.valueOf(heads.head(shown[i]).doc),
        doclist: this.#list(hits.slice(offset), count, offset, maxScore),
      }),
    );
    return { ngroups, groups };
  }

  querySection(text: string): Section {
    const { searcher, context, fields, start, rows } = this.search;
    const { sort, isFlat } = this.options;
    const [offset, limit] = isFlat ? [start, rows] : [this.options.offset, this.options.limit];
    const members = searcher.cachedDocSet(parseQuery(text, context).query ?? new MatchNoneQuery());
    const top = topCollector(searcher, { sort, limit: offset + limit, wantsScores: fields.wantsScores });
    const count = this.pass([top], this.restriction.filter?.intersect(members) ?? members);
    return { doclist: this.#list(top.hits().slice(offset), count, offset, count > 0 ? top.maxScore : NaN) };
  }

  /** The first document of each group among `docs`, by the order within groups. */
  headsAmong(key: GroupKey, { query, filter }: Restriction): DocSet {
    const { searcher } = this.search;
    const heads = new Heads(key.createGrouper(), new SnapshotOrder(searcher, this.options.sort), false);
    searcher.search(query, [heads], { filter });
    return heads.docSet(searcher.leaves);
  }

  #pages(heads: HeadFinder, sizes: GroupSizes, groups: readonly number[], depth: number): GroupPage[] {
    const { searcher, fields } = this.search;
    const { sort } = this.options;
    if (groups.length === 0 || depth === 0 || (depth === 1 && sort === this.search.sort)) {
      return groups.map((group) => ({
        count: sizes.of(group),
        maxScore: heads.maxScore(group),
        hits: depth === 0 ? [] : [heads.head(group)],
      }));
    }
    const members = new Members(heads.grouper, groups, new SnapshotOrder(searcher, sort), depth, fields.wantsScores);
    this.pass([members]);
    return groups.map((group) => members.page(group));
  }

  /** Here `start` and `rows` count documents, not groups. */
  #flatten(pages: readonly GroupPage[], matches: number): DocumentList {
    const { start, rows } = this.search;
    const hits: Hit[] = [];
    let maxScore = NaN;
    for (const page of pages) {
      if (!(maxScore > page.maxScore)) ({ maxScore } = page);
      for (const hit of page.hits) hits.push(hit);
      if (hits.length > start + rows) break;
    }
    return this.#list(hits.slice(start, start + rows), matches, start, maxScore);
  }

  #list(hits: readonly Hit[], numFound: number, start: number, maxScore: number): DocumentList {
    this.search.searcher.deadline.check();
    for (const hit of hits) this.hits.push(hit);
    return documentList(this.search, hits, numFound, start, maxScore);
  }
}

export function rankGroups(search: Search, needsMatches: boolean): Results {
  const { searcher, params } = search;
  const grouping = new Grouping(search);
  const { restriction, options } = grouping;
  const { keys, queries, isMain } = options;
  const truncatedBy = params.bool('group.truncate', false) ? keys.at(0) : undefined;

  const byKey = keys.map((key) => collectorsOf(key, search, key === truncatedBy));
  const collectors = byKey.flatMap(({ heads, sizes }): Collector[] => [heads, sizes]);
  const gathers = needsMatches && !truncatedBy && !(restriction.query instanceof MatchAllQuery);
  const gatherer = gathers ? new DocSetCollector(searcher.leaves) : undefined;
  const numFound = grouping.pass(gatherer ? [...collectors, gatherer] : collectors);
  const sections: [string, Section][] = [
    ...byKey.map((one): [string, Section] => [one.key.name, grouping.keySection(one, numFound)]),
    ...queries.map((text): [string, Section] => [text, grouping.querySection(text)]),
  ];

  const findMatches = (): DocSet => {
    if (!truncatedBy) return gatherer?.docSet() ?? matchesOf(searcher, restriction);
    const [{ heads }] = byKey;
    if (options.sort === search.sort && heads instanceof Heads) return heads.docSet(searcher.leaves);
    return grouping.headsAmong(truncatedBy, restriction);
  };
  let matches: DocSet | undefined;
  return {
    hits: grouping.hits,
    numFound,
    isPartial: grouping.isPartial,
    sections: isMain
      ? { response: sections[sections.length - 1][1].doclist }
      : { grouped: new Map(sections.map(([name, section]) => [name, { matches: numFound, ...section }])) },
    matches: () => (matches ??= findMatches()),
    truncate: truncatedBy && ((filter) => grouping.headsAmong(truncatedBy, { query: new MatchAllQuery(), filter })),
  };
}
