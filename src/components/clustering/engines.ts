// The engines that a <searchComponent> declares, with the files that they keep in the configset.
import type { XMLParser } from 'fast-xml-parser';
import { badRequest, messageOf, serverError } from '../../base/errors.ts';
import { lazyRequire } from '../../base/package.ts';
import { Params } from '../../base/params.ts';
import type { Resources } from '../../base/resources.ts';
import { textOf } from '../../base/value-text.ts';
import { asList, NamedList } from '../../base/values.ts';
import type { PluginSpec } from '../../config/model.ts';
import { isJsonObject, type JsonObject } from '../../mining/clustering/settings.ts';
import { withNewNames } from './engine-options.ts';

export interface Engine {
  readonly name: string;
  readonly params: Params;
  /** The `dictionaries` parameter that its files make for a language. */
  dictionaries(language: string, code: string): JsonObject;
}

const OLD_DIRECTORY = 'clustering/carrot2';
const xml = lazyRequire<{ XMLParser: typeof XMLParser }>('fast-xml-parser');

/** Every `<attribute key><value value/></attribute>` of a Carrot2 3 attribute file. */
function attributesIn(node: unknown): [string, string][] {
  if (typeof node !== 'object' || node === null) return [];
  const { key, value } = node as JsonObject;
  if (typeof key === 'string' && isJsonObject(value) && typeof value.value === 'string') return [[key, value.value]];
  return Object.values(node).flatMap(attributesIn);
}

function createEngine(declared: Params, resources: Resources): Engine {
  const name = declared.get('name', 'default');
  const directory = withNewNames(declared).get('clustering.resources', OLD_DIRECTORY).replace(/\/$/, '');
  const read = <T>(file: string, parse: (text: string) => T[]): T[] => {
    const path = `${directory}/${file}`;
    try {
      return resources.exists(path) ? parse(resources.text(path)) : [];
    } catch (error) {
      throw serverError(`Cannot read ${path} for the clustering engine "${name}": ${messageOf(error)}`);
    }
  };
  const json = (text: string): unknown[] => [JSON.parse(text.replace(/^[ \t]*\/\/.*/gm, ''))];
  const lines = (text: string): string[] =>
    text
      .split('\n')
      .map((line) => line.trim())
      .filter((line) => line !== '' && !line.startsWith('#'));
  const attributes = read(`${name}-attributes.xml`, (text) =>
    attributesIn(new (xml().XMLParser)({ ignoreAttributes: false, attributeNamePrefix: '' }).parse(text)),
  );
  return {
    name,
    params: withNewNames(declared.withDefaults(Params.fromPairs(attributes))),
    dictionaries: (language, code) => ({
      wordFilters: [
        ...read(`${language.toLowerCase()}.word-filters.json`, json),
        { exact: read(`stopwords.${code}`, lines) },
      ],
      labelFilters: [
        ...read(`${language.toLowerCase()}.label-filters.json`, json),
        { regexp: read(`stoplabels.${code}`, lines).map((pattern) => `^(?:${pattern})$`) },
      ],
    }),
  };
}

/** Without a declared engine there is one, `default`, that needs no set-up. */
export function loadEngines(spec: PluginSpec | undefined, resources: Resources): Engine[] {
  const declared = (spec?.args.getAll('engine') ?? [])
    .filter((engine) => engine instanceof NamedList)
    .map(({ entries }) =>
      Params.fromPairs(
        entries.flatMap(([name, value]) => asList(value).map((one) => [name ?? '', textOf(one)] as const)),
      ),
    );
  return (declared.length > 0 ? declared : [Params.EMPTY]).map((params) => createEngine(params, resources));
}

export function chooseEngine(engines: readonly Engine[], name: string | undefined): Engine {
  const engine = name === undefined ? engines[0] : engines.find((known) => known.name === name);
  if (engine) return engine;
  const known = engines.map((each) => each.name).join(', ');
  throw badRequest(`Clustering engine unknown or not loaded: ${name}. The engines are: ${known}.`);
}
