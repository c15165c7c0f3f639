// Values as JSON that keeps their Java types. Whatever JSON has no word for is an object with one telling key.
import { Double, Float, InputDocument, Long, NamedList, ResultDocument, type Value } from '../../base/values.ts';

type Json = null | boolean | string | number | Json[] | { [tag: string]: Json };
type Pairs = Iterable<readonly [string | null, Value | undefined]>;

const packPairs = (pairs: Pairs): Json[] =>
  [...pairs].flatMap(([name, value]) => (value === undefined ? [] : [name, pack(value)]));

function pack(value: Value): Json {
  if (typeof value === 'bigint') return { big: String(value) };
  if (typeof value === 'number') return Number.isFinite(value) ? value : { number: String(value) };
  if (value === null || typeof value !== 'object') return value;
  if (Array.isArray(value)) return value.map(pack);
  if (value instanceof Long) return { long: value.value };
  if (value instanceof Float) return { float: Object.is(value.value, -0) ? '-0' : String(value.value) };
  if (value instanceof Double) return { double: Object.is(value.value, -0) ? '-0' : String(value.value) };
  if (value instanceof Date) return { date: value.getTime() };
  if (value instanceof Uint8Array) return { bytes: Buffer.from(value).toString('base64') };
  if (value instanceof Map) return { map: packPairs(value) };
  if (value instanceof NamedList) return { named: packPairs(value.entries) };
  if (value instanceof InputDocument) return { input: [packPairs(value.fields), pack(value.children ?? null)] };
  if (value instanceof ResultDocument) return { result: [packPairs(value.fields), pack(value.children ?? null)] };
  return { object: packPairs(Object.entries(value)) };
}

function pairsOf(flat: Json): [string, Value][] {
  const list = flat as Json[];
  return Array.from({ length: list.length / 2 }, (_, i) => [list[2 * i] as string, unpack(list[2 * i + 1])]);
}

function documentOf<T extends InputDocument | ResultDocument>(
  Kind: new (fields: Map<string, Value>) => T,
  json: Json,
): T {
  const [fields, children] = json as Json[];
  const document = new Kind(new Map(pairsOf(fields)));
  if (children) document.children = unpack(children) as T['children'];
  return document;
}

const UNPACKERS: Readonly<Record<string, (json: Json) => Value>> = {
  big: (json) => BigInt(json as string),
  number: Number,
  long: (json) => new Long(Number(json)),
  float: (json) => new Float(Number(json)),
  double: (json) => new Double(Number(json)),
  date: (json) => new Date(json as number),
  bytes: (json) => Buffer.from(json as string, 'base64'),
  map: (json) => new Map(pairsOf(json)),
  named: (json) => new NamedList(pairsOf(json)),
  input: (json) => documentOf(InputDocument, json),
  result: (json) => documentOf(ResultDocument, json),
  object: (json) => Object.fromEntries(pairsOf(json)),
};

function unpack(json: Json): Value {
  if (json === null || typeof json !== 'object') return json;
  if (Array.isArray(json)) return json.map(unpack);
  const [[tag, content]] = Object.entries(json);
  return UNPACKERS[tag](content);
}

/** One line of text, for a value or a plain object of values. */
export const encodeValue = (value: Value | object): string => JSON.stringify(pack(value as Value));
export const decodeValue = <T = Value>(text: string): T => unpack(JSON.parse(text) as Json) as T;
