import { badRequest } from '../base/errors.ts';
import { didYouMean } from '../base/nearest-name.ts';
import { Params } from '../base/params.ts';
import type { SolrConfig } from '../config/model.ts';
import { Query } from '../search/query.ts';
import { makeQueryable } from './boolean.ts';
import { splitLocalParams } from './local-params.ts';
import type { ParsedQuery, ParseOptions, QueryContext } from './model.ts';
import { type ParserEntry, PARSERS } from './parsers.ts';

export type { ParsedQuery };

function findParser(name: string, config: SolrConfig): ParserEntry {
  const declared = config.plugins('queryParser').find((plugin) => plugin.name === name);
  const entry = declared
    ? [...PARSERS.values()].find(({ className }) => `${className}Plugin` === declared.className)
    : PARSERS.get(name);
  if (entry) return entry;
  if (declared)
    throw badRequest(`The query parser "${name}" has the class ${declared.className}, which is not supported.`);
  throw badRequest(`Unknown query parser "${name}".${didYouMean(name, PARSERS.keys())}`);
}

/** As `parseQuery`, but a purely negative query is left as it is, to be a clause of another. */
export function parseAsWritten(
  input: string | undefined,
  context: QueryContext,
  options: ParseOptions = {},
): ParsedQuery {
  const { defaultType = 'lucene', allowLocalParams = defaultType === 'lucene', isFilter = false } = options;
  const { localParams, text } =
    allowLocalParams && input !== undefined
      ? splitLocalParams(input, context.params)
      : { localParams: Params.EMPTY, text: input };
  const parserName = localParams.get('type', defaultType);
  const { className, debugName: parserClass = className, parse } = findParser(parserName, context.config);
  const params = localParams.entries.size === 0 ? context.params : localParams.withDefaults(context.params);
  const result = context.nesting.enter(() => parse({ text, localParams, params, isFilter, context }));
  if (result === undefined || result instanceof Query) return { query: result, localParams, parserName, parserClass };
  return { parserClass, ...result, localParams, parserName };
}

/** Parses `q`, `fq` or any other query with the parser that it or `options` names, ready to be searched. */
export function parseQuery(input: string | undefined, context: QueryContext, options?: ParseOptions): ParsedQuery {
  const parsed = parseAsWritten(input, context, options);
  const query = parsed.query && makeQueryable(parsed.query);
  return query === parsed.query ? parsed : { ...parsed, query };
}
