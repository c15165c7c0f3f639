import { badRequest } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import { MatchNoneQuery } from '../search/queries/fixed-queries.ts';
import { Query, type Weight } from '../search/query.ts';
import { chosen } from './choices.ts';
import type { ParserRequest } from './model.ts';

const DEFAULT_DOCS = 200;
const DEFAULT_WEIGHT = 2;

type Combiner = (first: number, second: number) => number;
export type Scale = readonly [lowest: number, highest: number];

const OPERATORS: ReadonlyMap<string, Combiner> = new Map<string, Combiner>([
  ['add', (first, second) => first + second],
  ['multiply', (first, second) => first * second],
  ['replace', (_first, second) => second],
]);

export interface Reranking {
  readonly query: Query;
  readonly docs: number;
  /** The new score of a document that `query` matches. */
  readonly combine: Combiner;
  readonly weight: number;
  readonly operator: string;
  readonly mainScale?: Scale;
  readonly scale?: Scale;
}

/** What `rq` holds. It changes the order of another query's matches, and has none of its own. */
export class RerankQuery extends Query {
  constructor(readonly reranking: Reranking) {
    super();
  }

  weight(): Weight {
    throw badRequest('{!rerank} belongs in the parameter rq.');
  }

  toString(): string {
    return `{!rerank reRankQuery='${this.reranking.query}' reRankDocs=${this.reranking.docs}}`;
  }
}

function scaleOf(localParams: Params, name: string): Scale | undefined {
  const text = localParams.get(name);
  if (text === undefined) return undefined;
  const ends = /^(\d+)-(\d+)$/.exec(text);
  if (!ends) throw badRequest(`Parameter ${name} must be two whole numbers, such as 0-1, but is "${text}".`);
  return [Number(ends[1]), Number(ends[2])];
}

export function parseRerank({ localParams, context }: ParserRequest): Query {
  const text = localParams.get('reRankQuery', '');
  if (text.trim() === '') throw badRequest('Missing required parameter: reRankQuery');
  const operator = localParams.get('reRankOperator', 'add');
  const operate = chosen('reRankOperator', operator, OPERATORS);
  const weight = localParams.float('reRankWeight', DEFAULT_WEIGHT);
  return new RerankQuery({
    query: context.subquery(text).query ?? new MatchNoneQuery(),
    docs: Math.max(1, localParams.int('reRankDocs', DEFAULT_DOCS)),
    combine: (first, second) => Math.fround(operate(first, weight * second)),
    weight,
    operator,
    mainScale: scaleOf(localParams, 'reRankMainScale'),
    scale: scaleOf(localParams, 'reRankScale'),
  });
}
