// `rq` scores the best documents of a search again with a second, costlier query.
import { badRequest } from '../base/errors.ts';
import { DocumentList } from '../base/values.ts';
import { parseQuery } from '../query/parse-query.ts';
import { type Reranking, RerankQuery, type Scale } from '../query/rerank-parser.ts';
import type { Collector } from '../search/collect.ts';
import { DocSet } from '../search/doc-set.ts';
import { type Explanation, match } from '../search/explanation.ts';
import type { Query } from '../search/query.ts';
import type { Searcher } from '../search/searcher.ts';
import type { Hit } from '../search/top-docs.ts';
import type { Results, Search } from './component.ts';
import { ReturnFields } from './fields/return-fields.ts';
import { documentList, rank } from './ranking.ts';

type Scores = ReadonlyMap<number, number>;

function scoresOf(searcher: Searcher, query: Query, hits: readonly Hit[]): Scores {
  const found = new Map<number, number>();
  const collector: Collector = {
    needsScores: true,
    collect({ base }, { docs, scores, size }) {
      for (let i = 0; i < size; i++) found.set(base + docs[i], scores[i]);
    },
  };
  searcher.search(query, [collector], {
    filter: DocSet.of(
      searcher.leaves,
      hits.map(({ doc }) => doc),
    ),
  });
  return found;
}

function scaled(scores: Scores, scale: Scale | undefined): Scores {
  if (!scale) return scores;
  const [least, most] = [Math.min, Math.max].map((pick) =>
    [...scores.values()].reduce((a, b) => pick(a, b), scores.values().next().value ?? 0),
  );
  const share = (score: number): number => (most === least ? 0.5 : (score - least) / (most - least));
  return new Map(
    [...scores].map(([doc, score]) => [doc, Math.fround(scale[0] + share(score) * (scale[1] - scale[0]))]),
  );
}

export function rerankingOf({ params, context }: Search): Reranking {
  const { query } = parseQuery(params.get('rq'), context);
  if (!(query instanceof RerankQuery))
    throw badRequest('Parameter rq must be a query such as {!rerank reRankQuery=…}.');
  if (params.has('cursorMark')) throw badRequest('A cursor cannot be used with rq. Page with start.');
  return query.reranking;
}

export function rerank(search: Search, needsMatches: boolean): Results {
  const { searcher, start, rows } = search;
  const { query, docs, combine, operator, weight, mainScale, scale } = rerankingOf(search);
  const fields = new ReturnFields(['score'], search.context);
  const results = rank({ ...search, start: 0, rows: Math.max(docs, start + rows), fields }, needsMatches);
  const first = scaled(new Map(results.hits.map(({ doc, score }) => [doc, score])), mainScale);
  const matched = scoresOf(searcher, query, results.hits.slice(0, docs));
  const isScaling = scale !== undefined || mainScale !== undefined;
  // When it scales, Solr takes a score of 0 for no match.
  const second = scaled(isScaling ? new Map([...matched].filter(([, score]) => score > 0)) : matched, scale);
  const scoreOf = (doc: number): number => {
    const [own = 0, added] = [first.get(doc), second.get(doc)];
    return added === undefined ? own : combine(own, added);
  };
  const all = results.hits.map((hit) => ({ ...hit, score: scoreOf(hit.doc), originalScore: hit.score }));
  const priority = ({ doc }: Hit): number => search.elevation?.priorities.get(doc) ?? 0;
  // Solr sorts scaled scores once more, with those of the page's documents that were not reranked.
  const best = all
    .splice(0, isScaling ? all.length : docs)
    .sort((a, b) => priority(b) - priority(a) || b.score - a.score || a.doc - b.doc);
  const hits = best.concat(all).slice(start, start + rows);
  const { response } = results.sections;
  const maxScore = response instanceof DocumentList ? (response.maxScore ?? 0) : 0;
  const [explainFirst, explainSecond] = [searcher.explainer(search.main.query), searcher.explainer(query)];
  const explain = (doc: number): Explanation => {
    const passes = [match(first.get(doc) ?? 0, 'first pass score', [explainFirst(doc)])];
    const added = second.get(doc);
    if (added !== undefined) passes.push(match(added, 'second pass score', [explainSecond(doc)]));
    const description = `combined first and second pass score, with operator ${operator} and weight ${weight}`;
    return match(scoreOf(doc), description, passes);
  };
  return {
    ...results,
    hits,
    explain,
    sections: { response: documentList(search, hits, results.numFound, start, maxScore) },
  };
}
