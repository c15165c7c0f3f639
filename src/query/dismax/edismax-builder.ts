import type { Analyzer } from '../../analysis/analyzer.ts';
import { badRequest } from '../../base/errors.ts';
import type { SchemaField } from '../../schema/model.ts';
import { BooleanQuery, type Clause } from '../../search/queries/boolean-query.ts';
import { DisMaxQuery } from '../../search/queries/dismax-query.ts';
import { MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import { PhraseQuery } from '../../search/queries/phrase-query.ts';
import { BoostQuery } from '../../search/queries/wrapper-queries.ts';
import type { Query } from '../../search/query.ts';
import { makeQueryable, withBoost, withoutBoost } from '../boolean.ts';
import { valueQuery } from '../field-query.ts';
import { forgiving } from '../limits.ts';
import type { QueryContext } from '../model.ts';
import { type BuilderSettings, MAGIC_FIELDS, QueryBuilder } from '../query-builder.ts';
import type { Leaf } from '../syntax/tree.ts';
import type { FieldBoosts } from './field-lists.ts';
import { withMinShouldMatch } from './min-should-match.ts';

const STOP_FILTER = 'StopFilterFactory';

export interface EdismaxSettings extends BuilderSettings {
  readonly fields: FieldBoosts;
  /** Must be free of cycles. */
  readonly aliases: ReadonlyMap<string, FieldBoosts>;
  readonly tie: number;
  /** For the several tokens that one field makes of a text. */
  readonly minShouldMatch: string;
  /** Skips a stop filter that only the query analyzer has. */
  readonly keepsStopWords: boolean;
  /** Drops what analysis reduces to one term, as phrase boosts do. */
  readonly onlyPhrases: boolean;
}

function haveSameShape(a: Query, b: Query): boolean {
  if (!(a instanceof BooleanQuery && b instanceof BooleanQuery)) return a.constructor === b.constructor;
  return (
    a.clauses.length === b.clauses.length &&
    a.clauses.every(({ occur, query }, i) => occur === b.clauses[i].occur && haveSameShape(query, b.clauses[i].query))
  );
}

/** When all fields cut a run of words alike, each word gets its own choice of the best field. */
function byWord(perField: readonly Query[], tie: number): Query | undefined {
  const booleans = perField.map(withoutBoost).filter((query) => query instanceof BooleanQuery);
  if (booleans.length < perField.length || !booleans.every((query) => haveSameShape(query, booleans[0])))
    return undefined;
  const boosts = perField.map((query) => (query instanceof BoostQuery ? query.boost : undefined));
  const wordQuery = (word: number): Query =>
    new DisMaxQuery(
      booleans.map(({ clauses }, field) => withBoost(clauses[word].query, boosts[field])),
      tie,
    );
  return BooleanQuery.anyOf(booleans[0].clauses.map((_, word) => wordQuery(word)));
}

export class EdismaxBuilder extends QueryBuilder {
  constructor(
    context: QueryContext,
    protected override readonly settings: EdismaxSettings,
  ) {
    super(context, settings);
  }

  protected override search(name: string | undefined, leaf: Leaf): Query | undefined {
    const { fields, aliases, tie } = this.settings;
    const targets = name === undefined ? fields : aliases.get(name);
    if (!targets) return this.#searchReal(name ?? '', leaf);
    if (leaf.kind === 'regexp') throw badRequest('A regular expression needs a field.');
    const queries: Query[] = [];
    for (const [target, boost] of targets) {
      const query = target === name ? this.#searchReal(name, leaf) : this.search(target, leaf);
      if (query) queries.push(withBoost(query, boost));
    }
    if (queries.length === 0) return undefined;
    const isRun = leaf.kind === 'words' && leaf.words.length > 1;
    return (isRun ? byWord(queries, tie) : undefined) ?? new DisMaxQuery(queries, tie);
  }

  #searchReal(name: string, leaf: Leaf): Query | undefined {
    const { onlyPhrases, minShouldMatch } = this.settings;
    // An unknown field fails the whole parse, so that the text is read again as plain words.
    if (!onlyPhrases && !MAGIC_FIELDS.has(name)) this.context.schema.field(name);
    const query = forgiving(() => super.search(name, leaf));
    if (query instanceof BooleanQuery) return leaf.kind === 'words' ? withMinShouldMatch(query, minShouldMatch) : query;
    return onlyPhrases && !(query instanceof PhraseQuery) ? undefined : query;
  }

  protected override values(field: SchemaField, words: readonly string[]): Query | undefined {
    const queries = words.map((word) => forgiving(() => valueQuery(field, word, this.context)));
    if (words.length === 1) return queries[0];
    // A word that the field cannot take keeps its place, so that mm counts it.
    return new BooleanQuery(queries.map((query = new MatchNoneQuery()) => ({ occur: this.defaultOccur, query })));
  }

  protected override analyzerOf({ type }: SchemaField): Analyzer {
    const { queryAnalyzer, indexAnalyzer } = type;
    if (!this.settings.keepsStopWords || indexAnalyzer.steps.some(({ className }) => className === STOP_FILTER)) {
      return queryAnalyzer;
    }
    return queryAnalyzer.without?.(STOP_FILTER) ?? queryAnalyzer;
  }

  protected override clausesOfRun(query: Query): readonly Query[] {
    const isByWord =
      query instanceof BooleanQuery &&
      query.clauses.every((word) => word.occur === 'should' && word.query instanceof DisMaxQuery);
    return isByWord ? query.clauses.map((word) => word.query) : [query];
  }

  protected override combine(clauses: readonly Clause[]): Query {
    return makeQueryable(super.combine(clauses));
  }
}
