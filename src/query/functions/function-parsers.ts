// The query parsers that are about functions.
import { parseDateMath } from '../../base/dates.ts';
import { badRequest } from '../../base/errors.ts';
import { parseDecimal } from '../../base/params.ts';
import { BoostedQuery, FunctionQuery, FunctionRangeQuery } from '../../search/functions/function-queries.ts';
import { describe, type ValueSource } from '../../search/functions/value-source.ts';
import type { Query } from '../../search/query.ts';
import { mapRange, rangeQuery } from '../field-query.ts';
import type { ParserRequest, ParserResult, QueryContext } from '../model.ts';
import { parseFunction, readAllSources } from './parse-function.ts';

export function parseFunc(request: ParserRequest): Query {
  return new FunctionQuery(readAllSources(request.text ?? '', request));
}

function parseBound({ type }: ValueSource, text: string, { clock }: QueryContext): number | string {
  if (type === 'string') return text;
  const number = parseDecimal(text);
  if (number === undefined && type === 'date') return parseDateMath(text, clock).getTime();
  if (number === undefined) throw badRequest(`The bounds of frange must be numbers, but one is "${text}".`);
  return type === 'float' ? Math.fround(number) : number;
}

export function parseFunctionRange({ text, localParams, context }: ParserRequest): Query {
  const source = parseFunction(text ?? '', context);
  const range = {
    lower: localParams.get('l'),
    upper: localParams.get('u'),
    includesLower: localParams.bool('incl', true),
    includesUpper: localParams.bool('incu', true),
  };
  // A field's own range is faster, and exact for 64-bit values.
  if (source.field?.type.column === 'numbers' && !source.selector) return rangeQuery(source.field, range, context);
  return new FunctionRangeQuery(
    source,
    mapRange(range, (bound) => parseBound(source, bound, context)),
  );
}

/** `{!query}`: the text is a query for the parser that the local `defType` names. */
export function parseNested({ text, localParams, context, isFilter }: ParserRequest): ParserResult {
  return context.subquery(text, { defaultType: localParams.get('defType'), isFilter });
}

export function parseBoost(request: ParserRequest): ParserResult {
  const base = parseNested(request);
  const boost = request.localParams.get('b');
  if (boost === undefined || !base.query) return base;
  const source = parseFunction(boost, request.context);
  return {
    ...base,
    query: new BoostedQuery(base.query, source),
    highlightQuery: base.highlightQuery ?? base.query,
    debug: () => ({ ...base.debug?.(), boost_str: boost, boost_parsed: describe(source) }),
  };
}
