import { badRequest } from '../base/errors.ts';
import type { Params } from '../base/params.ts';
import { checkTimeZone } from '../base/time-zones.ts';
import type { Clock } from '../schema/model.ts';
import { NestingGuard } from './limits.ts';
import type { QueryContext } from './model.ts';
import { parseAsWritten } from './parse-query.ts';

export type { QueryContext };

export function clockOf(params: Params): Clock {
  const now = params.get('NOW');
  if (now !== undefined && !/^-?\d+$/.test(now)) {
    throw badRequest(`Parameter NOW must be milliseconds since 1970, but is "${now}".`);
  }
  const timeZone = params.get('TZ');
  if (timeZone !== undefined) checkTimeZone(timeZone);
  return { now: now === undefined ? Date.now() : Number(now), timeZone };
}

function noOtherCore(name: string): never {
  throw badRequest(`The core ${name} cannot be reached from here: fromIndex works only in a search.`);
}

/** What all the queries, sorts and functions of one request share. */
export function createQueryContext({
  schema,
  config,
  params,
  searcher,
  clock = clockOf(params),
  otherCore = noOtherCore,
  nesting = new NestingGuard(),
}: Pick<QueryContext, 'schema' | 'config' | 'params' | 'searcher'> &
  Partial<Pick<QueryContext, 'clock' | 'otherCore' | 'nesting'>>): QueryContext {
  const context: QueryContext = {
    schema,
    config,
    params,
    searcher,
    clock,
    otherCore,
    nesting,
    inCore(name) {
      const { definition, searcher } = otherCore(name);
      return createQueryContext({ ...context, schema: definition.schema, config: definition.config, searcher });
    },
    subquery: (text, options) => parseAsWritten(text, context, { allowLocalParams: true, ...options }),
  };
  return context;
}
