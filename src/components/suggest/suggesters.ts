import { badRequest, withPlace } from '../../base/errors.ts';
import { lazy } from '../../base/package.ts';
import type { Params } from '../../base/params.ts';
import type { PluginSpec } from '../../config/model.ts';
import { paramsOf } from '../../config/plugin-spec.ts';
import type { CoreDefinition } from '../../schema/core-definition.ts';
import { DICTIONARIES } from './dictionaries.ts';
import { freeTextLookup } from './free-text-lookup.ts';
import { blendedLookup, infixLookup } from './infix-lookups.ts';
import type { Lookup, LookupFactory } from './model.ts';
import {
  alphabeticalLookup,
  analyzingLookup,
  bucketedLookup,
  jaspellLookup,
  fuzzyLookup,
  weightedLookup,
} from './prefix-lookups.ts';

/** By Solr's class name. */
export const LOOKUPS: ReadonlyMap<string, LookupFactory> = new Map([
  ['AnalyzingLookupFactory', analyzingLookup],
  ['FuzzyLookupFactory', fuzzyLookup],
  ['AnalyzingInfixLookupFactory', infixLookup],
  ['BlendedInfixLookupFactory', blendedLookup],
  ['FreeTextLookupFactory', freeTextLookup],
  ['FSTLookupFactory', bucketedLookup],
  ['WFSTLookupFactory', weightedLookup],
  ['TSTLookupFactory', alphabeticalLookup],
  ['JaspellLookupFactory', jaspellLookup],
]);

/** The row of `table` for the class that a setting names, with or without its package. Old names lack "Factory". */
export function chosenClass<T>(table: ReadonlyMap<string, T>, args: Params, setting: string, fallback: string): T {
  const written = args.get(setting, fallback).trim();
  const name = written.slice(written.lastIndexOf('.') + 1);
  const row = table.get(name) ?? table.get(`${name}Factory`);
  if (row === undefined) throw badRequest(`${setting} "${written}" is not one of ${[...table.keys()].join(', ')}.`);
  return row;
}

export function createLookup(args: Params, definition: CoreDefinition): Lookup {
  const fallback = args.has('sourceLocation') ? 'FileDictionaryFactory' : 'HighFrequencyDictionaryFactory';
  const dictionary = chosenClass(DICTIONARIES, args, 'dictionaryImpl', fallback)(args, definition);
  return chosenClass(LOOKUPS, args, 'lookupImpl', 'JaspellLookupFactory')(dictionary, args, definition);
}

type Declared<T> = ReadonlyMap<string, () => T>;

/** Reads a component's `<lst name="TAG">`s by name. Each is made on first use, and shared by all handlers. */
export function declarationReader<T>(
  tag: string,
  create: (args: Params, definition: CoreDefinition) => T,
): (spec: PluginSpec | undefined, definition: CoreDefinition) => Declared<T> {
  const known = new WeakMap<PluginSpec, Declared<T>>();
  return (spec, definition) => {
    if (!spec) return new Map();
    const declare = (args: Params): [string, () => T] => {
      const name = args.get('name', 'default');
      return [name, lazy(() => withPlace(`The ${tag} "${name}"`, () => create(args, definition)))];
    };
    const declared = known.get(spec) ?? new Map(spec.args.getAll(tag).map(paramsOf).map(declare));
    known.set(spec, declared);
    return declared;
  };
}
