// The JSON Query DSL is another spelling of local params, and is turned into them.
import { badRequest } from '../../base/errors.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, type Value } from '../../base/values.ts';
import { checkDepth } from '../../query/limits.ts';

const NAME = /^[\p{L}_][\p{L}\p{N}_$.:]*$/u;

const quote = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

function onlyEntry(query: Value): [string, Value] {
  if (query instanceof Map && query.size === 1) return [...query][0];
  throw badRequest(`A JSON query must be a string or an object with one key, its parser, but is ${textOf(query)}.`);
}

function checkedName(name: string): string {
  if (NAME.test(name)) return name;
  throw badRequest(`In a JSON query, "${name}" cannot name a parser or a parameter.`);
}

/** `$name` for `{ param: name }`. */
function referenceOf(value: Value): string | undefined {
  const name = value instanceof Map && value.size === 1 ? value.get('param') : undefined;
  return typeof name === 'string' ? `$${quote(name)}` : undefined;
}

/** Inner queries go into `params` under new names, since quoting them would double their escapes at each level. */
export class QueryDsl {
  #count = 0;

  constructor(private readonly params: Map<string, readonly string[]>) {}

  textOf(query: Value, depth: number = 0): string {
    checkDepth(depth);
    if (typeof query === 'string') return query;
    const reference = referenceOf(query);
    if (reference !== undefined) return `{!v=${reference}}`;
    const [key, body] = onlyEntry(query);
    if (key.startsWith('#')) {
      const text = this.textOf(body, depth + 1);
      return `{!tag=${quote(key.slice(1))}${text.startsWith('{!') ? ` ${text.slice(2)}` : `}${text}`}`;
    }
    const settings = [...(body instanceof Map ? body : [['query', body] as const])].flatMap(([name, values]) =>
      asList(values).map((value) => ` ${name === 'query' ? 'v' : checkedName(name)}=${this.#setting(value, depth)}`),
    );
    return `{!${checkedName(key)}${settings.join('')}}`;
  }

  #setting(value: Value, depth: number): string {
    if (!(value instanceof Map)) return quote(textOf(value));
    return referenceOf(value) ?? this.#keep(this.textOf(value, depth + 1));
  }

  #keep(text: string): string {
    const name = `_tt${this.#count++}`;
    this.params.set(name, [text]);
    return `$${name}`;
  }
}
