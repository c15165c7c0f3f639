// The leaves of a query, as things to look for in a text.
import type { SchemaField } from '../../../schema/model.ts';
import { BooleanQuery } from '../../../search/queries/boolean-query.ts';
import { FuzzyQuery } from '../../../search/queries/fuzzy-query.ts';
import { MultiTermQuery, TermRangeQuery } from '../../../search/queries/multi-term-query.ts';
import { PhraseQuery } from '../../../search/queries/phrase-query.ts';
import { SynonymQuery } from '../../../search/queries/synonym-query.ts';
import { TermQuery } from '../../../search/queries/term-query.ts';
import { BoostQuery } from '../../../search/queries/wrapper-queries.ts';
import type { Query } from '../../../search/query.ts';
import { SpanQuery } from '../../../search/spans/span-query.ts';
import { termsOf } from '../../../search/spans/spans.ts';
import type { FieldRequest } from '../model.ts';
import { isWithinEdits } from './edits.ts';

export type TermTest = (term: string) => boolean;

export interface Target {
  readonly query: Query;
  readonly field: SchemaField;
  readonly boost: number;
  /** Undefined for a prefix, wildcard, range or the like. */
  readonly terms?: readonly string[];
  readonly accepts: TermTest;
}

function listedTerms(query: TermQuery | SynonymQuery | PhraseQuery | SpanQuery): string[] {
  if (query instanceof TermQuery) return [query.term];
  if (query instanceof SynonymQuery) return query.terms.map(({ term }) => term);
  return query instanceof PhraseQuery ? query.slots.flatMap((slot) => slot.terms) : termsOf(query.pattern);
}

export function targetOf(query: Query, boost: number = 1): Target | undefined {
  if (
    query instanceof TermQuery ||
    query instanceof SynonymQuery ||
    query instanceof PhraseQuery ||
    query instanceof SpanQuery
  ) {
    const terms = listedTerms(query);
    return { query, field: query.field, boost, terms, accepts: (term) => terms.includes(term) };
  }
  if (query instanceof MultiTermQuery)
    return { query, field: query.field, boost, accepts: (term) => query.matches(term) };
  if (query instanceof FuzzyQuery)
    return { query, field: query.field, boost, accepts: (term) => isWithinEdits(query, term) };
  return undefined;
}

/** The leaves that lead to a match, in order; with `withNegated`, also those that prevent one. */
export function targetsOf(query: Query, withNegated: boolean = false, boost: number = 1): Target[] {
  const target = targetOf(query, boost);
  if (target) return [target];
  const children =
    withNegated && query instanceof BooleanQuery ? query.clauses.map((clause) => clause.query) : query.children();
  const childBoost = query instanceof BoostQuery ? Math.fround(boost * query.boost) : boost;
  return children.flatMap((child) => targetsOf(child, withNegated, childBoost));
}

/** The leaves for highlighters that take a query apart. As in Solr, they mark no ranges. */
export function separateTargets({ query, acceptsField }: FieldRequest): Target[] {
  return targetsOf(query).filter(
    (target) => acceptsField(target.field.name) && !(target.query instanceof TermRangeQuery),
  );
}

const MOST_EXPANSIONS = 1024;

/** The terms of the index that a pattern stands for, each as a target of its own. */
export function expand({ query, field, boost }: Target, { searcher }: FieldRequest): Target[] {
  const single = (term: string, share: number = 1): Target[] =>
    targetsOf(new TermQuery(field, term), false, Math.fround(boost * share));
  if (query instanceof FuzzyQuery)
    return query.expand(searcher).flatMap(({ term, similarity }) => single(term, similarity));
  const terms = new Set<string>();
  for (const { segment } of searcher.leaves) {
    const cursor = segment.terms(field.name)?.cursor();
    if (cursor && query instanceof MultiTermQuery)
      query.forEachTerm(cursor, () => terms.add(cursor.term()), searcher.deadline);
  }
  return [...terms]
    .sort()
    .slice(0, MOST_EXPANSIONS)
    .flatMap((term) => single(term));
}

/** The leaves for the original and fastVector highlighters. With patterns switched off, fuzzy terms still count. */
export function classicTargets(request: FieldRequest): Target[] {
  const { params } = request;
  const targets = separateTargets(request);
  if (params.bool('hl.usePhraseHighlighter', true) && params.bool('hl.highlightMultiTerm', true)) return targets;
  return targets.flatMap((target) =>
    target.query instanceof FuzzyQuery ? expand(target, request) : target.terms ? target : [],
  );
}

/** Whether any of the targets has a use for a term. */
export function anyTarget(targets: readonly Target[]): TermTest {
  const terms = new Set(targets.flatMap((target) => target.terms ?? []));
  const patterns = targets.filter((target) => !target.terms);
  return (term) => terms.has(term) || patterns.some(({ accepts }) => accepts(term));
}
