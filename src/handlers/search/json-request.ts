// The JSON Request API: a body, `json` and `json.*` parameters are merged, and then say what parameters would.
import { badRequest, withPlace } from '../../base/errors.ts';
import { didYouMean } from '../../base/nearest-name.ts';
import { Params } from '../../base/params.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, type Value } from '../../base/values.ts';
import { parseJson } from '../../formats/json/parse-json.ts';
import { checkDepth, forgiving } from '../../query/limits.ts';
import type { RawRequest } from '../handler.ts';
import { QueryDsl } from './query-dsl.ts';

type JsonObject = Map<string, Value>;

const WRITER_PARAMETERS: readonly string[] = ['json.nl', 'json.wrf'];
const LIST_KEYS: readonly string[] = ['filter', 'fields'];
const PLAIN_KEYS: ReadonlyMap<string, string> = new Map([
  ['offset', 'start'],
  ['limit', 'rows'],
  ['sort', 'sort'],
]);
const KEYS: readonly string[] = ['query', 'queries', 'params', 'facet', ...LIST_KEYS, ...PLAIN_KEYS.keys()];

/** The request's parameters, with its bodies as the first values of `json`. */
export function withBodies({ params, bodies }: RawRequest): Params {
  if (bodies.length === 0) return params;
  const texts = bodies.flatMap(({ contentType, bytes }) => {
    if (bytes.length === 0) return [];
    if (contentType.includes('/json')) return [new TextDecoder().decode(bytes)];
    throw badRequest(`The body of a search must be application/json or a form, but is "${contentType}".`);
  });
  return texts.length === 0 ? params : params.with({ json: [...texts, ...params.getAll('json')] });
}

/** Adds the `params` blocks, which yield to the request's own parameters but not to the handler's defaults. */
export function withParamsBlocks(given: Params): Params {
  let params = given;
  for (const text of given.getAll('json')) {
    // It may become JSON only once its macros are expanded.
    const json = text.includes('params') ? forgiving(() => parseJson(text)) : undefined;
    const block = json instanceof Map ? json.get('params') : undefined;
    if (!(block instanceof Map)) continue;
    const pairs = [...block].flatMap(([name, values]) => asList(values).map((value) => [name, textOf(value)] as const));
    params = params.withDefaults(Params.fromPairs(pairs));
  }
  return params;
}

/** Objects merge, filters and fields add up, and otherwise the later value wins. */
function merge(into: JsonObject, later: JsonObject): void {
  for (const [key, value] of later) {
    const earlier = into.get(key);
    if (earlier !== undefined && LIST_KEYS.includes(key)) into.set(key, [...asList(earlier), ...asList(value)]);
    else if (earlier instanceof Map && value instanceof Map) merge(earlier, value);
    else into.set(key, value);
  }
}

function mergeParameter(json: JsonObject, name: string, texts: readonly string[]): void {
  const path = name.split('.').slice(1).reverse();
  checkDepth(path.length);
  for (const text of texts.filter((one) => one.trim() !== '')) {
    const value = withPlace(name, () => parseJson(text));
    const part = path.reduce((inner, key): Value => new Map([[key, inner]]), value);
    if (!(part instanceof Map)) throw badRequest(`A JSON request must be an object, but is ${textOf(part)}.`);
    merge(json, part);
  }
}

/** Undefined for a request without any JSON. */
export function mergedJson(params: Params): JsonObject | undefined {
  let json: JsonObject | undefined;
  if (params.has('json')) mergeParameter((json = new Map()), 'json', params.getAll('json'));
  for (const name of params.entries.keys()) {
    if (!name.startsWith('json.') || WRITER_PARAMETERS.includes(name)) continue;
    mergeParameter((json ??= new Map()), name, params.getAll(name));
  }
  return json;
}

/** The parameters that say what the JSON says. Its `facet` is left to the facet module. */
export function withJson(params: Params, json: JsonObject): Params {
  const entries = new Map(params.entries);
  const dsl = new QueryDsl(entries);
  const append = (name: string, values: Value, toText: (value: Value) => string): void => {
    entries.set(name, [...(entries.get(name) ?? []), ...asList(values).map((value) => toText(value))]);
  };
  const queryText = (query: Value): string => dsl.textOf(query);
  for (const [key, value] of json) {
    if (!KEYS.includes(key)) {
      throw badRequest(
        `Unknown top-level key in JSON request: "${key}".${didYouMean(key, KEYS)} Put parameters under "params".`,
      );
    }
    if (value === null) continue;
    const plainName = PLAIN_KEYS.get(key);
    if (plainName !== undefined) entries.set(plainName, [textOf(value)]);
    else if (key === 'fields') append('fl', value, textOf);
    else if (key === 'filter') append('fq', value, queryText);
    else if (key === 'query') {
      entries.set('q', [queryText(value)]);
      // No other default parser would read the local params that an object becomes.
      if (typeof value !== 'string') entries.set('defType', ['lucene']);
    } else if (key === 'queries') {
      if (!(value instanceof Map)) throw badRequest('"queries" must be an object of named queries.');
      for (const [name, queries] of value) append(name, queries, queryText);
    }
  }
  return new Params(entries);
}
