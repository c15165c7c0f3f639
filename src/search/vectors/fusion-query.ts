import type { DocSet } from '../doc-set.ts';
import { type Explanation, match } from '../explanation.ts';
import { HitsQuery } from '../queries/hits-query.ts';
import type { Query } from '../query.ts';
import type { Searcher } from '../searcher.ts';
import { type Hit, topCollector } from '../top-docs.ts';

export interface Fusion {
  readonly parts: readonly { readonly query: Query; readonly weight: number }[];
  /** How many of each query's best documents count. */
  readonly depth: number;
  /** Added to each rank. The larger it is, the less the very first ranks stand out. */
  readonly offset: number;
}

/** Reciprocal rank fusion (Cormack, Clarke and Büttcher, 2009) joins rankings whose scores cannot be compared. */
export class FusionQuery extends HitsQuery {
  /** For each part, the rank of each of its documents. */
  #ranks: readonly ReadonlyMap<number, number>[] = [];

  constructor(
    private readonly fusion: Fusion,
    filters: readonly Query[],
  ) {
    super(filters);
  }

  find(searcher: Searcher, allowed: DocSet): Hit[] {
    const { parts, offset } = this.fusion;
    this.#ranks = parts.map(
      ({ query }) => new Map(this.#best(query, searcher, allowed).map(({ doc }, i) => [doc, i + 1])),
    );
    const scores = new Map<number, number>();
    this.#ranks.forEach((ranks, part) => {
      for (const [doc, rank] of ranks) scores.set(doc, (scores.get(doc) ?? 0) + parts[part].weight / (offset + rank));
    });
    return Array.from(scores, ([doc, score]) => ({ doc, score }));
  }

  #best(query: Query, searcher: Searcher, allowed: DocSet): Hit[] {
    const limit = this.fusion.depth;
    // A search for neighbours must know the filters before it chooses, or they would thin out what it found.
    if (query instanceof HitsQuery) {
      const hits = query.find(searcher, allowed.intersect(query.allowed(searcher)));
      return hits.sort((a, b) => b.score - a.score || a.doc - b.doc).slice(0, limit);
    }
    const collector = topCollector(searcher, { sort: [], limit, wantsScores: true });
    searcher.search(query, [collector], { filter: allowed });
    return collector.hits();
  }

  protected explainScore(score: number, doc: number): Explanation {
    const { parts, offset } = this.fusion;
    const shares = parts.flatMap(({ query, weight }, part) => {
      const rank = this.#ranks[part].get(doc);
      return rank ? match(weight / (offset + rank), `${weight} / (${offset} + rank ${rank}) in ${query}`) : [];
    });
    return match(score, 'reciprocal rank fusion, sum of:', shares);
  }

  override children(): readonly Query[] {
    return this.fusion.parts.map(({ query }) => query);
  }

  toString(): string {
    return `rrf(${this.children().join(', ')})`;
  }
}
