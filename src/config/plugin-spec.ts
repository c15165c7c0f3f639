// Plugins and their typed arguments, from XML and to and from the JSON of the Config API.
import { badRequest } from '../base/errors.ts';
import { Params, parseBoolean, parseDecimal } from '../base/params.ts';
import { textOf } from '../base/value-text.ts';
import { asList, Double, Float, longValue, NamedList, narrowInteger, type Value } from '../base/values.ts';
import type { PluginSpec } from './model.ts';
import { atElement, createElement, shortClassName, type XmlElement } from './xml-element.ts';

export type Json = null | boolean | number | string | Json[] | JsonObject;
export interface JsonObject {
  [key: string]: Json;
}

export const isJsonObject = (json: Json | undefined): json is JsonObject =>
  typeof json === 'object' && json !== null && !Array.isArray(json);

function scalar<T>(expected: string, parse: (text: string) => T | undefined): (element: XmlElement) => T {
  return (element) =>
    parse(element.text.trim()) ??
    atElement(element, () => {
      throw badRequest(`"${element.text.trim()}" is not ${expected}.`);
    });
}

const integer = (text: string): bigint | undefined => (/^[+-]?\d+$/.test(text) ? BigInt(text) : undefined);
const readInteger: (element: XmlElement) => bigint = scalar('a whole number', integer);
const readDecimal: (element: XmlElement) => number = scalar('a number', parseDecimal);

const VALUE_READERS: ReadonlyMap<string, (element: XmlElement) => Value> = new Map(
  Object.entries<(element: XmlElement) => Value>({
    str: (element) => element.text,
    int: (element) => Number(readInteger(element)),
    long: (element) => longValue(narrowInteger(readInteger(element))),
    float: (element) => new Float(readDecimal(element)),
    double: (element) => new Double(readDecimal(element)),
    bool: scalar('true or false', parseBoolean),
    null: () => null,
    arr: (element) => argumentsOf(element).entries.map(([, value]) => value),
    lst: argumentsOf,
  }),
);

/** The `<str>`, `<int>`, `<lst>` and similar children of an element. */
export function argumentsOf(element: XmlElement): NamedList {
  const args = new NamedList();
  for (const child of element.children) {
    const read = VALUE_READERS.get(child.tag);
    if (read) args.add(child.attributes.name ?? null, read(child));
  }
  return args;
}

export function isEnabled({ attributes }: XmlElement): boolean {
  return parseBoolean(attributes.enable ?? 'true') !== false;
}

export function pluginOf(element: XmlElement): PluginSpec {
  const { tag, attributes, file, line } = element;
  return {
    tag,
    name: attributes.name,
    className: shortClassName(attributes.class),
    attributes,
    args: argumentsOf(element),
    children: element.children.filter((child) => !VALUE_READERS.has(child.tag) && isEnabled(child)).map(pluginOf),
    file,
    line,
  };
}

/** The parameters in a `<lst>`; none for any other value. */
export function paramsOf(list: Value | undefined): Params {
  if (!(list instanceof NamedList)) return Params.EMPTY;
  return Params.fromPairs(
    list.entries.flatMap(([name, value]) =>
      name === null ? [] : asList(value).map((one) => [name, textOf(one)] as const),
    ),
  );
}

/** The `<str>`, `<int>`, `<lst>` or similar element that holds a JSON value. */
export function valueElement(json: Json, name?: string): XmlElement {
  const attributes: XmlElement['attributes'] = name === undefined ? {} : { name };
  if (json === null) return createElement('null', attributes);
  if (Array.isArray(json))
    return createElement(
      'arr',
      attributes,
      json.map((item) => valueElement(item)),
    );
  if (typeof json === 'object') {
    return createElement(
      'lst',
      attributes,
      Object.entries(json).map(([key, item]) => valueElement(item, key)),
    );
  }
  if (typeof json !== 'number')
    return createElement(typeof json === 'string' ? 'str' : 'bool', attributes, String(json));
  return createElement(
    (json | 0) === json ? 'int' : Number.isSafeInteger(json) ? 'long' : 'double',
    attributes,
    String(json),
  );
}

const ATTRIBUTE_KEYS: readonly string[] = [
  'name',
  'class',
  'startup',
  'useParams',
  'initParams',
  'path',
  'event',
  'enable',
];

/** The element that says in XML what the Config API's `json` says. */
export function pluginElement(tag: string, json: JsonObject, file?: string): XmlElement {
  const entries = Object.entries(json);
  const attributes = entries
    .filter(([key]) => ATTRIBUTE_KEYS.includes(key))
    .map(([key, value]) => [key, String(value)]);
  const args = entries.filter(([key]) => !ATTRIBUTE_KEYS.includes(key)).map(([key, value]) => valueElement(value, key));
  return { ...createElement(tag, Object.fromEntries(attributes) as Record<string, string>, args), file };
}
