// Solr's `parsedquery`: much as Lucene prints a query, but with readable terms and the classes of the parts.
import { formatFloat, textOf } from '../../base/value-text.ts';
import { BoostedQuery, FunctionQuery, FunctionRangeQuery } from '../../search/functions/function-queries.ts';
import { ToChildQuery, ToParentQuery } from '../../search/queries/block-join-queries.ts';
import { BooleanQuery, type Occur } from '../../search/queries/boolean-query.ts';
import { ColumnRangeQuery, ExistsQuery } from '../../search/queries/column-queries.ts';
import { DisMaxQuery } from '../../search/queries/dismax-query.ts';
import { MatchAllQuery, MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import { GraphQuery, JoinQuery } from '../../search/queries/join-queries.ts';
import { TermRangeQuery, TermSetQuery } from '../../search/queries/multi-term-query.ts';
import { describeNumberRange } from '../../search/queries/number-range-text.ts';
import { PhraseQuery } from '../../search/queries/phrase-query.ts';
import { RegexpQuery } from '../../search/queries/regexp-query.ts';
import { SynonymQuery } from '../../search/queries/synonym-query.ts';
import { TermQuery } from '../../search/queries/term-query.ts';
import { BoostQuery, CachedQuery } from '../../search/queries/wrapper-queries.ts';
import type { Query } from '../../search/query.ts';
import { NearestQuery } from '../../search/vectors/vector-queries.ts';

const SIGNS: Readonly<Record<Occur, string>> = { must: '+', filter: '+', should: '', mustNot: '-' };

const SOLR_CLASSES: ReadonlyMap<unknown, string> = new Map<unknown, string>([
  [BoostedQuery, 'FunctionScoreQuery'],
  [CachedQuery, 'FilterQuery'],
  [DisMaxQuery, 'DisjunctionMaxQuery'],
  [FunctionQuery, 'FunctionQuery'],
  [FunctionRangeQuery, 'FunctionRangeQuery'],
  [GraphQuery, 'GraphQuery'],
  [JoinQuery, 'JoinQuery'],
  [MatchAllQuery, 'MatchAllDocsQuery'],
  [MatchNoneQuery, 'MatchNoDocsQuery'],
  [PhraseQuery, 'PhraseQuery'],
  [RegexpQuery, 'RegexpQuery'],
  [SynonymQuery, 'SynonymQuery'],
  [TermRangeQuery, 'SolrRangeQuery'],
  [TermSetQuery, 'TermInSetQuery'],
  [ToChildQuery, 'ToChildBlockJoinQuery'],
  [ToParentQuery, 'AllParentsAware'],
]);

function classOf(query: Query): string | undefined {
  if (query instanceof PhraseQuery && query.slots.some(({ terms }) => terms.length > 1)) return 'MultiPhraseQuery';
  if (query instanceof NearestQuery) return query.className;
  if (query instanceof ColumnRangeQuery) return describeNumberRange(query.field, query.range).className;
  if (query instanceof ExistsQuery) return `${query.field.docValues ? 'DocValues' : 'Norms'}FieldExistsQuery`;
  return SOLR_CLASSES.get(query.constructor);
}

export function formatParsedQuery(query: Query, isOperand: boolean = false): string {
  if (query instanceof BoostQuery) return `${formatParsedQuery(query.query, true)}^${formatFloat(query.boost)}`;
  if (query instanceof TermQuery && query.field.type.kind !== 'text' && query.field.type.hasTerms) {
    const { name, type } = query.field;
    return `${name}:${textOf(type.display(type.fromTerm(query.term)))}`;
  }
  if (query instanceof BooleanQuery) {
    const text = query.clauses.map((clause) => SIGNS[clause.occur] + formatParsedQuery(clause.query, true)).join(' ');
    if (query.minShouldMatch > 0) return `(${text})~${query.minShouldMatch}`;
    return isOperand ? `(${text})` : text;
  }
  const className = classOf(query);
  return className === undefined ? `${query}` : `${className}(${query})`;
}
