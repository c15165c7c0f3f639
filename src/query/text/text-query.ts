// Turns the tokens of a text into a query, as Lucene's QueryBuilder does.
import type { Analyzer } from '../../analysis/analyzer.ts';
import type { Token } from '../../analysis/token.ts';
import { badRequest } from '../../base/errors.ts';
import type { SchemaField } from '../../schema/model.ts';
import { BooleanQuery } from '../../search/queries/boolean-query.ts';
import { DisMaxQuery } from '../../search/queries/dismax-query.ts';
import { PhraseQuery } from '../../search/queries/phrase-query.ts';
import { SynonymQuery } from '../../search/queries/synonym-query.ts';
import { TermQuery } from '../../search/queries/term-query.ts';
import type { Query } from '../../search/query.ts';
import { withBoost } from '../boolean.ts';
import { checkClauseCount } from '../limits.ts';
import type { QueryContext } from '../model.ts';
import { TokenGraph } from './token-graph.ts';

export interface TextOptions {
  readonly isPhrase?: boolean;
  readonly slop?: number;
  /** How the positions of a text that is not a phrase combine; `should` if left out. */
  readonly occur?: 'must' | 'should';
  /** In place of the field's query analyzer. */
  readonly analyzer?: Analyzer;
}

function boostOf(token: Token): number {
  return token.boost ?? 1;
}

/** The tokens grouped by position. */
function stacksOf(tokens: readonly Token[]): Token[][] {
  const stacks: Token[][] = [];
  for (const token of tokens) {
    if (token.positionIncrement > 0 || stacks.length === 0) stacks.push([token]);
    else stacks[stacks.length - 1].push(token);
  }
  return stacks;
}

function synonymStyle({ type }: SchemaField): string | undefined {
  return type.args.get('synonymQueryStyle')?.toLowerCase();
}

function alternatives(field: SchemaField, queries: readonly Query[]): Query {
  return synonymStyle(field) === 'pick_best' ? new DisMaxQuery(queries, 0) : BooleanQuery.anyOf(queries);
}

function stackQuery(field: SchemaField, stack: readonly Token[]): Query {
  if (stack.length === 1) return withBoost(new TermQuery(field, stack[0].text), boostOf(stack[0]));
  if ((synonymStyle(field) ?? 'as_same_term') !== 'as_same_term') {
    return alternatives(
      field,
      stack.map((token) => stackQuery(field, [token])),
    );
  }
  return new SynonymQuery(
    field,
    stack.map((token) => ({ term: token.text, boost: boostOf(token) })),
  );
}

function phraseQuery(field: SchemaField, stacks: readonly Token[][], slop: number): Query {
  if (slop < 0) throw badRequest(`A phrase's slop cannot be negative, but is ${slop}.`);
  let position = -1;
  const slots = stacks.map((stack) => ({
    position: (position += stack[0].positionIncrement),
    terms: stack.map(({ text }) => text),
  }));
  const hasSynonyms = stacks.some((stack) => stack.length > 1);
  const boost = hasSynonyms ? 1 : stacks.reduce((product, [token]) => Math.fround(product * boostOf(token)), 1);
  return withBoost(new PhraseQuery(field, slots, slop), boost);
}

function linearQuery(field: SchemaField, tokens: readonly Token[], options: TextOptions): Query {
  const stacks = stacksOf(tokens);
  if (stacks.length === 1) return stackQuery(field, stacks[0]);
  if (options.isPhrase) return phraseQuery(field, stacks, options.slop ?? 0);
  return new BooleanQuery(
    stacks.map((stack) => ({ occur: options.occur ?? 'should', query: stackQuery(field, stack) })),
  );
}

function graphQuery(field: SchemaField, graph: TokenGraph, options: TextOptions): Query {
  if (options.isPhrase) return BooleanQuery.anyOf(graph.paths().map((path) => linearQuery(field, path, options)));
  const pathOptions: TextOptions = { occur: 'must', isPhrase: field.type.autoGeneratePhraseQueries };
  return new BooleanQuery(
    graph.sections().map((paths) => ({
      occur: options.occur ?? 'should',
      query: paths.every((path) => path.length === 1)
        ? stackQuery(field, paths.flat())
        : alternatives(
            field,
            paths.map((path) => linearQuery(field, path, pathOptions)),
          ),
    })),
  );
}

/** Undefined when analysis leaves no token. */
export function textQuery(
  field: SchemaField,
  text: string,
  context: QueryContext,
  options: TextOptions = {},
): Query | undefined {
  const { tokens } = (options.analyzer ?? field.type.queryAnalyzer).analyze(text);
  if (tokens.length === 0) return undefined;
  const { maxBooleanClauses } = context.config.query;
  if (!options.isPhrase) checkClauseCount(tokens.length, maxBooleanClauses);
  const isGraph =
    tokens.length > 1 &&
    tokens.some((token) => token.positionLength > 1) &&
    field.type.args.bool('enableGraphQueries', true);
  return isGraph
    ? graphQuery(field, new TokenGraph(tokens, maxBooleanClauses), options)
    : linearQuery(field, tokens, options);
}
