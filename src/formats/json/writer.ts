import { BoundedMap } from '../../base/bounded-map.ts';
import { badRequest } from '../../base/errors.ts';
import { Params } from '../../base/params.ts';
import type { Value } from '../../base/values.ts';
import type { ResponseWriter } from '../model.ts';
import { isIndented } from '../shapes.ts';
import { type Dialect, LiteralPrinter } from './literal-printer.ts';

const NEEDS_ESCAPE = /[^ !#-[\]-\u2027\u202a-\ud7ff\ue000-\uffff]/;
const CALLBACK = /^[\w$.[\]]+$/;
const MOST_KEYS_KEPT = 2000;
const LONGEST_KEY_KEPT = 40;
const printedKeys = new BoundedMap<string, string>(MOST_KEYS_KEPT);

function quote(text: string): string {
  if (!NEEDS_ESCAPE.test(text)) return `"${text}"`;
  // The two separators are legal in JSON, but end a line in older JavaScript, which matters to json.wrf.
  return JSON.stringify(text).replace(/[\u2028\u2029]/g, (mark) => `\\u${mark.charCodeAt(0).toString(16)}`);
}

function key(name: string): string {
  let printed = printedKeys.get(name);
  if (printed === undefined) {
    printed = `${quote(name)}:`;
    if (name.length <= LONGEST_KEY_KEPT) printedKeys.keep(name, printed);
  }
  return printed;
}

export const JSON_DIALECT: Dialect = {
  object: ['{', '}'],
  array: ['[', ']'],
  words: {
    null: 'null',
    true: 'true',
    false: 'false',
    NaN: '"NaN"',
    Infinity: '"Infinity"',
    '-Infinity': '"-Infinity"',
  },
  quote,
  key,
};

/** Any value as JSON, laid out as `indent` and `json.nl` say. */
export function toJson(value: Value, params: Params = Params.EMPTY): string {
  return new LiteralPrinter(JSON_DIALECT, params).print(value, 0);
}

/** The function that an answer is wrapped in. Anything but a name could make the answer a script of the sender's. */
export function callbackOf(params: Params): string | undefined {
  const callback = params.get('json.wrf');
  if (!callback || CALLBACK.test(callback)) return callback;
  throw badRequest(`json.wrf must be the name of a function, such as app.show, but is "${callback}".`);
}

export const jsonWriter: ResponseWriter = {
  contentType: () => 'application/json;charset=utf-8',
  write(sections, params) {
    const callback = callbackOf(params);
    const json = toJson(sections, params);
    if (callback) return `${callback}( ${json} )`;
    return isIndented(params.get('indent')) ? `${json}\n` : json;
  },
};
