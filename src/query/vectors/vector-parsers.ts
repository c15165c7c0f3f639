// `{!knn}`, `{!vectorSimilarity}` and `{!rrf}`, and the filters that they apply before they choose.
import { badRequest, withPlace } from '../../base/errors.ts';
import { type Params, parseDecimal } from '../../base/params.ts';
import { encodeVector, splitVector, vectorField } from '../../schema/types/vector.ts';
import { MatchNoneQuery } from '../../search/queries/fixed-queries.ts';
import type { Query } from '../../search/query.ts';
import { FusionQuery } from '../../search/vectors/fusion-query.ts';
import { NearestQuery, SimilarQuery, type VectorSearch } from '../../search/vectors/vector-queries.ts';
import { makeQueryable } from '../boolean.ts';
import type { ParsedQuery, ParserRequest } from '../model.ts';

/** A narrower walk of a graph saves little time, and misses many more neighbours. */
const DEFAULT_WIDTH = 64;

const listIn = (params: Params, name: string): string[] => params.getAll(name).flatMap((list) => list.split(','));

function isPostFilter({ parserName, localParams }: ParsedQuery): boolean {
  return (
    parserName === 'collapse' ||
    (parserName === 'frange' && !localParams.bool('cache', true) && localParams.int('cost', 100) >= 100)
  );
}

/** Those of `preFilter`, or else, for a query that is not part of another, the request's `fq`. */
function preFilters({ localParams, context, isFilter }: ParserRequest): Query[] {
  const [included, excluded] = [listIn(localParams, 'includeTags'), listIn(localParams, 'excludeTags')];
  const usesRequestFilters = !localParams.has('preFilter') && !isFilter && context.nesting.isOutermost;
  if (!usesRequestFilters && included.length + excluded.length > 0) {
    throw badRequest('includeTags and excludeTags work only in the main query, and not together with preFilter.');
  }
  const isChosen = (filter: ParsedQuery): boolean => {
    const tags = listIn(filter.localParams, 'tag');
    const isIncluded = included.length === 0 || tags.some((tag) => included.includes(tag));
    return isIncluded && !tags.some((tag) => excluded.includes(tag)) && !isPostFilter(filter);
  };
  return (usesRequestFilters ? context.params.getAll('fq') : localParams.getAll('preFilter'))
    .filter((text) => text.trim() !== '')
    .map((text) => context.subquery(text, { isFilter: true }))
    .filter(isChosen)
    .flatMap(({ query }) => (query ? makeQueryable(query) : []));
}

function vectorSearch(request: ParserRequest): VectorSearch {
  const field = vectorField(request.context.schema.field(request.localParams.required('f')));
  if (!field.indexed) throw badRequest(`Field ${field.name} is not indexed, so its vectors cannot be searched.`);
  const target = withPlace(`Field ${field.name}`, () =>
    encodeVector(splitVector(request.text?.trim() ?? ''), field.type.options),
  );
  return { field, target, filters: preFilters(request) };
}

function atLeast(least: number, params: Params, name: string, fallback: number): number {
  const value = params.int(name, fallback);
  if (value < least) throw badRequest(`${name} must be at least ${least}, but is ${value}.`);
  return value;
}

export function parseKnn(request: ParserRequest): Query {
  const limit = atLeast(1, request.localParams, 'topK', 10);
  const width = atLeast(limit, request.localParams, 'efSearch', Math.max(limit, DEFAULT_WIDTH));
  return new NearestQuery(vectorSearch(request), limit, width);
}

export function parseVectorSimilarity(request: ParserRequest): Query {
  const threshold = request.localParams.float('minReturn');
  if (threshold === undefined) throw badRequest('{!vectorSimilarity} needs minReturn, the lowest score to match.');
  if (request.localParams.float('minTraverse', -Infinity) > threshold)
    throw badRequest('minTraverse cannot be above minReturn.');
  return new SimilarQuery(vectorSearch(request), Math.fround(threshold));
}

export function parseFusion(request: ParserRequest): Query {
  const { localParams, context } = request;
  const texts = localParams.getAll('query');
  if (texts.length === 0) throw badRequest('{!rrf} needs queries to fuse, as in {!rrf query=$words query=$vector}.');
  const weights = localParams.has('weights')
    ? listIn(localParams, 'weights').map((text) => parseDecimal(text) ?? NaN)
    : texts.map(() => 1);
  if (weights.length !== texts.length || !weights.every((weight) => weight >= 0)) {
    throw badRequest(`weights must be ${texts.length} numbers of at least 0, one for each query.`);
  }
  const parts = texts.map((text, i) => ({
    query: makeQueryable(context.subquery(text).query ?? new MatchNoneQuery()),
    weight: weights[i],
  }));
  const fusion = { parts, depth: atLeast(1, localParams, 'topK', 100), offset: atLeast(0, localParams, 'k', 60) };
  return new FusionQuery(fusion, preFilters(request));
}
