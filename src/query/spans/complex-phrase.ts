// The standard syntax, with wildcards, fuzzy words, ranges and alternatives inside phrases.
import { badRequest } from '../../base/errors.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import type { SchemaField } from '../../schema/model.ts';
import { BooleanQuery, type Clause } from '../../search/queries/boolean-query.ts';
import { FuzzyQuery } from '../../search/queries/fuzzy-query.ts';
import { MultiTermQuery } from '../../search/queries/multi-term-query.ts';
import { SynonymQuery } from '../../search/queries/synonym-query.ts';
import { TermQuery } from '../../search/queries/term-query.ts';
import type { Query } from '../../search/query.ts';
import { SpanQuery } from '../../search/spans/span-query.ts';
import { spanNear, spanOr, type SpanPattern, spanTerm } from '../../search/spans/spans.ts';
import { withoutBoost } from '../boolean.ts';
import { checkClauseCount } from '../limits.ts';
import type { ParserRequest, QueryContext } from '../model.ts';
import { type BuilderSettings, QueryBuilder, requiresAllTerms } from '../query-builder.ts';
import type { Leaf } from '../syntax/tree.ts';
import { expandTerms } from './expand-terms.ts';

const isWanted = ({ occur }: Clause): boolean => occur !== 'mustNot';

class ComplexPhraseBuilder extends QueryBuilder {
  constructor(
    context: QueryContext,
    settings: BuilderSettings,
    private readonly isOrdered: boolean,
  ) {
    super(context, settings);
  }

  protected override searchField(field: SchemaField, leaf: Leaf): Query | undefined {
    if (leaf.kind !== 'phrase' || field.type.kind !== 'text' || leaf.text.trim() === '') {
      return super.searchField(field, leaf);
    }
    const settings = { ...this.settings, defaultField: field.name, requiresAll: false };
    const contents = new QueryBuilder(this.context, settings).parse(leaf.text);
    if (contents instanceof MultiTermQuery) {
      return BooleanQuery.anyOf(this.#terms(field, contents).map((term) => new TermQuery(field, term)));
    }
    if (!(contents instanceof BooleanQuery)) return contents;
    const { clauses } = contents;
    const slop = leaf.slop ?? 0;
    const all = clauses.map(({ query }) => this.#pattern(field, query));
    const wanted = all.filter((_, i) => isWanted(clauses[i]));
    // An unwanted word leaves room for any other in its place.
    const include = spanNear(wanted, slop + all.length - wanted.length, this.isOrdered);
    if (wanted.length === all.length) return new SpanQuery(field, include);
    return new SpanQuery(field, { kind: 'not', include, exclude: spanNear(all, slop, this.isOrdered) });
  }

  #pattern(field: SchemaField, boosted: Query): SpanPattern {
    const query = withoutBoost(boosted);
    if (!(query instanceof BooleanQuery)) return spanOr(this.#terms(field, query).map(spanTerm));
    const anyOf = (clauses: readonly Clause[]): SpanPattern =>
      spanOr(clauses.map((clause) => this.#pattern(field, clause.query)));
    const include = anyOf(query.clauses.filter(isWanted));
    const unwanted = query.clauses.filter((clause) => !isWanted(clause));
    return unwanted.length === 0 ? include : { kind: 'not', include, exclude: anyOf(unwanted) };
  }

  #terms(field: SchemaField, query: Query): string[] {
    const { searcher, config } = this.context;
    if ('field' in query && (query.field as SchemaField).name === field.name) {
      if (query instanceof TermQuery) return [query.term];
      if (query instanceof SynonymQuery) return query.terms.map(({ term }) => term);
      if (query instanceof FuzzyQuery) return query.expand(searcher).map(({ term }) => term);
      if (query instanceof MultiTermQuery) {
        return expandTerms(query, searcher, (count) => checkClauseCount(count, config.query.maxBooleanClauses));
      }
    }
    throw badRequest(`A phrase on ${field.name} can hold only words and patterns of that field, not ${query}.`);
  }
}

export function parseComplexPhrase({ text, localParams, params, context }: ParserRequest): Query | undefined {
  if (!text) return undefined;
  const settings = {
    defaultField: params.get('df') ?? context.schema.defaultSearchField,
    requiresAll: requiresAllTerms(params, context),
    splitsOnWhitespace: true,
    allowsSubqueries: false,
  };
  const name = localParams.get('type') ?? params.get('defType');
  const declared = paramsOf(context.config.plugins('queryParser').find((plugin) => plugin.name === name)?.args);
  return new ComplexPhraseBuilder(context, settings, localParams.bool('inOrder', declared.bool('inOrder', true))).parse(
    text,
  );
}
