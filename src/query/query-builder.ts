// Gives the standard syntax its meaning. The lucene, dismax and edismax parsers differ in how they search a field.
import type { Analyzer } from '../analysis/analyzer.ts';
import { badRequest } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import type { SchemaField } from '../schema/model.ts';
import { BooleanQuery, type Clause as BooleanClause, type Occur } from '../search/queries/boolean-query.ts';
import { MatchAllQuery } from '../search/queries/fixed-queries.ts';
import { PhraseQuery } from '../search/queries/phrase-query.ts';
import { BoostQuery, CachedQuery, ConstantScoreQuery } from '../search/queries/wrapper-queries.ts';
import type { Query } from '../search/query.ts';
import {
  fuzzyQuery,
  prefixQuery,
  rangeQuery,
  regexpQuery,
  setQuery,
  valueQuery,
  wildcardQuery,
} from './field-query.ts';
import { checkClauseCount } from './limits.ts';
import type { QueryContext } from './model.ts';
import { parseSyntax } from './syntax/parse-syntax.ts';
import type { Clause, Group, Leaf } from './syntax/tree.ts';
import { textQuery } from './text/text-query.ts';

/** From this many values on, a filter looks them up as one set. */
const SMALLEST_SET = 17;

/** Fields whose value is a query, and the parser for it. */
export const MAGIC_FIELDS: ReadonlyMap<string, string> = new Map([
  ['_query_', 'lucene'],
  ['_val_', 'func'],
]);

export interface BuilderSettings {
  readonly defaultField?: string;
  readonly requiresAll: boolean;
  readonly splitsOnWhitespace: boolean;
  readonly allowsSubqueries: boolean;
  /** For phrases that give no slop of their own. */
  readonly phraseSlop?: number;
}

/** Whether `q.op`, or an old schema's default, is AND. */
export function requiresAllTerms(params: Params, { schema }: QueryContext): boolean {
  return (params.get('q.op') ?? schema.defaultOperator)?.toUpperCase() === 'AND';
}

export class QueryBuilder {
  constructor(
    protected readonly context: QueryContext,
    protected readonly settings: BuilderSettings,
  ) {}

  /** A text that analysis leaves nothing of gives an empty boolean query. */
  parse(text: string, isFilter: boolean = false): Query {
    const group = parseSyntax(text, this.settings.splitsOnWhitespace);
    return this.#group(group, undefined, isFilter) ?? new BooleanQuery([]);
  }

  protected get defaultOccur(): 'must' | 'should' {
    return this.settings.requiresAll ? 'must' : 'should';
  }

  /** Searches the named field, or else the default one. */
  protected search(name: string | undefined, leaf: Leaf): Query | undefined {
    const fieldName = name ?? this.settings.defaultField;
    if (fieldName === undefined) {
      throw badRequest('The query names no field, and there is no default field. Write field:value, or set df.');
    }
    const defaultType = this.settings.allowsSubqueries ? MAGIC_FIELDS.get(fieldName) : undefined;
    if (defaultType !== undefined && (leaf.kind === 'words' || leaf.kind === 'phrase')) {
      return this.context.subquery(leaf.kind === 'words' ? leaf.words.join(' ') : leaf.text, { defaultType }).query;
    }
    return this.searchField(this.context.schema.field(fieldName), leaf);
  }

  protected searchField(field: SchemaField, leaf: Leaf): Query | undefined {
    const { context } = this;
    switch (leaf.kind) {
      case 'words':
        return field.type.kind === 'text'
          ? this.#text(field, leaf.words.join(' '), false)
          : this.values(field, leaf.words);
      case 'phrase': {
        const query =
          field.type.kind === 'text' ? this.#text(field, leaf.text, true) : valueQuery(field, leaf.text, context);
        return query instanceof PhraseQuery && leaf.slop !== undefined
          ? new PhraseQuery(field, query.slots, leaf.slop)
          : query;
      }
      case 'prefix':
        return prefixQuery(field, field.type.multiTerm(leaf.text));
      case 'wildcard':
        return wildcardQuery(field, leaf.pattern);
      case 'regexp':
        return regexpQuery(field, leaf.pattern);
      case 'fuzzy':
        return fuzzyQuery(field, leaf.text, leaf.similarity);
      case 'range':
        return rangeQuery(field, leaf, context);
    }
  }

  /** Plain words on a field that is not analyzed. As in Solr, any one of them will do, whatever `q.op` says. */
  protected values(field: SchemaField, words: readonly string[]): Query | undefined {
    checkClauseCount(words.length, this.context.config.query.maxBooleanClauses);
    const queries = words.map((word) => valueQuery(field, word, this.context));
    return queries.length === 1 ? queries[0] : BooleanQuery.anyOf(queries);
  }

  protected analyzerOf(field: SchemaField): Analyzer {
    return field.type.queryAnalyzer;
  }

  /** The clauses that the query for a run of plain words adds to its group. */
  protected clausesOfRun(query: Query): readonly Query[] {
    return [query];
  }

  protected combine(clauses: readonly BooleanClause[]): Query {
    return new BooleanQuery(clauses);
  }

  #text(field: SchemaField, text: string, isQuoted: boolean): Query | undefined {
    const { splitsOnWhitespace, phraseSlop } = this.settings;
    return textQuery(field, text, this.context, {
      isPhrase: isQuoted || (splitsOnWhitespace && field.type.autoGeneratePhraseQueries),
      slop: phraseSlop,
      occur: this.defaultOccur,
      analyzer: this.analyzerOf(field),
    });
  }

  #occurOf({ conjunction, modifier }: Clause): Occur {
    if (modifier === '-') return 'mustNot';
    if (this.settings.requiresAll) return conjunction === 'OR' ? 'should' : 'must';
    return modifier === '+' || conjunction === 'AND' ? 'must' : 'should';
  }

  #group(group: Group, outerField: string | undefined, isFilter: boolean): Query | undefined {
    const set = isFilter ? this.#asSet(group, outerField) : undefined;
    if (set) return set;
    const clauses: { occur: Occur; query: Query }[] = [];
    for (const clause of group.clauses) {
      const previous = clauses.at(-1);
      if (previous && previous.occur !== 'mustNot') {
        if (clause.conjunction === 'AND') previous.occur = 'must';
        else if (clause.conjunction === 'OR' && this.settings.requiresAll) previous.occur = 'should';
      }
      const query = this.#clause(clause, clause.field ?? outerField, isFilter || clause.modifier === '-');
      if (!query) continue;
      const occur = this.#occurOf(clause);
      const isRun = clause.node.kind === 'words' && clause.node.words.length > 1;
      for (const part of isRun ? this.clausesOfRun(query) : [query]) clauses.push({ occur, query: part });
      checkClauseCount(clauses.length, this.context.config.query.maxBooleanClauses);
    }
    if (clauses.length === 0) return undefined;
    // Solr 4, whose schemas have a default operator, dropped spare brackets under AND too: `(-a)` is `-a`.
    const [{ node, modifier }] = group.clauses;
    const isSpare =
      group.clauses.length === 1 && node.kind === 'group' && !modifier && this.context.schema.defaultOperator;
    return clauses.length === 1 && (clauses[0].occur === 'should' || isSpare)
      ? clauses[0].query
      : this.combine(clauses);
  }

  /** One set for a long list of alternative values of one field that is not analyzed. */
  #asSet({ clauses }: Group, outerField: string | undefined): Query | undefined {
    const nameOf = (clause: Clause): string => clause.field ?? outerField ?? this.settings.defaultField ?? '';
    const field = this.context.schema.find(nameOf(clauses[0]));
    if (!field || field.type.kind === 'text') return undefined;
    const values: string[] = [];
    for (const [index, clause] of clauses.entries()) {
      const { node, conjunction, modifier } = clause;
      const isAlternative = index === 0 || conjunction === 'OR' || (!conjunction && !this.settings.requiresAll);
      if (!isAlternative || modifier || nameOf(clause) !== field.name) return undefined;
      if (node.kind === 'phrase') values.push(node.text);
      else if (node.kind === 'words') for (const word of node.words) values.push(word);
      else return undefined;
    }
    return values.length < SMALLEST_SET ? undefined : setQuery(field, values, this.context);
  }

  #clause({ node, boost }: Clause, field: string | undefined, isFilter: boolean): Query | undefined {
    const query = this.#node(node, field, isFilter);
    if (!query || !boost) return query;
    if (boost.value < 0) throw badRequest(`A boost cannot be negative, but is ${boost.value}.`);
    return new BoostQuery(boost.isConstant ? new ConstantScoreQuery(query) : query, boost.value);
  }

  #node(node: Clause['node'], field: string | undefined, isFilter: boolean): Query | undefined {
    switch (node.kind) {
      case 'group':
        return this.#group(node, field, isFilter);
      case 'filter': {
        const query = this.#group(node.group, field, true);
        return query && new CachedQuery(query);
      }
      case 'nested':
        if (!this.settings.allowsSubqueries) throw badRequest('Subqueries are not allowed here. Add _query_ to uf.');
        return this.context.subquery(node.text, { isFilter }).query;
      default: {
        const isEverything = node.kind === 'wildcard' && node.pattern === '*' && (field ?? '*') === '*';
        return isEverything ? new MatchAllQuery() : this.search(field, node);
      }
    }
  }
}
