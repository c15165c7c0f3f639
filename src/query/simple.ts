// The simple query parser. It has no syntax errors: what it cannot read, it skips.
import type { SchemaField } from '../schema/model.ts';
import { BooleanQuery, type Clause } from '../search/queries/boolean-query.ts';
import { MatchAllQuery, MatchNoneQuery } from '../search/queries/fixed-queries.ts';
import type { Query } from '../search/query.ts';
import { badRequest } from '../base/errors.ts';
import { withBoost } from './boolean.ts';
import { parseFieldBoosts } from './dismax/field-lists.ts';
import { fuzzyQuery, prefixQuery, valueQuery } from './field-query.ts';
import { checkClauseCount, checkDepth, forgiving } from './limits.ts';
import type { ParserRequest } from './model.ts';
import { requiresAllTerms } from './query-builder.ts';
import { textQuery, type TextOptions } from './text/text-query.ts';

type Operator = 'must' | 'should';

/** The name in `q.operators` that gives each character its meaning. `~` is FUZZY after a word and NEAR after a phrase. */
const OPERATOR_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '+': 'AND',
    '|': 'OR',
    '-': 'NOT',
    '*': 'PREFIX',
    '"': 'PHRASE',
    '(': 'PRECEDENCE',
    ')': 'PRECEDENCE',
    '\\': 'ESCAPE',
  }),
);
const WHITE_SPACE = ' \t\n\r';
const ENDS_WORD = `"|+()${WHITE_SPACE}`;
const DEFAULT_DISTANCE = 2;

/** Joins queries from left to right: no operator binds more tightly than another. */
class Chain {
  pending?: Operator;
  #operator?: Operator;
  #queries: Query[] = [];
  #depth = 0;

  constructor(
    private readonly defaultOperator: Operator,
    private readonly maxClauses: number,
  ) {}

  get query(): Query | undefined {
    const occur = this.#operator;
    return occur ? new BooleanQuery(this.#queries.map((query): Clause => ({ occur, query }))) : this.#queries.at(0);
  }

  setOperator(operator: Operator): void {
    if (this.#queries.length > 0) this.pending ??= operator;
  }

  add(query: Query): void {
    const operator = this.pending ?? this.defaultOperator;
    const earlier = operator === this.#operator ? undefined : this.query;
    if (earlier) {
      checkDepth(++this.#depth);
      this.#queries = [earlier];
      this.#operator = operator;
    }
    checkClauseCount(this.#queries.push(query), this.maxClauses);
    this.pending = undefined;
  }
}

function negated(query: Query): Query {
  return new BooleanQuery([
    { occur: 'mustNot', query },
    { occur: 'should', query: new MatchAllQuery() },
  ]);
}

class SimpleParser {
  readonly #enabled: ReadonlySet<string> | undefined;
  readonly #operator: Operator;
  readonly #fields: (readonly [SchemaField, number | undefined])[];
  #at = 0;

  constructor(
    private readonly text: string,
    private readonly request: ParserRequest,
  ) {
    const { params, context } = request;
    const names = params.get('q.operators')?.split(',');
    this.#enabled = names && new Set(names.map((name) => name.trim().toUpperCase()));
    this.#operator = requiresAllTerms(params, context) ? 'must' : 'should';
    const boosts = parseFieldBoosts([params.get('qf') || params.get('df', context.schema.defaultSearchField ?? '')]);
    if (boosts.size === 0) throw badRequest('The simple parser has no fields to search. Set qf or df.');
    this.#fields = [...boosts].map(([name, boost]) => [context.schema.field(name), boost]);
  }

  /** Reads up to `end`. */
  group(end: number, depth: number): Query | undefined {
    checkDepth(depth);
    const chain = new Chain(this.#operator, this.request.context.config.query.maxBooleanClauses);
    let isNegated = false;
    while (this.#at < end) {
      const mark = this.#markAt(this.#at);
      let query: Query | undefined;
      if (mark === '(' || mark === '"') {
        const closing = this.#closing(mark, end);
        if (closing === ++this.#at) chain.pending = undefined;
        if (closing !== undefined) query = mark === '(' ? this.#enclosed(closing, depth) : this.#phrase(closing, end);
      } else if (mark === '-' || this.#endsWord(this.#at)) {
        if (mark === '+' || mark === '|') chain.setOperator(mark === '+' ? 'must' : 'should');
        this.#at++;
      } else query = this.#word(end);
      if (query) chain.add(isNegated ? negated(query) : query);
      isNegated = mark === '-' && !isNegated;
    }
    return chain.query;
  }

  #allows(name: string): boolean {
    return this.#enabled?.has(name) ?? true;
  }

  /** The character, if it has a meaning. */
  #markAt(at: number): string | undefined {
    const character = this.text[at];
    const name = WHITE_SPACE.includes(character) ? 'WHITESPACE' : OPERATOR_NAMES.get(character);
    return name !== undefined && this.#allows(name) ? character : undefined;
  }

  #endsWord(at: number): boolean {
    const mark = this.#markAt(at);
    return mark !== undefined && ENDS_WORD.includes(mark);
  }

  #closing(opening: string, end: number): number | undefined {
    const closing = opening === '(' ? ')' : opening;
    for (let at = this.#at + 1, open = 1; at < end; at++) {
      const mark = this.#markAt(at);
      if (mark === '\\') at++;
      else if (mark === closing && --open === 0) return at;
      else if (mark === opening) checkDepth(++open);
    }
    return undefined;
  }

  #enclosed(closing: number, depth: number): Query | undefined {
    const query = this.group(closing, depth + 1);
    this.#at = closing + 1;
    return query;
  }

  #unescaped(from: number, to: number): string {
    const text = this.text.slice(from, to);
    return this.#allows('ESCAPE') ? text.replace(/\\(.?)/gs, '$1') : text;
  }

  /** The number after a `~`, if one stands here. */
  #distance(operator: string, end: number): number {
    if (this.#at >= end || this.text[this.#at] !== '~' || !this.#allows(operator)) return 0;
    const start = ++this.#at;
    while (this.#at < end && !this.#endsWord(this.#at)) this.#at++;
    const digits = this.text.slice(start, this.#at);
    return digits === '' ? DEFAULT_DISTANCE : /^\d{1,9}$/.test(digits) ? Number(digits) : 0;
  }

  #phrase(closing: number, end: number): Query | undefined {
    const phrase = this.#unescaped(this.#at, closing);
    this.#at = closing + 1;
    const slop = this.#distance('NEAR', end);
    return phrase === '' ? undefined : this.#analyzed(phrase, { isPhrase: true, slop });
  }

  #word(end: number): Query | undefined {
    const start = this.#at;
    let isPrefix = false;
    for (; this.#at < end && !this.#endsWord(this.#at); this.#at++) {
      if (this.#at > start && this.text[this.#at] === '~' && this.#allows('FUZZY')) break;
      const mark = this.#markAt(this.#at);
      isPrefix = mark === '*' && this.#at > start;
      if (mark === '\\') this.#at++;
    }
    const word = this.#unescaped(start, Math.min(this.#at, end));
    const edits = this.#distance('FUZZY', end);
    if (edits > 0) return this.#inFields((field) => fuzzyQuery(field, word, edits));
    if (isPrefix) return this.#inFields((field) => prefixQuery(field, field.type.multiTerm(word.slice(0, -1))));
    return this.#analyzed(word, { occur: this.#operator });
  }

  #analyzed(text: string, options: TextOptions): Query | undefined {
    const { context } = this.request;
    return this.#inFields((field) =>
      field.type.kind === 'text' ? textQuery(field, text, context, options) : valueQuery(field, text, context),
    );
  }

  #inFields(search: (field: SchemaField) => Query | undefined): Query | undefined {
    const queries = this.#fields.flatMap(([field, boost]) => {
      const query = forgiving(() => search(field));
      return query ? [withBoost(query, boost)] : [];
    });
    return queries.length > 1 ? BooleanQuery.anyOf(queries) : queries.at(0);
  }
}

export function parseSimple(request: ParserRequest): Query {
  const { text = '' } = request;
  if (text.trim() === '*') return new MatchAllQuery();
  return (
    new SimpleParser(text, request).group(text.length, 0) ?? new MatchNoneQuery('empty string passed to query parser')
  );
}
