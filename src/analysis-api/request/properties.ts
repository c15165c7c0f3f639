// Declares the properties of JSON objects: how each is checked, what its default is, and what its value becomes.
import { didYouMean } from '../../base/nearest-name.ts';
import { errorEntry, type LogEntry } from '../log.ts';

export type Json = null | boolean | number | string | readonly Json[] | JsonObject;
export interface JsonObject {
  readonly [key: string]: Json;
}

export interface Checker {
  readonly faults: LogEntry[];
  /** Checks a stage or component, or a reference to one. */
  component(family: string, json: Json, path: string): Json;
}

/** Gives the value of a checked stage or component. */
export type Evaluate = (component: JsonObject) => unknown;

export interface Property<T> {
  /** Undefined where a value is required. */
  readonly fallback?: Json;
  readonly acceptsNull?: boolean;
  /** Notes the faults, and gives the JSON with its defaults filled in. */
  check(json: Json, path: string, checker: Checker): Json;
  /** Takes what `check` gave. */
  read(json: Json, evaluate: Evaluate): T;
}

export type Properties = Readonly<Record<string, Property<unknown>>>;
export type ValueOf<P> = P extends Property<infer T> ? T : never;
export type Values<P extends Properties> = { readonly [Name in keyof P]: ValueOf<P[Name]> };

export const isList = (json: Json | undefined): json is readonly Json[] => Array.isArray(json);
export const isObject = (json: Json | undefined): json is JsonObject =>
  typeof json === 'object' && json !== null && !isList(json);

export function mapValues<From, To>(
  object: Readonly<Record<string, From>>,
  convert: (value: From, key: string) => To,
): Record<string, To> {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key, convert(value, key)]));
}

export function schemaFault({ faults }: Pick<Checker, 'faults'>, pointer: string, description: string): null {
  faults.push(errorEntry('E002', 'JSON schema error.', { description: `${pointer}: ${description}`, pointer }));
  return null;
}

export interface Constraint {
  readonly code: string;
  readonly name: string;
  readonly demand: string;
  holds(value: number): boolean;
}

export const NOT_NEGATIVE: Constraint = {
  code: 'E012',
  name: 'PositiveOrZero',
  demand: 'be greater than or equal to 0',
  holds: (value) => value >= 0,
};
export const POSITIVE: Constraint = {
  code: 'E013',
  name: 'Positive',
  demand: 'be greater than 0',
  holds: (value) => value > 0,
};
const NORMALIZED: Constraint = {
  code: 'E014',
  name: 'Normalized',
  demand: 'be in the 0..1 range, inclusive',
  holds: (value) => value >= 0 && value <= 1,
};

export function between(least: number, most: number): Constraint {
  const demand = `be in the ${least.toFixed(2)}..${most.toFixed(2)} range`;
  return { code: 'E015', name: 'InRange', demand, holds: (value) => value >= least && value <= most };
}

function violation({ faults }: Checker, pointer: string, { code, name, demand }: Omit<Constraint, 'holds'>): null {
  const subject = code === 'E015' ? `'${pointer}'` : pointer;
  faults.push(errorEntry(code, `Property ${subject} must ${demand}.`, { pointer, constraint: name }));
  return null;
}

export function checkProperty(
  property: Property<unknown>,
  given: Json | undefined,
  path: string,
  checker: Checker,
): Json {
  const json = given === undefined ? (property.fallback ?? null) : given;
  if (json !== null) return property.check(json, path, checker);
  return property.acceptsNull
    ? null
    : violation(checker, path, { code: 'E011', name: 'NotNull', demand: 'not be null' });
}

export function scalar<T>(
  expected: string,
  fits: (json: Json) => boolean,
  fallback?: Json,
  constraint?: Constraint,
): Property<T> {
  return {
    fallback,
    check(json, path, checker) {
      if (!fits(json)) return schemaFault(checker, path, `expected ${expected}.`);
      return typeof json === 'number' && constraint?.holds(json) === false
        ? violation(checker, path, constraint)
        : json;
    },
    read: (json) => json as T,
  };
}

export function converted<From, To>(property: Property<From>, convert: (value: From) => To): Property<To> {
  return { ...property, read: (json, evaluate) => convert(property.read(json, evaluate)) };
}

export const text = (fallback?: string): Property<string> =>
  scalar('a string', (json) => typeof json === 'string', fallback);
export const flag = (fallback: boolean): Property<boolean> =>
  scalar('true or false', (json) => typeof json === 'boolean', fallback);
export const number = (fallback?: number, constraint?: Constraint): Property<number> =>
  scalar('a number', Number.isFinite, fallback, constraint);
export const integer = (fallback?: number, constraint: Constraint = NOT_NEGATIVE): Property<number> =>
  scalar('an integer', Number.isSafeInteger, fallback, constraint);
export const ratio = (fallback: number): Property<number> => number(fallback, NORMALIZED);

/** The first option is the default. */
export function choice<const Option extends string>(...options: Option[]): Property<Option> {
  return scalar(`one of ${options.join(', ')}`, (json) => options.includes(json as Option), options[0]);
}

/** "unlimited" reads as Infinity. */
export function limit(fallback: number | 'unlimited' = 'unlimited'): Property<number> {
  const fits = (json: Json): boolean => json === 'unlimited' || Number.isSafeInteger(json);
  const written = scalar<number | string>('an integer or "unlimited"', fits, fallback, NOT_NEGATIVE);
  return converted(written, (value) => (typeof value === 'number' ? value : Infinity));
}

/** The most threads to use; Infinity for "auto". */
export const threads: Property<number> = converted(
  scalar<number | string>(
    '"auto", a count or a range such as "1-4"',
    (json) => /^(auto|(\d+[-–])?[1-9]\d*)$/.test(String(json)),
    'auto',
  ),
  (value) => Number(/\d+$/.exec(String(value))?.[0] ?? Infinity),
);

/** Null or absent reads as undefined. */
export function optional<T>({ check, read }: Property<T>): Property<T | undefined> {
  return { acceptsNull: true, check, read: (json, evaluate) => (json === null ? undefined : read(json, evaluate)) };
}

/** A single value stands for a list of one. */
export function list<T>(item: Property<T>, fallback: Json = []): Property<T[]> {
  return {
    fallback,
    check: (json, path, checker) =>
      (isList(json) ? json : [json]).map((one, i) => checkProperty(item, one, `${path}[${i}]`, checker)),
    read: (json, evaluate) => (json as Json[]).map((one) => item.read(one, evaluate)),
  };
}

/** An object with free names. */
export function named<T>(item: Property<T>): Property<Map<string, T>> {
  return {
    fallback: {},
    check: (json, path, checker) =>
      isObject(json)
        ? mapValues(json, (one, name) => checkProperty(item, one, `${path}.${name}`, checker))
        : schemaFault(checker, path, 'expected an object.'),
    read: (json, evaluate) =>
      new Map(Object.entries(json as JsonObject).map(([name, one]) => [name, item.read(one, evaluate)])),
  };
}

/** An object with these properties and no others, but for a comment. */
export function object<P extends Properties>(properties: P): Property<Values<P>> {
  return {
    fallback: {},
    check(json, path, checker) {
      if (!isObject(json)) return schemaFault(checker, path, 'expected an object.');
      for (const name of Object.keys(json)) {
        if (name === 'comment' || Object.hasOwn(properties, name)) continue;
        schemaFault(
          checker,
          `${path}.${name}`,
          `Unrecognized field "${name}".${didYouMean(name, Object.keys(properties))}`,
        );
      }
      return mapValues(properties, (property, name) => checkProperty(property, json[name], `${path}.${name}`, checker));
    },
    read: (json, evaluate) =>
      mapValues(properties, (property, name) => property.read((json as JsonObject)[name], evaluate)) as Values<P>,
  };
}

/** One of several kinds of object, told apart by `type`. */
export function oneOf<P extends Properties>(kinds: P): Property<ValueOf<P[keyof P]>> {
  return {
    check(json, path, checker) {
      const type = isObject(json) ? String(json.type) : '';
      if (Object.hasOwn(kinds, type)) return kinds[type].check(json, path, checker);
      return schemaFault(checker, path, `expected an object whose type is one of ${Object.keys(kinds).join(', ')}.`);
    },
    read: (json, evaluate) => kinds[(json as JsonObject).type as string].read(json, evaluate) as ValueOf<P[keyof P]>,
  };
}

/** Any JSON, unchecked. */
export const anything: Property<Json> = { acceptsNull: true, check: (json) => json, read: (json) => json };
