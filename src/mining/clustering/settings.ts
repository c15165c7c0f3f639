// Declares an algorithm's parameters once, for their defaults, their checks and their types.
import { badRequest } from '../../base/errors.ts';
import { parseBoolean, parseDecimal } from '../../base/params.ts';

export interface Setting<T> {
  /** Checks a JSON value; gives the default for a missing one. */
  read(value: unknown, key: string): T;
  /** Turns the text of a URL parameter into the JSON value that it stands for. */
  fromText?(text: string): unknown;
  readonly members?: Readonly<Record<string, Setting<unknown>>>;
}

export type ValueOf<S> = S extends Setting<infer T> ? T : never;
export type JsonObject = Readonly<Record<string, unknown>>;
type Members = Record<string, Setting<unknown>>;

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function javaClassOf(value: unknown): string {
  if (typeof value === 'number') return Number.isInteger(value) ? 'Integer' : 'Double';
  if (typeof value === 'object') return Array.isArray(value) ? 'ArrayList' : 'LinkedHashMap';
  return typeof value === 'string' ? 'String' : 'Boolean';
}

function wrongType(key: string, expected: string, value: unknown): Error {
  const shown = typeof value === 'string' ? value : JSON.stringify(value);
  return badRequest(
    `Value at key '${key}' should be an instance of '${expected}', but encountered class '${javaClassOf(value)}': '${shown}'`,
  );
}

export function number(fallback: number, min: number, max: number = Infinity): Setting<number> {
  return {
    fromText: (text) => parseDecimal(text) ?? text,
    read(given, key) {
      const value = given ?? fallback;
      if (typeof value !== 'number' || !Number.isFinite(value)) throw wrongType(key, 'Number', value);
      if (value < min) throw badRequest(`Value must be >= ${min}: ${value} (at key '${key}')`);
      if (value > max) throw badRequest(`Value must be <= ${max}: ${value} (at key '${key}')`);
      return value;
    },
  };
}

export function integer(fallback: number, min: number, max?: number): Setting<number> {
  const base = number(fallback, min, max);
  return {
    ...base,
    read(given, key) {
      const value = base.read(given, key);
      if (!Number.isInteger(value)) throw badRequest(`Value at key '${key}' should be an integer: ${value}`);
      return value;
    },
  };
}

export function flag(fallback: boolean): Setting<boolean> {
  return {
    fromText: (text) => parseBoolean(text) ?? text,
    read(given, key) {
      const value = given ?? fallback;
      if (typeof value !== 'boolean') throw wrongType(key, 'Boolean', value);
      return value;
    },
  };
}

export function text(): Setting<string> {
  return {
    fromText: (value) => value,
    read(given, key) {
      const value = given ?? '';
      if (typeof value !== 'string') throw wrongType(key, 'String', value);
      return value;
    },
  };
}

/** The first name is the default. */
export function choice<Name extends string>(names: readonly Name[]): Setting<Name> {
  return {
    fromText: (value) => value,
    read(given, key) {
      const name = names.find((known) => known === (given ?? names[0]));
      if (name !== undefined) return name;
      throw badRequest(`Value at key '${key}' should be one of [${names.join(', ')}]: ${JSON.stringify(given)}`);
    },
  };
}

export function keyOf<Table extends object>(table: Table): Setting<keyof Table & string> {
  return choice(Object.keys(table) as (keyof Table & string)[]);
}

export function list<T>(item: Setting<T>): Setting<T[]> {
  return {
    fromText: (value) => value.split(',').map((part) => part.trim()),
    read(given, key) {
      const value = given ?? [];
      if (!Array.isArray(value)) throw wrongType(key, 'List', value);
      return value.map((element) => item.read(element, key));
    },
  };
}

/** A nested object. One with a `type` may state it as its `@type`. */
export function group<M extends Members>(members: M, type?: string): Setting<{ [Key in keyof M]: ValueOf<M[Key]> }> {
  const all: Members = type === undefined ? members : { '@type': choice([type]), ...members };
  return {
    members: all,
    read(given, key) {
      const value = given ?? {};
      if (!isJsonObject(value)) throw wrongType(key, 'Map', value);
      const extra = Object.keys(value).filter((name) => !Object.hasOwn(all, name));
      if (extra.length > 0) throw badRequest(`Unrecognized extra attributes with keys: ${extra.join(', ')}`);
      const entries = Object.entries(all).map(([name, member]) => [name, member.read(value[name], name)]);
      return Object.fromEntries(entries) as { [Key in keyof M]: ValueOf<M[Key]> };
    },
  };
}

/** The JSON form of the settings that `lookUp` has under dotted paths, such as `preprocessing.wordDfThreshold`. */
export function fromDottedPaths(
  setting: Setting<unknown>,
  lookUp: (path: string) => string | undefined,
  prefix: string = '',
): JsonObject {
  const entries = Object.entries(setting.members ?? {}).map(([name, member]): [string, unknown] => {
    const given = lookUp(prefix + name);
    if (!member.members) return [name, given === undefined ? undefined : member.fromText?.(given)];
    const inner = fromDottedPaths(member, lookUp, `${prefix}${name}.`);
    return [name, given === undefined ? inner : { '@type': given, ...inner }];
  });
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

/** `over` laid on `under`, object by object. */
export function overlay(under: JsonObject, over: JsonObject): JsonObject {
  const merged = Object.entries(over).map(([name, value]): [string, unknown] => {
    const below = Object.hasOwn(under, name) ? under[name] : undefined;
    return [name, isJsonObject(value) && isJsonObject(below) ? overlay(below, value) : value];
  });
  return { ...under, ...Object.fromEntries(merged) };
}
